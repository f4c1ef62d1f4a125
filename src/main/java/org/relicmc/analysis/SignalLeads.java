package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.relicmc.data.DataSet;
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

  private final Experiment experiment;
  private final ParameterSpace space;
  private final Bounds ranges;
  private final LogLikelihood likelihood;
  private final List<Feature> features = new ArrayList<>();
  private long calls;

  /**
   * A feature that moves, with the places of its frequency and, if they are free, of its width and
   * amplitude.
   */
  private record Feature(
      Signal.Part part, int frequency, OptionalInt width, OptionalInt amplitude) {}

  private record Lead(double[] values, double gain) {}

  SignalLeads(Experiment experiment, LogLikelihood likelihood) {
    this.experiment = experiment;
    this.space = experiment.space();
    this.ranges = experiment.model().ranges();
    this.likelihood = likelihood;
    for (Signal.Part part : experiment.signal().parts()) {
      OptionalInt width =
          free(part)
              .filter(
                  i ->
                      sharpest(part, i, ranges.upper()[i]).logWidth()
                          != sharpest(part, i, ranges.lower()[i]).logWidth())
              .findFirst();
      OptionalInt amplitude =
          free(part)
              .filter(
                  i ->
                      experiment.model().parameters().get(i).domain() == Parameter.Domain.AMPLITUDE)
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
    return experiment.signal().only(part).features(bounds).get(0);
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
  SearchPlan plan() {
    double effort = experiment.sampler().searchEffort();
    long shapes =
        experiment.signal().parts().stream().filter(part -> free(part).count() > 1).count();
    if (features.isEmpty() && shapes < 2) {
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
            Math.ceil(
                effort
                    * (features.size() == 1 && space.dimension() <= 3 ? 1 : 2 * shapes * shapes)));
  }

  long calls() {
    return calls;
  }

  private List<double[]> from(double[] peak) {
    double[] values = space.values(peak);
    List<double[]> starts = new ArrayList<>();
    List<Signal.Part> parts = experiment.signal().parts();
    for (int p = 0; p < parts.size(); p++) {
      for (Signal.Part other : parts.subList(0, p)) {
        if (other.model().equals(parts.get(p).model())) {
          starts.add(traded(values, other, parts.get(p)));
        }
      }
    }
    for (Feature feature : features) {
      sweep(feature, values).stream()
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
    int size = Math.min(first.parameters().size(), second.parameters().size());
    System.arraycopy(values, first.first(), traded, second.first(), size);
    System.arraycopy(values, second.first(), traded, first.first(), size);
    return traded;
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
    double without =
        feature.amplitude.isEmpty()
            ? at(values)
            : at(with(values, feature.amplitude.getAsInt(), 0));
    List<Lead> leads = new ArrayList<>();
    for (Band seen : experiment.dataSets().stream().map(DataSet::band).distinct().toList()) {
      Band band = seen.intersection(allowed);
      double[] grid =
          band.lowHz() < band.highHz()
              ? band.grid(
                  2 + (int) Math.min(MOST_CELLS, Math.log(band.highHz() / band.lowHz()) / logWidth))
              : new double[0];
      Amplitude amplitude = new Amplitude(without);
      List<Lead> row =
          Arrays.stream(grid)
              .mapToObj(hz -> with(values, feature.frequency, hz))
              .map(
                  moved ->
                      feature.amplitude.isEmpty()
                          ? new Lead(moved, at(moved) - without)
                          : amplitude.best(moved, feature.amplitude.getAsInt()))
              .toList();
      for (int i = 0; i < row.size(); i++) {
        double gain = row.get(i).gain;
        // With a fixed amplitude the comparison is with the peak itself, and an equal is worth a
        // climb.
        if (gain > (feature.amplitude.isEmpty() ? -20 : LEAST_GAIN)
            && (i == 0 || gain > row.get(i - 1).gain)
            && (i + 1 == row.size() || gain >= row.get(i + 1).gain)) {
          leads.add(row.get(i));
        }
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

    Lead best(double[] values, int place) {
      double most = ranges.upper()[place];
      for (int attempt = 0; attempt < 8; attempt++) {
        double size = Math.max(ranges.lower()[place], Math.min(most, trial));
        double whole = at(with(values, place, size)) - without;
        double half = at(with(values, place, size / 2)) - without;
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
            || (wanted < 1 && size == ranges.lower()[place])) {
          return new Lead(
              with(values, place, share * size), share * (slope - share * curvature / 2));
        }
      }
      return new Lead(values, 0);
    }
  }
}
