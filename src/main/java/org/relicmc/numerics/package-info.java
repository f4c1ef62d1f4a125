/** Arrays, matrices, quadrature and special functions. */
@NullMarked
package org.relicmc.numerics;

import org.jspecify.annotations.NullMarked;
