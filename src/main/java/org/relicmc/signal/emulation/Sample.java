package org.relicmc.signal.emulation;

import java.util.Optional;

/**
 * One call of a slow spectrum.
 *
 * @param values of all the run's parameters
 * @param fractions of the way along each axis
 * @param curve empty if the spectrum fails there
 * @param posterior whether it was drawn from the posterior, and not spread across a box
 */
record Sample(double[] values, double[] fractions, Optional<Cubics> curve, boolean posterior) {}
