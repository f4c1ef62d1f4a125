package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.search.SearchPlan;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.signal.Spectrum;

/**
 * Where else to climb from, given one peak and what the signal knows of itself. Like components may
 * trade places, and a narrow feature may sit anywhere in the band, where draws from the prior would
 * seldom hit it.
 */
final class SignalLeads {
  private static final int MOST_CELLS = 50_000;
  private static final int MOST_LEADS = 24;

  /** The least gain in ln L for which a place is worth a climb. */
  private static final double LEAST_GAIN = 2;

  private final Signal signal;
  private final List<Band> bands;
  private final ParameterSpace space;
  private final Bounds ranges;
  private final LogLikelihood likelihood;
  private final List<Feature> features = new ArrayList<>();

  /** Those of users' spectra, which had to be found by trial. */
  private final List<MovingFeature> found = new ArrayList<>();

  private long calls;

  /**
   * A feature that moves, with the places of its frequency and, if they are free, of its width and
   * amplitude.
   */
  private record Feature(
      Signal.Part part, int frequency, OptionalInt width, OptionalInt amplitude) {}

  private record Lead(double[] values, double gain) {}

  SignalLeads(
      Signal signal,
      List<Parameter> parameters,
      ParameterSpace space,
      List<Band> bands,
      LogLikelihood likelihood) {
    this.signal = signal;
    this.bands = bands;
    this.space = space;
    this.ranges = space.ranges();
    this.likelihood = likelihood;
    for (Signal.Part part : signal.parts()) {
      if (part.opaque()) {
        bands.forEach(
            band ->
                found.addAll(
                    FeatureRoles.of(signal.only(part), ranges, free(part).toArray(), band)));
        continue;
      }
      OptionalInt width =
          free(part)
              .filter(
                  i ->
                      sharpest(part, i, ranges.upper()[i]).logWidth()
                          != sharpest(part, i, ranges.lower()[i]).logWidth())
              .findFirst();
      OptionalInt amplitude =
          free(part)
              .filter(i -> parameters.get(i).domain() == Parameter.Domain.AMPLITUDE)
              .findFirst();
      free(part)
          .filter(
              i ->
                  sharpest(
                          part,
                          new Bounds(ranges.lower(), with(ranges.lower(), i, ranges.upper()[i])))
                      .moves())
          .forEach(i -> features.add(new Feature(part, i, width, amplitude)));
    }
  }

  private IntStream free(Signal.Part part) {
    return space.free().stream().mapToInt(FreeParameter::index).filter(part::owns);
  }

  private Spectrum.Feature sharpest(Signal.Part part, Bounds bounds) {
    return signal.only(part).features(bounds, Band.ALL).get(0);
  }

  private Spectrum.Feature sharpest(Signal.Part part, int place, double value) {
    double[] values = with(ranges.lower(), place, value);
    return sharpest(part, new Bounds(values, values));
  }

  private static double[] with(double[] values, int place, double value) {
    double[] changed = values.clone();
    changed[place] = value;
    return changed;
  }

  /** A search in proportion to the room that the signal leaves for separate peaks. */
  SearchPlan plan(double effort) {
    long shapes = shapes();
    int moving = features.size() + found.size();
    if (plain()) {
      return new SearchPlan(
          (int) (256 * effort * Math.min(1, effort)),
          0,
          (int) (6 * effort * Math.min(1, effort)),
          this::from,
          1);
    }
    return new SearchPlan(
        (int) (1024 * effort * shapes),
        0,
        (int) (12 * effort * shapes),
        this::from,
        (int)
            Math.ceil(effort * (moving == 1 && space.dimension() <= 3 ? 1 : 2 * shapes * shapes)));
  }

  /** A user's spectrum may be a sum of shapes itself, which take about three parameters each. */
  private long shapes(Signal.Part part) {
    long count = free(part).count();
    return part.spectrum().opaque() && count > 0
        ? Math.max(1, Math.min(3, count / 3))
        : count > 1 ? 1 : 0;
  }

  long calls() {
    return calls;
  }

  private List<double[]> from(double[] peak) {
    double[] values = space.values(peak);
    List<double[]> starts = new ArrayList<>();
    List<Signal.Part> parts = signal.parts();
    for (int p = 0; p < parts.size(); p++) {
      for (Signal.Part other : parts.subList(0, p)) {
        if (other.model().equals(parts.get(p).model())) {
          starts.add(traded(values, other, parts.get(p)));
        }
      }
    }
    for (List<Lead> leads :
        Stream.concat(
                features.stream().map(one -> sweep(one, values)),
                found.stream().map(one -> sweep(one, values)))
            .toList()) {
      leads.stream()
          .sorted(Comparator.comparingDouble(lead -> -lead.gain))
          .limit(MOST_LEADS)
          .forEach(lead -> starts.add(lead.values));
    }
    return starts.stream()
        .map(
            start ->
                space.coordinates(
                    Vectors.of(
                        start.length,
                        i -> Math.max(ranges.lower()[i], Math.min(ranges.upper()[i], start[i])))))
        .toList();
  }

  private static double[] traded(double[] values, Signal.Part first, Signal.Part second) {
    double[] traded = values.clone();
    int[] ours = first.binding().inputs();
    int[] theirs = second.binding().inputs();
    for (int k = 0; k < Math.min(ours.length, theirs.length); k++) {
      traded[ours[k]] = values[theirs[k]];
      traded[theirs[k]] = values[ours[k]];
    }
    return traded;
  }

  private List<Lead> sweep(MovingFeature feature, double[] values) {
    List<Lead> leads = new ArrayList<>();
    for (MovingFeature.Rung rung : feature.rungs()) {
      double[] set = values.clone();
      rung.settings().forEach((place, value) -> set[place] = value);
      double[] grid =
          Vectors.map(
              Vectors.linear(0, 1, 8 + (int) Math.min(MOST_CELLS, rung.cells())),
              share -> ranges.between(feature.position(), share));
      leads.addAll(
          along(
              set, feature.position(), grid, feature.strength(), without(set, feature.strength())));
    }
    return leads;
  }

  /**
   * The places along the band where the feature fits better than beside them, at widths that differ
   * by threes.
   */
  private List<Lead> sweep(Feature feature, double[] values) {
    if (feature.width.isEmpty()) {
      return sweepAtWidth(feature, values);
    }
    int place = feature.width.getAsInt();
    List<Lead> leads = new ArrayList<>();
    for (double width = ranges.lower()[place]; width <= ranges.upper()[place]; width *= 3) {
      leads.addAll(sweepAtWidth(feature, with(values, place, width)));
    }
    return leads;
  }

  private List<Lead> sweepAtWidth(Feature feature, double[] values) {
    double logWidth = sharpest(feature.part, new Bounds(values, values)).logWidth();
    FreeParameter frequency =
        space.free().stream().filter(p -> p.index() == feature.frequency).findFirst().orElseThrow();
    Band allowed = new Band(frequency.prior().quantile(1e-6), frequency.prior().quantile(1 - 1e-6));
    Optional<MovingFeature.Strength> strength =
        feature.amplitude.stream()
            .mapToObj(
                i ->
                    new MovingFeature.Strength(
                        i, ranges.lower()[i], ranges.upper()[i], size -> size))
            .findFirst();
    double without = without(values, strength);
    List<Lead> leads = new ArrayList<>();
    for (Band seen : bands) {
      Band band = seen.intersection(allowed);
      double[] grid =
          band.lowHz() < band.highHz()
              ? band.grid(
                  2 + (int) Math.min(MOST_CELLS, Math.log(band.highHz() / band.lowHz()) / logWidth))
              : new double[0];
      leads.addAll(along(values, feature.frequency, grid, strength, without));
    }
    return leads;
  }

  private double without(double[] values, Optional<MovingFeature.Strength> strength) {
    return at(
        strength
            .map(one -> with(values, one.place(), one.value().applyAsDouble(0)))
            .orElse(values));
  }

  /** The values on a grid of one parameter that fit better than their neighbours. */
  private List<Lead> along(
      double[] values,
      int place,
      double[] grid,
      Optional<MovingFeature.Strength> strength,
      double without) {
    Amplitude amplitude = new Amplitude(without);
    List<Lead> row =
        Arrays.stream(grid)
            .mapToObj(value -> with(values, place, value))
            .map(
                moved ->
                    strength.isEmpty()
                        ? new Lead(moved, at(moved) - without)
                        : amplitude.best(moved, strength.get()))
            .toList();
    List<Lead> leads = new ArrayList<>();
    for (int i = 0; i < row.size(); i++) {
      double gain = row.get(i).gain;
      // With a fixed amplitude the comparison is with the peak itself, and an equal is worth a
      // climb.
      if (gain > (strength.isEmpty() ? -20 : LEAST_GAIN)
          && (i == 0 || !(gain <= row.get(i - 1).gain))
          && (i + 1 == row.size() || !(gain < row.get(i + 1).gain))) {
        leads.add(row.get(i));
      }
    }
    return leads;
  }

  private double at(double[] values) {
    calls++;
    return likelihood.at(values);
  }

  /**
   * Maximises over an amplitude by a parabola, at a trial size that follows the sensitivity along
   * the band.
   */
  private final class Amplitude {
    private final double without;
    private double trial = Double.POSITIVE_INFINITY;

    Amplitude(double without) {
      this.without = without;
    }

    Lead best(double[] values, MovingFeature.Strength strength) {
      DoubleFunction<double[]> sized =
          size -> with(values, strength.place(), strength.value().applyAsDouble(size));
      double most = strength.most();
      for (int attempt = 0; attempt < 8; attempt++) {
        double size = Math.max(strength.least(), Math.min(most, trial));
        double whole = at(sized.apply(size)) - without;
        double half = at(sized.apply(size / 2)) - without;
        // With t the share of the trial size, the gain is t (slope − t curvature / 2).
        double slope = 4 * half - whole;
        double curvature = 8 * half - 4 * whole;
        double share =
            Math.max(
                0, Math.min(most / size, curvature > 0 ? slope / curvature : slope > 0 ? 4 : 0));
        double wanted =
            curvature > 0
                ? Math.max(share, 3 / Math.sqrt(curvature))
                : Math.abs(whole) > 30 && !(slope > 0) ? 0.03 : 4;
        trial = size * wanted;
        if ((wanted > 0.2 && wanted < 3)
            || (wanted > 1 && size == most)
            || (wanted < 1 && size == strength.least())) {
          return new Lead(sized.apply(share * size), share * (slope - share * curvature / 2));
        }
      }
      return new Lead(values, 0);
    }
  }

  /**
   * Whether no feature moves and at most one component has a free shape, so that a second mode is
   * unlikely.
   */
  boolean plain() {
    return features.isEmpty() && found.isEmpty() && shapes() < 2;
  }

  private long shapes() {
    return signal.parts().stream().mapToLong(this::shapes).sum();
  }
}
