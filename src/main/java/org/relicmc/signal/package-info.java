/** Spectra Ω(f) with their derivatives, and their register. */
@NullMarked
package org.relicmc.signal;

import org.jspecify.annotations.NullMarked;
