/** Marginal and joint densities of samples, and their contours. */
@NullMarked
package org.relicmc.inference.density;

import org.jspecify.annotations.NullMarked;
