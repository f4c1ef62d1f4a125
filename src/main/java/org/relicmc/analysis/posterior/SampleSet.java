package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Model;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.density.Weights;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Derived;
import org.relicmc.support.InputException;

/**
 * Posterior samples, ours or anyone's.
 *
 * @param equalRows for weighted or ragged chains, rows chosen to give chains of equal weights and
 *     lengths; absent when the columns are such already
 * @param thin the sampler's steps for each stored step
 */
public record SampleSet(
    List<Column> columns,
    Weights weights,
    int chains,
    int walkers,
    int @Nullable [] equalRows,
    int thin) {
  /** The most rows that integer weights are expanded to. */
  private static final double MOST_EXPANDED = 2e7;

  /**
   * The samples of one quantity, in its own unit.
   *
   * @param edges as in {@link Marginal}
   */
  public record Column(Variable variable, double[] values, boolean derived, Marginal.Ends edges) {
    public Column(Variable variable, double[] values, boolean derived) {
      this(variable, values, derived, Marginal.Ends.NEITHER);
    }

    public String name() {
      return variable.name();
    }
  }

  /** The samples of a run. */
  public static SampleSet of(Model model, PosteriorRun.Result result) {
    List<Column> columns = new ArrayList<>();
    Iterator<double[]> values = result.chains().quantities().iterator();
    model.variables().forEach(variable -> columns.add(new Column(variable, values.next(), false)));
    for (Derived derived : result.derived().varying()) {
      Variable variable =
          Variable.unbounded(derived.name(), derived.label(), derived.logarithmic());
      for (Constraint c : model.space().constraints()) {
        if (c.name().equals(derived.name())) {
          variable =
              new Variable(
                  c.name(),
                  derived.label(),
                  derived.logarithmic(),
                  Math.max(variable.minimum(), c.minimum()),
                  c.maximum());
        }
      }
      columns.add(new Column(variable, values.next(), true));
    }
    Chains.Statistics statistics = result.chains().statistics();
    return new SampleSet(
        columns,
        Weights.EQUAL,
        statistics.ensembles(),
        statistics.walkers(),
        null,
        statistics.thin());
  }

  /**
   * Samples from chains that may differ in length and carry weights. For diagnostics a whole weight
   * counts as that many repeats, other weights are resampled in order, and every chain keeps its
   * last steps, as many as the shortest has.
   */
  public static SampleSet ofChains(
      List<Column> columns, Weights weights, int[] lengths, int walkers, int thin) {
    int rows = columns.get(0).values().length;
    if (weights.values() == null
        && Arrays.stream(lengths).allMatch(length -> length == lengths[0])) {
      return new SampleSet(columns, weights, lengths.length, walkers, null, thin);
    }
    double total = weights.total(rows);
    boolean repeats =
        total <= MOST_EXPANDED
            && IntStream.range(0, rows).allMatch(i -> weights.at(i) == Math.rint(weights.at(i)));
    double spacing = repeats ? 1 : total / rows;
    List<int[]> expanded = new ArrayList<>();
    int row = 0;
    for (int length : lengths) {
      IntStream.Builder chosen = IntStream.builder();
      double ahead = spacing / 2;
      for (int end = row + length; row < end; row++) {
        for (ahead -= weights.at(row); ahead < 0; ahead += spacing) {
          chosen.add(row);
        }
      }
      expanded.add(chosen.build().toArray());
    }
    int shortest =
        expanded.stream().mapToInt(chain -> chain.length).min().orElseThrow() / walkers * walkers;
    if (shortest == 0) {
      throw new InputException("one of the chains carries no weight");
    }
    int[] equalRows =
        expanded.stream()
            .flatMapToInt(chain -> Arrays.stream(chain, chain.length - shortest, chain.length))
            .toArray();
    return new SampleSet(columns, weights, lengths.length, walkers, equalRows, thin);
  }

  /** The same rows under other columns. */
  SampleSet with(List<Column> other) {
    return new SampleSet(other, weights, chains, walkers, equalRows, thin);
  }

  public int rows() {
    return columns.get(0).values().length;
  }

  /** The steps of each chain that diagnostics see. */
  public int steps() {
    return (equalRows == null ? rows() : equalRows.length) / chains / walkers;
  }

  /** Values, one for each row, as equally weighted chains. */
  public Draws draws(double[] values) {
    return new Draws(
        equalRows == null ? values : Vectors.select(values, equalRows), chains, walkers);
  }

  /** The columns that were sampled rather than derived. */
  public List<Column> parameters() {
    return columns.stream().filter(column -> !column.derived()).toList();
  }

  public Optional<Column> column(String name) {
    return columns.stream().filter(column -> column.name().equals(name)).findFirst();
  }
}
