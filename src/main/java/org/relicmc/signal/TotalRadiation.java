package org.relicmc.signal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;

/**
 * The derived quantity delta_neff_total: ΔN_eff = ∫ h² Ω dln f / 5.6e-6 over a band, for all the
 * components that were there in the early universe.
 */
public final class TotalRadiation {
  public static final String NAME = ExtraNeutrinos.NAME + "_total";

  /** The widest panel of the integral in ln f, which each level halves. */
  private static final double WIDEST_PANEL = 1.5;

  /** The panels of this level follow a peak that is 2e-4 wide in ln f. */
  private static final int FINEST_LEVEL = 11;

  /** The widths of a feature that one panel integrates to a part in 100,000. */
  private static final double WIDTHS_IN_PANEL = 3;

  /** A measured feature may be a mere step or kink, for which so many levels fewer can do. */
  private static final int SPARE_LEVELS = 4;

  private static final int PROBES = 32;
  private static final double TOLERANCE = 2e-3;

  private final Signal counted;
  private final Band band;
  private final Bounds ranges;
  private final IdentityHashMap<SignalPart, Integer> measuredLevels = new IdentityHashMap<>();

  private TotalRadiation(Signal counted, Band band, Bounds ranges) {
    this.counted = counted;
    this.band = band;
    this.ranges = ranges;
  }

  /** The components that count: those that are neither a foreground nor astrophysical. */
  public static List<SignalPart> counted(Signal signal) {
    return signal.background().parts().stream().filter(part -> !part.astrophysical()).toList();
  }

  /** The quantity for a signal whose values lie within some ranges. */
  public static Defined of(Signal signal, Band band, Bounds ranges) {
    List<SignalPart> parts = counted(signal);
    TotalRadiation total = new TotalRadiation(new Signal(parts, signal.cosmology()), band, ranges);
    Derived derived =
        new Derived(
            NAME,
            "\\Delta N_\\mathrm{eff}^\\mathrm{total}",
            !parts.isEmpty(),
            OptionalDouble.empty(),
            total::function);
    return new Defined(
        derived,
        parts.stream()
            .flatMapToInt(part -> Arrays.stream(part.binding().inputs()))
            .distinct()
            .toArray());
  }

  private ToDoubleFunction<double[]> function() {
    List<ToDoubleFunction<double[]>> terms =
        counted.parts().stream()
            .filter(part -> band.overlaps(part.spectrum().support()))
            .map(this::term)
            .toList();
    return values -> {
      double sum = 0;
      for (ToDoubleFunction<double[]> term : terms) {
        sum += term.applyAsDouble(values);
      }
      return sum;
    };
  }

  /**
   * One component's ΔN_eff. Where it declares its features, the panels follow those at each point.
   */
  private ToDoubleFunction<double[]> term(SignalPart part) {
    if (part.spectrum().sharpest(part.binding().arguments(ranges), band).isEmpty()) {
      return integral(part, measuredLevel(part));
    }
    Binding.Reader reader = part.binding().reader();
    Map<Integer, ToDoubleFunction<double[]>> byLevel = new HashMap<>();
    return values -> {
      double[] arguments = reader.read(values);
      int level =
          part.spectrum()
              .sharpest(new Bounds(arguments, arguments), band)
              .map(TotalRadiation::level)
              .orElse(0);
      return byLevel.computeIfAbsent(level, unused -> integral(part, level)).applyAsDouble(values);
    };
  }

  private static int level(Spectrum.Feature feature) {
    double halvings = Math.log(WIDEST_PANEL / (WIDTHS_IN_PANEL * feature.logWidth())) / Math.log(2);
    return (int) Math.max(0, Math.min(FINEST_LEVEL, Math.ceil(halvings)));
  }

  /** The least level that agrees, across the ranges, with that of the sharpest feature. */
  private synchronized int measuredLevel(SignalPart part) {
    return measuredLevels.computeIfAbsent(
        part,
        unused -> {
          int finest = level(part.sharpest(ranges, band));
          List<double[]> probes = ranges.spread(PROBES);
          double[] exact = probes.stream().mapToDouble(integral(part, finest)).toArray();
          int level = finest;
          // Wide panels cost little, and gain nothing from a trial.
          while (level > Math.max(SPARE_LEVELS, finest - SPARE_LEVELS)) {
            double[] coarser = probes.stream().mapToDouble(integral(part, level - 1)).toArray();
            if (IntStream.range(0, exact.length)
                .anyMatch(p -> Math.abs(coarser[p] - exact[p]) > TOLERANCE * exact[p])) {
              break;
            }
            level--;
          }
          return level;
        });
  }

  private ToDoubleFunction<double[]> integral(SignalPart part, int level) {
    return ExtraNeutrinos.of(
        counted.only(part),
        band.intersection(part.spectrum().support()),
        Math.scalb(WIDEST_PANEL, -level));
  }
}
