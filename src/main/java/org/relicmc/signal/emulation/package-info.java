/**
 * Emulation of a spectrum that is too slow to sample. {@link
 * org.relicmc.signal.emulation.SlowSpectrum} interpolates it in frequency, and {@link
 * org.relicmc.signal.emulation.Emulation} in its parameters too, for one likelihood.
 */
@NullMarked
package org.relicmc.signal.emulation;

import org.jspecify.annotations.NullMarked;
