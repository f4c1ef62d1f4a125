/** Internal. The normal distribution and small dense matrices, for the rest of the statistics. */
@NullMarked
package org.relicmc.inference.math;

import org.jspecify.annotations.NullMarked;
