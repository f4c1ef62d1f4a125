/** Internal. The affine-invariant ensemble sampler. */
@NullMarked
package org.relicmc.inference.sampler;

import org.jspecify.annotations.NullMarked;
