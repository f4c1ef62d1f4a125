/** Internal. Priors, and the coordinates in which parameters are sampled and fitted. */
@NullMarked
package org.relicmc.inference.prior;

import org.jspecify.annotations.NullMarked;
