/** Internal. The Fisher matrix, and Newton–Raphson with it for the Hessian. */
@NullMarked
package org.relicmc.inference.fisher;

import org.jspecify.annotations.NullMarked;
