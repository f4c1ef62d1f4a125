/** Internal. The one Gaussian likelihood, and its compression. */
@NullMarked
package org.relicmc.inference.likelihood;

import org.jspecify.annotations.NullMarked;
