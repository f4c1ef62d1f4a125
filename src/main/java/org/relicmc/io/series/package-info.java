/**
 * The files of time series: text, NumPy and HDF5, each read as a stream; and those that relicmc
 * writes.
 */
@NullMarked
package org.relicmc.io.series;

import org.jspecify.annotations.NullMarked;
