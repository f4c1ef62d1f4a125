package org.relicmc.series;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.relicmc.detector.Detector;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/**
 * Whether the power of a series is that of the observable which it is said to be.
 *
 * @param expected the model's power for each output and cell
 */
record LevelCheck(Reduction reduction, List<double[]> expected) {
  /** A signal can only add power, and need not add any in every part of the band. */
  private static final double TOO_LOW = 0.5;

  private static final double TOO_HIGH = 3;

  /** A warning if the power is far from the model's. */
  Optional<String> warning() {
    double[] asGiven = ratios(reduction.observable());
    boolean tdi =
        SeriesKeys.hasTdi(reduction.outputs().detector(), reduction.outputs().channelNames());
    String advice =
        "no other observable would fit, so check its units, its columns and the detector";
    double least = Double.POSITIVE_INFINITY;
    for (Observable other : Observable.values()) {
      if (tdi && fits(ratios(other)) && distance(ratios(other)) < least) {
        least = distance(ratios(other));
        advice = "'series: " + other.key() + "' would fit";
      }
    }
    boolean outdone = distance(asGiven) > Math.log(2) && least < distance(asGiven) / 2;
    if (asGiven.length == 0 || (fits(asGiven) && !outdone)) {
      return Optional.empty();
    }
    String low = Numbers.significant(Vectors.min(asGiven), 2);
    String high = Numbers.significant(Vectors.max(asGiven), 2);
    return Optional.of(
        "as 'series: %s', its power is from %s to %s times the model's; %s"
            .formatted(reduction.observable().key(), low, high, advice));
  }

  private static boolean fits(double[] ratios) {
    return Vectors.min(ratios) > TOO_LOW && Vectors.min(ratios) < TOO_HIGH;
  }

  /**
   * The power over the model's, in the parts of the band that know it well, if the series held some
   * observable.
   */
  private double[] ratios(Observable observable) {
    Detector detector = reduction.outputs().detector();
    double[] hz = reduction.cells().centresHz();
    double seconds = reduction.blocks().keptSeconds();
    Observable given = reduction.observable();
    double[] change =
        reduction.byPart(i -> observable.gain(detector, hz[i]) / given.gain(detector, hz[i]));
    DoubleStream.Builder ratios = DoubleStream.builder();
    for (int c = 0; c < reduction.power().length; c++) {
      double[] ratio = reduction.powerOver(c, expected.get(c));
      double[] measured = reduction.byPart(i -> ratio[i]);
      for (int part = 0; part < measured.length; part++) {
        if (2 * reduction.widthHz(part) * seconds > SeriesChecks.ENOUGH_AMPLITUDES / 3) {
          ratios.add(measured[part] / change[part]);
        }
      }
    }
    return ratios.build().toArray();
  }

  private static double distance(double[] ratios) {
    return Math.sqrt(Vectors.mean(Vectors.map(ratios, ratio -> Math.pow(Math.log(ratio), 2))));
  }
}
