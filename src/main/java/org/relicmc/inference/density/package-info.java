/** Internal. Marginal summaries, smoothed densities and their contours. */
@NullMarked
package org.relicmc.inference.density;

import org.jspecify.annotations.NullMarked;
