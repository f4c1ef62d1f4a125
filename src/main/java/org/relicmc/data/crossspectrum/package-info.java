/** A cross-spectrum with errors, as ground detectors publish it. */
@NullMarked
package org.relicmc.data.crossspectrum;

import org.jspecify.annotations.NullMarked;
