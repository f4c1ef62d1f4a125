package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.relicmc.inference.density.Weights;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;

/**
 * The way in from a distant start, left in a Markov chain. It widens the standard deviation, and is
 * too few of the rows for diagnostics that go by ranks.
 *
 * @param parameter the one that it widens most
 * @param sd the standard deviation of all rows, on the parameter's axis
 * @param settledSd the standard deviation without the approach
 * @param steps the stored step, counted from the first that was read, by which every approach has
 *     ended
 * @param restarts how often a path jumps far out again, as in chains that are joined end to end
 */
public record Approach(String parameter, double sd, double settledSd, int steps, int restarts) {
  /** The least widening that is reported. */
  private static final double NOTICEABLE = 1.02;

  /** The widening beyond which the chains have not converged. */
  private static final double FATAL = 1.1;

  private static final int FEWEST_STEPS = 50;

  /** A distance that no Gaussian reaches, in half-widths of the central 68%. */
  private static final double FAR = 6;

  private static final int FEWEST_RESTARTS = 6;

  /** Whether it keeps the chains from counting as converged. */
  public boolean fatal() {
    return sd > FATAL * settledSd;
  }

  /** The approach in some columns of Markov chains; empty if none matters. */
  static Optional<Approach> of(SampleSet samples, List<SampleSet.Column> columns) {
    Draws rows = samples.draws(Vectors.of(samples.rows(), row -> row));
    List<Approach> all =
        columns.stream()
            .flatMap(
                column ->
                    of(
                        column.name(),
                        samples.draws(Vectors.map(column.values(), column.variable()::toAxis)),
                        rows)
                        .stream())
            .toList();
    int steps = all.stream().mapToInt(Approach::steps).max().orElse(0);
    return all.stream()
        .filter(found -> found.sd > NOTICEABLE * found.settledSd)
        .max(Comparator.comparingDouble(found -> found.sd / found.settledSd))
        .map(
            worst ->
                new Approach(worst.parameter, worst.sd, worst.settledSd, steps, worst.restarts));
  }

  /**
   * A descent is an approach if it starts far beyond everything else in the second halves of the
   * chains: by as much again as their extreme lies beyond the central 68%. That bound grows with
   * the length of the chains and the weight of their tails, so neither is taken for an approach.
   */
  private static Optional<Approach> of(String name, Draws draws, Draws rows) {
    double[] values = draws.values();
    int walkers = draws.walkers();
    Ranking some = Ranking.of(Vectors.select(values, Vectors.evenRows(values.length, 4093)));
    double low = some.quantile(0.16);
    double high = some.quantile(0.84);
    if (low == high || draws.steps() < FEWEST_STEPS) {
      return Optional.empty();
    }
    double[] distance = Vectors.map(values, v -> Math.abs(2 * v - low - high) / (high - low));
    List<Descent> descents = new ArrayList<>();
    double bound = 2 * scan(draws.with(distance), descents) - 1;
    long jumps = descents.stream().filter(Descent::isFarRestart).count();
    if (bound > FAR && jumps >= FEWEST_RESTARTS) {
      // Paths that are joined end to end have approaches in their second half too. A Markov chain
      // in
      // equilibrium looks the same backwards, and these do not.
      List<Descent> backwards = new ArrayList<>();
      scan(
          new Draws(Vectors.of(values.length, i -> distance[values.length - 1 - i]), 1, walkers),
          backwards);
      bound =
          jumps >= FEWEST_RESTARTS * (1 + backwards.stream().filter(Descent::isFarRestart).count())
              ? FAR
              : bound;
    }
    double far = bound;
    descents.removeIf(descent -> descent.peak <= far);
    double[] settled = Vectors.filled(values.length, 1);
    int steps = 0;
    int restarts = 0;
    for (Descent descent : descents) {
      for (int at = descent.start; at < descent.end; at += walkers) {
        settled[at] = 0;
      }
      if (descent.start == descent.first) {
        // A row of some weight is several draws, and --burn-in counts rows.
        double before =
            rows.values()[Math.max(descent.start, descent.end - walkers)]
                - rows.values()[descent.first];
        steps = Math.max(steps, (int) before / walkers + 1);
      } else {
        restarts++;
      }
    }
    return steps == 0
        ? Optional.empty()
        : Optional.of(
            new Approach(
                name, Weights.EQUAL.sd(values), new Weights(settled).sd(values), steps, restarts));
  }

  /**
   * Lists the descents among some distances, and returns the greatest of the other distances in the
   * second halves.
   */
  private static double scan(Draws distances, List<Descent> descents) {
    double[] distance = distances.values();
    int walkers = distances.walkers();
    double farthest = 1;
    for (int path = 0; path < distances.chains() * walkers; path++) {
      int first = distances.start(path / walkers) * walkers + path % walkers;
      int end = distances.start(path / walkers + 1) * walkers;
      for (int at = first; at < end; at += walkers) {
        if (at == first || distance[at] > 3 * Math.max(1, distance[at - walkers])) {
          Descent descent = Descent.from(at, first, end, walkers, distance);
          if (at == first || descent.gradual) {
            descents.add(descent);
            at = descent.end;
          }
        }
        farthest = at < end && at - first >= end - at ? Math.max(farthest, distance[at]) : farthest;
      }
    }
    return farthest;
  }

  /**
   * A walker's draws from one until it next is within the central 68%.
   *
   * @param first the index of the walker's first draw
   * @param peak its greatest distance from the centre, in half-widths of that range
   * @param gradual whether it comes in by degrees, and not by one jump as from a tail
   */
  private record Descent(int first, int start, int end, double peak, boolean gradual) {
    boolean isFarRestart() {
      return start > first && peak > FAR;
    }

    static Descent from(int start, int first, int limit, int walkers, double[] distance) {
      double peak = 0;
      boolean gradual = true;
      int at = start;
      for (; at < limit && distance[at] > 1; at += walkers) {
        peak = Math.max(peak, distance[at]);
        gradual &=
            distance[at] < peak / 2 || at + walkers >= limit || distance[at + walkers] > peak / 4;
      }
      return new Descent(first, start, at, peak, gradual);
    }
  }
}
