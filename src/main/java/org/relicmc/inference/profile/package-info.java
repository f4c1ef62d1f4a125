/**
 * The profile likelihood of one parameter: the maximum over all the others, at each of its values.
 */
@NullMarked
package org.relicmc.inference.profile;

import org.jspecify.annotations.NullMarked;
