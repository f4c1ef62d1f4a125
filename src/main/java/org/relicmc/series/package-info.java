/** From time series to powers in frequency cells, and from spectra back to time series. */
@NullMarked
package org.relicmc.series;

import org.jspecify.annotations.NullMarked;
