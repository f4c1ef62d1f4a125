/** The integral of the likelihood over the prior. */
@NullMarked
package org.relicmc.inference.evidence;

import org.jspecify.annotations.NullMarked;
