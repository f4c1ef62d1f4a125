/** Internal. Spectra Ω(f) and their derivatives. */
@NullMarked
package org.relicmc.signal;

import org.jspecify.annotations.NullMarked;
