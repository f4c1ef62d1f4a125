package org.relicmc.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.detector.Arms;
import org.relicmc.detector.Detector;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Keys;
import org.relicmc.support.Unit;

/** What a time series holds. TDI is time-delay interferometry, in fractional frequency. */
public enum Observable {
  STRAIN,
  TDI_1,
  TDI_2;

  /** How much is left out on each side of a zero, as a fraction of the distance between zeros. */
  private static final double MARGIN = 0.03;

  /** The value of the run file's key 'series'. */
  public String key() {
    return Keys.of(this);
  }

  /**
   * The observable's power spectral density over the strain's, at a frequency. Unequal arms have no
   * one such factor, and get a typical one that never vanishes.
   */
  public double gain(Detector detector, double hz) {
    if (this == STRAIN) {
      return 1;
    }
    double arm = detector.tdiArmMetres().orElseThrow();
    double x = 2 * Math.PI * hz * arm / Unit.LIGHT_METRES_PER_SECOND;
    Optional<Arms> unequal = unequalArms(detector);
    if (unequal.isPresent()) {
      ToDoubleFunction<double[]> meanSquare =
          paths ->
              Vectors.mean(Vectors.map(paths, metres -> Math.pow(Math.sin(x * metres / arm), 2)));
      return 16
          * x
          * x
          * meanSquare.applyAsDouble(paths(unequal.get(), 1))
          * (this == TDI_1 ? 1 : 4 * meanSquare.applyAsDouble(paths(unequal.get(), 2)));
    }
    double sin = Math.sin(x);
    double first = 16 * x * x * sin * sin;
    return this == TDI_1 ? first : first * 16 * sin * sin * (1 - sin * sin);
  }

  private static Optional<Arms> unequalArms(Detector detector) {
    return detector.arms().filter(arms -> !arms.equal());
  }

  /** The length in metres of each arm, or of each two neighbouring arms together. */
  private static double[] paths(Arms arms, int together) {
    return Vectors.of(3, arm -> arms.metres(arm) + (together == 2 ? arms.metres(arm + 1) : 0));
  }

  /** The ranges around the zeros of TDI that reach into a band. There leakage is all there is. */
  public List<Band> blindSpots(Detector detector, Band band) {
    if (this == STRAIN) {
      return List.of();
    }
    double arm = detector.tdiArmMetres().orElseThrow();
    double spacing = Unit.LIGHT_METRES_PER_SECOND / arm / (this == TDI_1 ? 2 : 4);
    Optional<Arms> unequal = unequalArms(detector);
    if (unequal.isEmpty()) {
      return spots(spacing, MARGIN, band).toList();
    }
    // Two Michelsons coincide where light's round trip along the arm that they share is whole
    // cycles.
    // The second generation also loses one where that along both its arms is.
    DoubleStream paths =
        IntStream.rangeClosed(1, this == TDI_1 ? 1 : 2)
            .mapToObj(together -> paths(unequal.get(), together))
            .flatMapToDouble(Arrays::stream);
    return joined(
        paths
            .map(metres -> Unit.LIGHT_METRES_PER_SECOND / metres / 2)
            .boxed()
            .flatMap(apart -> spots(apart, MARGIN * spacing / apart, band)));
  }

  /**
   * The ranges that reach into a band about each multiple of a spacing, to a fraction of it on each
   * side.
   */
  private static Stream<Band> spots(double spacingHz, double fraction, Band band) {
    return IntStream.rangeClosed(1, (int) (band.highHz() / spacingHz) + 1)
        .mapToObj(k -> new Band((k - fraction) * spacingHz, (k + fraction) * spacingHz))
        .filter(band::overlaps);
  }

  private static List<Band> joined(Stream<Band> ranges) {
    List<Band> joined = new ArrayList<>();
    for (Band next : ranges.sorted(Comparator.comparingDouble(Band::lowHz)).toList()) {
      boolean touches = !joined.isEmpty() && joined.get(joined.size() - 1).overlaps(next);
      joined.add(touches ? Band.spanning(List.of(joined.remove(joined.size() - 1), next)) : next);
    }
    return joined;
  }
}
