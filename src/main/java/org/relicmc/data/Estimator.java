package org.relicmc.data;

import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.signal.Signal;

/** The design of one data set: what is measured, with which detector and for how long. */
public interface Estimator {
  /** Data whose sample moments equal their expectation for these true values. */
  Observation noiseFree(double[] truth);

  Observation simulate(double[] truth, UniformRandomProvider random);

  /**
   * Data to be had cheaply, for a Fisher matrix at these values, which their draw does not change.
   */
  default Observation blank(double[] values) {
    return noiseFree(values);
  }

  /** The frequencies at which it sees the signal, ascending. */
  double[] hz();

  /** The SNR's weights when this sky adds to the noise, at these values. */
  SnrWeights snrWeights(Signal sky, double[] values);

  /**
   * What each pair of a network adds to the SNR of some components; empty if there are not several.
   */
  default List<PairSnr> pairs(Signal sought, Signal sky, double[] values) {
    return List.of();
  }

  /** The same design with a filter that follows the injection moved to this one. */
  default Estimator tunedTo(double[] injection) {
    return this;
  }

  /**
   * The true scatter of the signal's amplitude over the error that its likelihood quotes, at these
   * values.
   */
  default double understatement(double[] values) {
    return 1;
  }

  /** Whether its likelihood is defined with no signal at all. */
  default boolean allowsNoSignal() {
    return true;
  }

  /**
   * Its data, if they are tables of densities. They then have no Fisher matrix, no SNR and no
   * simulation.
   */
  default Optional<BinDensities> densities() {
    return Optional.empty();
  }

  /** Whether a longer observation adds to SNR² in proportion, at the same frequencies. */
  default boolean gathersSteadily() {
    return true;
  }

  /** Whether its data are the power in a detector's own channels. */
  default boolean measuresOwnPower() {
    return false;
  }

  /** The channels whose own power it measures. */
  default List<String> ownChannels() {
    return List.of();
  }

  /** Its estimates of the spectrum, if it keeps each segment's mean and scatter over periods. */
  default Optional<SegmentSpectra> segmentSpectra() {
    return Optional.empty();
  }
}
