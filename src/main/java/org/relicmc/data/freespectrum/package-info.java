/**
 * A pulsar timing array's published free spectrum: a density of the power in each frequency bin.
 */
@NullMarked
package org.relicmc.data.freespectrum;

import org.jspecify.annotations.NullMarked;
