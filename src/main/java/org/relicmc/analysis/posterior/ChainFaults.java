package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.posterior.SampleSet.Column;
import org.relicmc.inference.density.Weights;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.numerics.Eigensystem;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;

/**
 * Faults of anyone's chains that R-hat can miss, or cannot name.
 *
 * @param subspace the parameters of a linear relation; empty when there is none
 * @param exact whether that relation holds too well for even the thinnest ridge
 * @param trapped whether it then holds an ensemble, whose moves cannot leave it
 * @param unlike absent too when a stuck walker or repeated approaches explain the difference
 * @param approach absent too when a walker is stuck, and so never arrives
 */
public record ChainFaults(
    List<Stuck> stuck,
    List<String> subspace,
    boolean exact,
    boolean trapped,
    Optional<UnlikeWalkers> unlike,
    Optional<Approach> approach) {
  /** A half of fewer steps can stand still, or stay far out, by chance. */
  private static final int FEWEST_STEPS = 20;

  private static final double FAR_SIGMAS = 5;

  /** The least eigenvalue of correlations that a file's rounding leaves of an exact relation. */
  private static final double FLAT = 1e-9;

  private static final double EXACTLY_FLAT = 1e-13;

  private static final int MOST_PARAMETERS = 100;

  /**
   * A walker, or a chain of one walker, in the second half of its steps. Both count from 0.
   *
   * @param farIn the parameter in which it stays far from all others; empty if it never moves
   */
  public record Stuck(int chain, int walker, String farIn) {}

  public static ChainFaults of(SampleSet samples) {
    List<Column> varying =
        samples.parameters().stream().filter(ChainFaults::varies).limit(MOST_PARAMETERS).toList();
    Eigensystem axes = axes(samples, varying);
    boolean exact = axes != null && Vectors.min(axes.values()) < EXACTLY_FLAT;
    boolean markov = !varying.isEmpty() && !samples.independent();
    List<Stuck> stuck = markov ? stuck(samples, varying) : List.of();
    Optional<Approach> approach =
        markov && stuck.isEmpty() ? Approach.of(samples, varying) : Optional.empty();
    boolean explained =
        !stuck.isEmpty() || approach.filter(found -> found.restarts() > 0).isPresent();
    Optional<UnlikeWalkers> unlike =
        markov && !explained ? UnlikeWalkers.of(samples, varying) : Optional.empty();
    List<String> subspace = axes == null ? List.of() : related(axes, varying);
    return new ChainFaults(
        stuck, subspace, exact, exact && samples.walkers() > 1, unlike, approach);
  }

  private static boolean varies(Column column) {
    double[] values = column.values();
    return Double.isFinite(Vectors.sum(values)) && Vectors.min(values) < Vectors.max(values);
  }

  private static List<Stuck> stuck(SampleSet samples, List<Column> columns) {
    int walkers = samples.walkers();
    int paths = samples.chains() * walkers;
    double[] moves = new double[paths];
    String[] farIn = new String[paths];
    Arrays.fill(farIn, "");
    for (Column column : columns) {
      Draws draws = samples.draws(column.values());
      double[] values = draws.values();
      Ranking some = Ranking.of(Vectors.select(values, Vectors.evenRows(values.length, 4093)));
      double median = some.quantile(0.5);
      double far = FAR_SIGMAS * (some.quantile(0.84) - some.quantile(0.16)) / 2;
      for (int path = 0; path < paths; path++) {
        int steps = draws.steps(path / walkers);
        int changes = 0;
        boolean near = steps < 2 * FEWEST_STEPS || far == 0;
        for (int t = Math.max(1, steps / 2); t < steps; t++) {
          int at = (draws.start(path / walkers) + t) * walkers + path % walkers;
          changes += values[at] != values[at - walkers] ? 1 : 0;
          near |= Math.abs(values[at] - median) < far;
        }
        moves[path] =
            steps < 2 * FEWEST_STEPS ? Double.POSITIVE_INFINITY : Math.max(moves[path], changes);
        farIn[path] = near ? farIn[path] : column.name();
      }
    }
    boolean othersMove = Vectors.median(moves) >= FEWEST_STEPS / 2.0;
    List<Stuck> stuck = new ArrayList<>();
    for (int path = 0; path < paths; path++) {
      if ((moves[path] == 0 && othersMove) || !farIn[path].isEmpty()) {
        stuck.add(new Stuck(path / walkers, path % walkers, moves[path] == 0 ? "" : farIn[path]));
      }
    }
    return stuck;
  }

  /** The principal axes of the correlations of some of the rows; null if there are none. */
  private static @Nullable Eigensystem axes(SampleSet samples, List<Column> columns) {
    if (columns.size() < 2 || samples.rows() <= 2 * columns.size()) {
      return null;
    }
    int[] rows = Vectors.evenRows(samples.rows(), 4093);
    List<double[]> values = columns.stream().map(c -> Vectors.select(c.values(), rows)).toList();
    double[][] correlation = Matrices.correlation(Weights.EQUAL.covariance(values));
    double total = Arrays.stream(correlation).mapToDouble(Vectors::sum).sum();
    return Double.isFinite(total) ? Eigensystem.of(correlation) : null;
  }

  private static List<String> related(Eigensystem axes, List<Column> columns) {
    int[] flat = IntStream.range(0, columns.size()).filter(k -> axes.values()[k] < FLAT).toArray();
    return IntStream.range(0, columns.size())
        .filter(a -> Arrays.stream(flat).anyMatch(k -> Math.abs(axes.vectors()[k][a]) > 1e-3))
        .mapToObj(a -> columns.get(a).name())
        .toList();
  }
}
