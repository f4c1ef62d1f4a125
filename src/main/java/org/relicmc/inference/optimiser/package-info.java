/** The one optimiser: Newton's method with a line search, on any local quadratic model. */
@NullMarked
package org.relicmc.inference.optimiser;

import org.jspecify.annotations.NullMarked;
