package org.relicmc.series;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Covariance;
import org.relicmc.detector.Detector;
import org.relicmc.detector.Period;
import org.relicmc.model.Instrument;
import org.relicmc.model.Truth;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.Vectors;

/**
 * The outputs of a detector that a series holds.
 *
 * @param names its channels, or the two detectors of a pair
 * @param joint present if their whole covariance is measured
 */
public record Outputs(
    Detector detector, List<String> names, boolean paired, Optional<JointSpectra> joint) {
  /** Outputs whose noises are independent. */
  public Outputs(Detector detector, List<String> names, boolean paired) {
    this(detector, names, paired, Optional.empty());
  }

  public static Outputs ofPair(Detector detector) {
    return new Outputs(detector, List.of("first", "second"), true);
  }

  /** What the detector calls them. */
  public List<String> channelNames() {
    return paired ? detector.network().names() : names;
  }

  /** Some channels of its detector. Joint outputs stay as they are. */
  Outputs named(List<String> channels) {
    return joint.isPresent() ? this : new Outputs(detector, channels, false);
  }

  List<Channel> channels(double[] hz) {
    return paired
        ? detector.network().channels(hz)
        : names.stream().map(name -> detector.channel(name, hz)).toList();
  }

  /** The nominal noise of each. Beyond where it is known, it keeps its last value. */
  List<double[]> noise(double[] hz) {
    return joint.isPresent()
        ? joint.get().nominal(known(hz)).powers()
        : channels(known(hz)).stream().map(Channel::noise).toList();
  }

  double[] known(double[] hz) {
    Band known = detector.knownBand();
    return Vectors.map(hz, f -> Math.max(known.lowHz(), Math.min(known.highHz(), f)));
  }

  /**
   * The covariance in 1/Hz that a truth's signal and its version of an instrument give them in a
   * period.
   */
  public Hermitian covariance(Instrument fitted, Truth truth, double[] hz, Period period) {
    if (joint.isPresent()) {
      return joint.get().of(truth, hz, period);
    }
    Instrument instrument = truth.model().counterpart(fitted);
    List<Channel> channels = new Outputs(instrument.detector(), names, paired).channels(hz);
    double[] strain = truth.model().strainPower(truth.array(), hz);
    Covariance.Evaluator noise = instrument.covariance(channels, hz, truth.array());
    Hermitian covariance = Hermitian.zeros(channels.size(), hz.length);
    for (int c = 0; c < channels.size(); c++) {
      ArrayMath.addScaled(1, noise.entry(c), covariance.real(c, c));
      ArrayMath.addProducts(channels.get(c).response(), strain, covariance.real(c, c));
    }
    if (paired) {
      ArrayMath.addProducts(
          instrument.detector().network().response(0, 1, hz), strain, covariance.real(1, 0));
    }
    return covariance;
  }

  /**
   * The columns of a series that is drawn: X, Y and Z for a triangle that is built from its links.
   */
  public List<String> drawnNames() {
    return detector.arms().isPresent() ? Columns.CORNERS : names;
  }

  /** The columns of the {@link #drawnNames}, from those of the outputs. */
  double[][] drawn(double[][] columns) {
    if (detector.arms().isEmpty()) {
      return columns;
    }
    double[][] forward = Columns.fromCorners(this);
    double[][] corners = new double[forward.length][];
    Arrays.setAll(
        corners,
        c -> ArrayMath.combine(Vectors.of(forward.length, a -> forward[a][c]), List.of(columns)));
    return corners;
  }
}
