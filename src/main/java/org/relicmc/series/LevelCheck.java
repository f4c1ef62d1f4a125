package org.relicmc.series;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.relicmc.detector.Detector;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/** Whether the power of a series is that of the observable which it is said to be. */
final class LevelCheck {

  /** A signal can only add power, and need not add any in every part of the band. */
  private static final double TOO_LOW = 0.5;

  private static final double TOO_HIGH = 3;

  private final Reduction reduction;

  LevelCheck(Reduction reduction) {
    this.reduction = reduction;
  }

  /** A warning if the power is far from {@code expected}, the model's for each output and cell. */
  Optional<String> warning(List<double[]> expected) {
    Observable given = reduction.observable();
    double[] asGiven = ratios(given, expected);
    boolean tdi =
        SeriesKeys.hasTdi(reduction.outputs().detector(), reduction.outputs().channelNames());
    Optional<Observable> best =
        Stream.of(Observable.values())
            .filter(other -> tdi && fits(ratios(other, expected)))
            .min(Comparator.comparingDouble(other -> distance(ratios(other, expected))));
    boolean outdone =
        distance(asGiven) > Math.log(2)
            && best.filter(other -> distance(ratios(other, expected)) < distance(asGiven) / 2)
                .isPresent();
    if (asGiven.length == 0 || (fits(asGiven) && !outdone)) {
      return Optional.empty();
    }
    return Optional.of(
        "as 'series: %s', its power is from %s to %s times the model's; %s"
            .formatted(
                given.key(),
                Numbers.significant(Vectors.min(asGiven), 2),
                Numbers.significant(Vectors.max(asGiven), 2),
                best.map(other -> "'series: " + other.key() + "' would fit")
                    .orElse(
                        "no other observable would fit, so check its units, its columns and the"
                            + " detector")));
  }

  private static boolean fits(double[] ratios) {
    return Vectors.min(ratios) > TOO_LOW && Vectors.min(ratios) < TOO_HIGH;
  }

  /**
   * The power over the model's, in the parts of the band that know it well, if the series held some
   * observable.
   */
  private double[] ratios(Observable observable, List<double[]> expected) {
    Detector detector = reduction.outputs().detector();
    double[] hz = reduction.cells().centresHz();
    double seconds = reduction.blocks().keptSeconds();
    Observable given = reduction.observable();
    double[] change =
        reduction.byPart(i -> observable.gain(detector, hz[i]) / given.gain(detector, hz[i]));
    DoubleStream.Builder ratios = DoubleStream.builder();
    for (int c = 0; c < reduction.power().length; c++) {
      int output = c;
      double[] measured =
          reduction.byPart(i -> reduction.power()[output][i] / expected.get(output)[i]);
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
