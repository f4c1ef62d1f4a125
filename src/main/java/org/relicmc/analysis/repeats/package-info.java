/** Finds data sets of one run that are not independent, though their likelihoods are multiplied. */
@NullMarked
package org.relicmc.analysis.repeats;

import org.jspecify.annotations.NullMarked;
