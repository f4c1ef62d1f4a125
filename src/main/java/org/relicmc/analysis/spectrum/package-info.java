/** Estimates of the spectrum that assume no signal model. */
@NullMarked
package org.relicmc.analysis.spectrum;

import org.jspecify.annotations.NullMarked;
