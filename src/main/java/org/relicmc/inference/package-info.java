/**
 * The library: sample any log-density with {@link org.relicmc.inference.Sampler}. The classes of
 * this package are the whole supported Java interface. Its sub-packages, and all other packages,
 * are internal and may change in any release.
 */
@NullMarked
package org.relicmc.inference;

import org.jspecify.annotations.NullMarked;
