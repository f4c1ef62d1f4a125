/** Parameters, their priors and constraints, and the register of priors. */
@NullMarked
package org.relicmc.inference.prior;

import org.jspecify.annotations.NullMarked;
