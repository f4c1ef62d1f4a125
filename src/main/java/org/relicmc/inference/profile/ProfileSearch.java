package org.relicmc.inference.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;
import org.relicmc.support.Workers;

/**
 * Chooses the values at which a profile is computed, and where its peaks are searched for. The
 * range starts as that of the posterior and of the known peaks, and grows until the profile has
 * risen at both ends. The values are then made dense where the profile crosses its thresholds.
 */
public final class ProfileSearch {
  /** The Δχ² at which the range ends: three σ. */
  private static final double REACH = 9;

  /**
   * The change of L between neighbouring values, as a fraction of its peak, that calls for another.
   */
  private static final double STEEP = 0.15;

  private static final int EVEN_VALUES = 33;
  private static final double[] QUANTILES = {0.5, 0.16, 0.84, 0.025, 0.975, 0.001, 0.999};
  private static final int FIRST_SEARCHES = 4;
  private static final int MOST_REFINEMENTS = 16;
  private static final int MOST_CROSSINGS = 12;
  private static final int TRIAL_DRAWS = 100;
  private static final int SCATTERED = 512;
  private static final int SCATTERED_CLIMBS = 3;

  private final BoundedFit fit;
  private final FreeParameter held;
  private final Variable axis;
  private final Guide guide;
  private final Branches branches;

  /** The samples, in order of the held parameter. */
  private final List<double[]> sorted;

  private final Set<Double> searched = new HashSet<>();
  private final Set<Double> released = new HashSet<>();

  /**
   * What is known of the posterior. Points are the values of all parameters.
   *
   * @param samples draws from it
   * @param starts points that may lie below its highest peaks
   * @param search finds points near the peaks in the priors of the parameters that are not held
   * @param ends the least and the greatest value of the held parameter that the range may reach
   */
  public record Guide(
      List<double[]> samples,
      List<double[]> starts,
      Function<ParameterSpace, List<double[]>> search,
      double[] ends) {}

  /**
   * A profile, and the part of it that shows its shape.
   *
   * @param range the ends of that part, which hold the posterior's central 95%, and beyond which
   *     Δχ² is over 9 or the prior ends
   */
  public record Result(ProfileCurve curve, double[] range) {}

  /** Prepares the profile of the parameter that a variable names, along that variable's axis. */
  public ProfileSearch(BoundedFit fit, Variable axis, Guide guide) {
    this.fit = fit;
    this.held = fit.space().free().get(fit.space().names().indexOf(axis.name()));
    this.axis = axis;
    this.guide = guide;
    this.branches = new Branches(fit, held);
    this.sorted =
        guide.samples().stream()
            .sorted(Comparator.comparingDouble(point -> point[held.index()]))
            .toList();
  }

  /** The steps of work that {@link #run} counts, for so many further values. */
  public static int steps(int wanted) {
    return 2 * (EVEN_VALUES + wanted);
  }

  /**
   * The profile across its range, and at some further values, which ascend and may lie outside the
   * prior.
   *
   * @param progress is told how many {@link #steps} are done
   */
  public Result run(double[] wanted, Workers workers, IntConsumer progress) {
    branches.enter(guide.starts().stream().map(fit::climb).sorted(Maximum.HIGHEST_FIRST).toList());

    for (double level : QUANTILES) {
      branches.climb(quantile(level)[held.index()], List.of(quantile(level)));
    }
    double step =
        (axis.toAxis(quantile(0.84)[held.index()]) - axis.toAxis(quantile(0.16)[held.index()])) / 4;
    double[] range = range(step, workers);
    cover(
        Vectors.of(
            EVEN_VALUES,
            i -> ProfileCurve.between(axis, range[0], range[1], i / (EVEN_VALUES - 1.0))),
        workers,
        progress);
    cover(wanted, workers, done -> progress.accept(steps(0) + done));
    resolve();
    resolve();
    double[] whole = range(step, workers);
    refine(ProfileCurve.THRESHOLD_68, 1e-3);
    refine(ProfileCurve.THRESHOLD_95, 2e-3);
    double[] values = branches.values().stream().mapToDouble(Double::doubleValue).toArray();
    return new Result(
        new ProfileCurve(
            axis, values, branches.values().stream().map(branches::at).toList(), branches.best()),
        new double[] {Math.min(range[0], whole[0]), Math.max(range[1], whole[1])});
  }

  /**
   * Adds a value. A rough likelihood has many small peaks there, so it also climbs from the highest
   * of some points scattered about the maximum. Two samples with nearly one value of the held
   * parameter differ along the ridge of the others, and the scatter is in those directions, at many
   * lengths.
   */
  private void add(double value) {
    branches.add(value);
    if (fit.rough() && fit.space().dimension() > 1) {
      double[] centre = branches.at(value).values();
      double[] lengths = Vectors.logarithmic(0.05, 4, SCATTERED);
      List<double[]> points = new ArrayList<>();
      for (int k = 0; k < SCATTERED; k++) {
        int row = k * 389 % (sorted.size() - 1);
        points.add(fit.moved(centre, sorted.get(row), sorted.get(row + 1), lengths[k]));
        points.get(k)[held.index()] = value;
      }
      branches.climb(
          value, fit.highest(points, SCATTERED_CLIMBS).stream().map(Maximum::values).toList());
    }
  }

  /** The sample below which a fraction of the held parameter's posterior lies. */
  private double[] quantile(double level) {
    return sorted.get((int) (level * sorted.size()));
  }

  private List<Double> inPrior() {
    return List.copyOf(branches.values().subSet(axis.minimum(), true, axis.maximum(), true));
  }

  private double[] deltaChi2(List<Double> values) {
    double best = branches.best().height();
    return values.stream().mapToDouble(value -> 2 * (best - branches.at(value).height())).toArray();
  }

  /**
   * The ends of the range, which it steps out to with a first step of this length along the axis.
   */
  private double[] range(double step, Workers workers) {
    release();
    extend(0, -step, workers);
    extend(1, step, workers);
    release();
    refine(REACH + 1, 1);
    List<Double> values = inPrior();
    double[] rise = deltaChi2(values);
    int[] low = IntStream.range(0, rise.length).filter(i -> rise[i] < REACH).toArray();
    // The prior's volume can put much of the posterior where the profile is high.
    return new double[] {
      Math.min(values.get(Math.max(0, low[0] - 1)), quantile(0.025)[held.index()]),
      Math.max(
          values.get(Math.min(rise.length - 1, low[low.length - 1] + 1)),
          quantile(0.975)[held.index()])
    };
  }

  /** Steps out on one side, until the prior ends or a search finds nothing within the reach. */
  private void extend(int side, double firstStep, Workers workers) {
    double end = guide.ends()[side];
    for (double step = firstStep; step != 0; step *= 1.6) {
      List<Double> values = inPrior();
      List<Double> edge = List.of(values.get(side * (values.size() - 1)));
      if (deltaChi2(edge)[0] > REACH) {
        search(edge, workers);
      }
      if (deltaChi2(edge)[0] > REACH || (end - edge.get(0)) * Math.signum(step) <= 0) {
        return;
      }
      double next = axis.fromAxis(axis.toAxis(edge.get(0)) + step);
      add(side == 0 ? Math.max(end, next) : Math.min(end, next));
    }
  }

  /** Frees the held parameter too, at each dip of the profile that is new and within the reach. */
  private void release() {
    List<Double> values = inPrior();
    double[] rise = deltaChi2(values);
    for (int i = 0; i < rise.length; i++) {
      double before = i == 0 ? REACH : rise[i - 1];
      double after = i + 1 == rise.length ? REACH : rise[i + 1];
      boolean dip =
          rise[i] <= Math.min(REACH, Math.min(before, after))
              && rise[i] < Math.max(before, after) - Branches.SAME_HEIGHT;
      Maximum here = branches.at(values.get(i));
      if (dip && released.add(here.height())) {
        Maximum top = fit.climb(here.values());
        if (top.height() > here.height() + 1e-6) {
          branches.enter(List.of(top));
        }
      }
    }
  }

  /**
   * Adds some ascending values, from the best fit outwards. It then searches at a few of them, and
   * at twice as many for as long as that finds higher peaks.
   */
  private void cover(double[] values, Workers workers, IntConsumer progress) {
    double centre = branches.best().values()[held.index()];
    List<Double> outwards =
        Arrays.stream(values)
            .boxed()
            .sorted(Comparator.comparingDouble(value -> Math.abs(value - centre)))
            .toList();
    for (int i = 0; i < values.length; i++) {
      add(outwards.get(i));
      progress.accept(i + 1);
    }
    boolean finding = values.length > 0;
    for (int count = FIRST_SEARCHES; finding; count = 2 * count - 1) {
      progress.accept(values.length + Math.min(values.length, count / 2));
      double[] rows = Vectors.linear(0, values.length - 1, Math.min(count, values.length));
      finding =
          search(
                  Arrays.stream(rows).mapToObj(row -> values[(int) Math.round(row)]).toList(),
                  workers)
              && count < values.length;
    }
  }

  /**
   * Searches at those of some values that have had no search, and says whether any became higher.
   */
  private boolean search(List<Double> values, Workers workers) {
    List<Double> fresh =
        values.stream()
            .filter(value -> fit.space().dimension() > 1 && searched.add(value))
            .toList();
    List<Maximum> before = fresh.stream().map(branches::at).toList();
    List<List<double[]>> found =
        workers.map(fresh.size(), k -> peaksIn(fit.holding(held.index(), before.get(k).values())));
    IntStream.range(0, fresh.size()).forEach(k -> branches.climb(fresh.get(k), found.get(k)));
    return IntStream.range(0, fresh.size())
        .anyMatch(
            k ->
                branches.at(fresh.get(k)).height() > before.get(k).height() + Branches.SAME_HEIGHT);
  }

  /**
   * A search draws from the prior, which it cannot where the constraints leave next to none of it.
   */
  private List<double[]> peaksIn(ParameterSpace others) {
    JointPrior prior = new JointPrior(others);
    UniformRandomProvider random = new Seed(0).stream();
    boolean drawable =
        Stream.generate(() -> others.drawUnconstrained(random))
            .limit(TRIAL_DRAWS)
            .anyMatch(point -> Double.isFinite(prior.logDensity(point)));
    return drawable ? guide.search().apply(others) : List.of();
  }

  /**
   * Adds a value halfway between neighbours across which the likelihood changes too fast to be
   * drawn.
   */
  private void resolve() {
    List<Double> x = inPrior();
    double[] y = Vectors.map(deltaChi2(x), rise -> Math.exp(-rise / 2));
    int[] steep =
        IntStream.range(1, y.length).filter(i -> Math.abs(y[i] - y[i - 1]) > STEEP).toArray();
    for (int k : Vectors.evenRows(steep.length, 2 * MOST_CROSSINGS)) {
      add(ProfileCurve.between(axis, x.get(steep[k] - 1), x.get(steep[k]), 0.5));
    }
  }

  /** Adds values until one lies within a tolerance of each crossing of a threshold in Δχ². */
  private void refine(double threshold, double tolerance) {
    for (int round = 0; round < MOST_REFINEMENTS; round++) {
      List<Double> x = inPrior();
      double[] y = deltaChi2(x);
      int[] open =
          IntStream.range(1, y.length)
              .filter(i -> y[i - 1] > threshold != y[i] > threshold)
              .filter(
                  i ->
                      Math.min(Math.abs(y[i - 1] - threshold), Math.abs(y[i] - threshold))
                          > tolerance)
              .toArray();
      for (int k : Vectors.evenRows(open.length, MOST_CROSSINGS)) {
        int in = y[open[k]] > threshold ? open[k] - 1 : open[k];
        int out = 2 * open[k] - 1 - in;
        // Interpolation alone would creep up on a kink or a wall from one side.
        boolean halve = round % 3 == 2 || Double.isInfinite(y[out]);
        add(
            halve
                ? ProfileCurve.between(axis, x.get(in), x.get(out), 0.5)
                : ProfileCurve.crossing(axis, x.get(in), y[in], x.get(out), y[out], threshold));
      }
    }
  }
}
