package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.relicmc.data.DataSet;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.search.ExchangeSearch;
import org.relicmc.inference.search.SearchPlan;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalPart;
import org.relicmc.signal.Spectrum.Feature;
import org.relicmc.signal.Spectrum.Role;

/**
 * Where else to climb from, given one peak and what is known of the signal. A narrow feature may
 * sit anywhere in the band, where draws from the prior would seldom hit it.
 */
final class SignalLeads {
  private static final int MOST_STEPS = 50_000;
  private static final int MOST_LEADS = 24;

  /** The least gain in ln L for which a position is worth a climb. */
  private static final double LEAST_GAIN = 2;

  private final Signal signal;
  private final List<Parameter> parameters;
  private final ParameterSpace space;
  private final Bounds ranges;
  private final LogLikelihood likelihood;
  private final List<Feature> features = new ArrayList<>();
  private long calls;

  /** Values to climb from, with their gain in ln L. */
  private record Lead(double[] values, double gain) {}

  SignalLeads(Experiment experiment, ParameterSpace space, LogLikelihood likelihood) {
    this.signal = experiment.signal();
    this.parameters = experiment.model().parameters();
    this.space = space;
    this.ranges = space.ranges();
    this.likelihood = likelihood;
    for (SignalPart part : signal.parts()) {
      experiment.bands().forEach(band -> features.addAll(part.movingFeatures(ranges, band)));
    }
    for (int d : experiment.where(set -> !set.seesOmega())) {
      DataSet set = experiment.dataSets().get(d);
      for (SignalPart part : set.measurement().quantity().of(signal).parts()) {
        features.addAll(part.movingFeatures(ranges, Band.of(set.modelledHz())));
      }
    }
  }

  /** A search in proportion to the room that the signal leaves for separate peaks. */
  SearchPlan plan(double effort) {
    if (plain()) {
      double small = Math.min(1, effort);
      return new SearchPlan(
          (int) (256 * effort * small),
          0,
          (int) (6 * effort * small),
          this::from,
          1,
          0,
          ExchangeSearch.USUAL_CALLS / 8);
    }
    long shapes = shapes();
    long followed = features.size() == 1 && space.dimension() <= 3 ? 1 : 2 * shapes * shapes;
    return new SearchPlan(
        (int) (1024 * effort * shapes),
        0,
        (int) (12 * effort * shapes),
        this::from,
        (int) Math.ceil(effort * followed),
        0,
        (int) (Math.max(1, effort) * ExchangeSearch.USUAL_CALLS));
  }

  /** Whether no feature moves and at most one shape is free, so that a second mode is unlikely. */
  boolean plain() {
    return features.isEmpty() && shapes() < 2;
  }

  /** The number of free shapes. A user's spectrum may be a sum of some, with three values each. */
  private long shapes() {
    long shapes = 0;
    for (SignalPart part : signal.parts()) {
      long free = space.free().stream().filter(one -> part.dependsOn(one.index())).count();
      shapes +=
          part.spectrum().userDefined() && free > 0
              ? Math.max(1, Math.min(3, free / 3))
              : free > 1 ? 1 : 0;
    }
    return shapes;
  }

  /** How often the likelihood was called. */
  long calls() {
    return calls;
  }

  private double at(double[] values) {
    calls++;
    return likelihood.at(values);
  }

  /** The coordinates to climb from, given those of a peak. */
  private List<double[]> from(double[] peak) {
    double[] values = space.values(peak);
    List<double[]> starts = new ArrayList<>();
    for (Feature feature : features) {
      sweep(feature, values).stream()
          .sorted(Comparator.comparingDouble(lead -> -lead.gain))
          .limit(MOST_LEADS)
          .forEach(lead -> starts.add(lead.values));
    }
    return starts.stream().map(this::withinRanges).map(space::coordinates).toList();
  }

  private double[] withinRanges(double[] values) {
    return Vectors.of(
        values.length, i -> Math.max(ranges.lower()[i], Math.min(ranges.upper()[i], values[i])));
  }

  /**
   * The positions where a feature fits better than beside them. It is moved in steps of its width,
   * at widths that differ by threes.
   */
  private List<Lead> sweep(Feature feature, double[] peak) {
    Role position = feature.position().orElseThrow();
    double widest = feature.width().map(Role::logRatio).orElse(0.0);
    // With a fixed amplitude the comparison is with the peak itself, and an equal is worth a climb.
    double least = feature.amplitude().isEmpty() ? -20 : LEAST_GAIN;
    List<Lead> leads = new ArrayList<>();
    for (double widened = 0; widened <= widest; widened += Math.log(3)) {
      double fraction = widened > 0 ? widened / widest : 0;
      double[] values = feature.width().map(width -> width.set(peak, fraction)).orElse(peak);
      double steps = position.logRatio() / (feature.logWidth() * Math.exp(widened));
      List<Lead> row =
          fitted(
              feature,
              values,
              Arrays.stream(Vectors.linear(0, 1, 8 + (int) Math.min(MOST_STEPS, steps)))
                  .mapToObj(along -> position.set(values, along))
                  .toList());
      for (int i = 0; i < row.size(); i++) {
        double gain = row.get(i).gain;
        if (gain > least
            && (i == 0 || !(gain <= row.get(i - 1).gain))
            && (i + 1 == row.size() || !(gain < row.get(i + 1).gain))) {
          leads.add(row.get(i));
        }
      }
    }
    return leads;
  }

  /**
   * The gain at each of some moves of a feature: over none if its amplitude is free, and else over
   * these values.
   */
  private List<Lead> fitted(Feature feature, double[] values, List<double[]> moves) {
    if (feature.amplitude().isPresent()) {
      return moves.stream().map(new HeightFit(feature.amplitude().get(), values)::best).toList();
    }
    double before = at(values);
    double[] gains = likelihood.inBatches(moves, moved -> at(moved) - before);
    return IntStream.range(0, gains.length)
        .mapToObj(i -> new Lead(moves.get(i), gains[i]))
        .toList();
  }

  /**
   * Maximises ln L over a feature's height, in units of its greatest, by a parabola. The trial
   * height follows the sensitivity along the band.
   */
  private final class HeightFit {
    private final Role amplitude;
    private final double least;
    private final double without;
    private double trial = 1;

    HeightFit(Role amplitude, double[] values) {
      this.amplitude = amplitude;
      this.least = Math.expm1(amplitude.logRatio() / 32) / Math.expm1(amplitude.logRatio());
      this.without = at(raised(values, 0));
    }

    /** Heights count from none if the parameter is an amplitude, and else from its faint end. */
    private double[] raised(double[] values, double height) {
      double ratio = amplitude.logRatio();
      boolean vanishes =
          parameters.get(amplitude.index()).domain() == Parameter.Domain.AMPLITUDE
              && 0 < amplitude.from()
              && amplitude.from() < amplitude.to();
      return amplitude.set(
          values,
          vanishes ? 1 + Math.log(height) / ratio : Math.log1p(height * Math.expm1(ratio)) / ratio);
    }

    Lead best(double[] values) {
      for (int attempt = 0; attempt < 8; attempt++) {
        double height = Math.max(least, Math.min(1, trial));
        likelihood.expect(List.of(raised(values, height), raised(values, height / 2)));
        double whole = at(raised(values, height)) - without;
        double half = at(raised(values, height / 2)) - without;
        // At t times the trial height, the gain is t (slope − t curvature / 2).
        double slope = 4 * half - whole;
        double curvature = 8 * half - 4 * whole;
        double t =
            Math.max(
                0, Math.min(1 / height, curvature > 0 ? slope / curvature : slope > 0 ? 4 : 0));
        double wanted =
            curvature > 0
                ? Math.max(t, 3 / Math.sqrt(curvature))
                : Math.abs(whole) > 30 && !(slope > 0) ? 0.03 : 4;
        trial = height * wanted;
        if ((wanted > 0.2 && wanted < 3) || (wanted > 1 ? height == 1 : height == least)) {
          return new Lead(raised(values, t * height), t * (slope - t * curvature / 2));
        }
      }
      return new Lead(values, 0);
    }
  }
}
