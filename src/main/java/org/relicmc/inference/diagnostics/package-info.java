/** Internal. Convergence diagnostics for chains whose walkers need not be independent. */
@NullMarked
package org.relicmc.inference.diagnostics;

import org.jspecify.annotations.NullMarked;
