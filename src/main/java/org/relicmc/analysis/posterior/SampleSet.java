package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Hypothesis;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.density.Weights;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Derived;

/**
 * Posterior samples, ours or anyone's.
 *
 * @param equalRows absent when the columns are chains of equal weights and lengths already
 * @param thin the sampler's steps for each stored step
 */
public record SampleSet(
    List<Column> columns,
    Weights weights,
    int chains,
    int walkers,
    @Nullable EqualRows equalRows,
    int thin) {
  public static final String LOGARITHM = "log10_";

  /** The samples of one quantity in its unit, with its edges as in {@link Marginal}. */
  public record Column(Variable variable, double[] values, boolean derived, Marginal.Ends edges) {
    public Column(Variable variable, double[] values, boolean derived) {
      this(variable, values, derived, Marginal.Ends.NEITHER);
    }

    public String name() {
      return variable.name();
    }

    public Column with(Marginal.Ends otherEdges) {
      return new Column(variable, values, derived, otherEdges);
    }

    Marginal marginal(Weights weights, double ess) {
      return Marginal.of(variable, values, weights, ess, edges);
    }
  }

  /** The samples of a run. */
  public static SampleSet of(Hypothesis hypothesis, PosteriorRun.Result result) {
    List<Column> columns = new ArrayList<>();
    Iterator<double[]> values = result.chains().quantities().iterator();
    hypothesis.variables().forEach(free -> columns.add(new Column(free, values.next(), false)));
    for (Derived derived : result.derived().varying()) {
      double[] column = values.next();
      // One that has underflowed to 0 has no place on a logarithmic axis.
      boolean logarithmic = derived.logarithmic() && Vectors.min(column) > 0;
      Variable variable = Variable.unbounded(derived.name(), derived.label(), logarithmic);
      for (Constraint c : hypothesis.space().constraints()) {
        if (c.name().equals(derived.name())) {
          double minimum = Math.max(variable.minimum(), c.minimum());
          variable = new Variable(c.name(), derived.label(), logarithmic, minimum, c.maximum());
        }
      }
      columns.add(new Column(variable, column, true));
    }
    Chains.Statistics run = result.chains().statistics();
    return new SampleSet(columns, Weights.EQUAL, run.ensembles(), run.walkers(), null, run.thin());
  }

  /** Samples from Markov chains that may differ in length and carry weights. */
  public static SampleSet ofChains(
      List<Column> columns, Weights weights, int[] lengths, int walkers, int thin) {
    boolean plain =
        weights.values() == null && Arrays.stream(lengths).allMatch(length -> length == lengths[0]);
    EqualRows rows = plain ? null : EqualRows.ofChains(weights, lengths, walkers);
    return new SampleSet(columns, weights, lengths.length, walkers, rows, thin);
  }

  /** Weighted draws, such as nested or importance samples. */
  public static SampleSet ofDraws(List<Column> columns, Weights weights) {
    return new SampleSet(
        columns, weights, 1, 1, EqualRows.ofDraws(weights, columns.get(0).values().length), 1);
  }

  /** These rows and weights, with other columns. */
  public SampleSet with(List<Column> other) {
    return new SampleSet(other, weights, chains, walkers, equalRows, thin);
  }

  /** These samples as chains of one length, for formats that need that. Rows may be left out. */
  public SampleSet ofOneLength() {
    if (equalRows == null) {
      return this;
    }
    EqualRows kept = equalRows.ofOneLength(walkers);
    return new SampleSet(columns, weights, kept.steps().length, walkers, kept, thin);
  }

  /** Whether these are weighted draws, such as nested samples, and no Markov chains. */
  public boolean independent() {
    return equalRows != null && equalRows.independent();
  }

  public int rows() {
    return columns.get(0).values().length;
  }

  /** The steps of a chain that diagnostics see, on average. */
  public int steps() {
    return (equalRows == null ? rows() : equalRows.rows().length) / chains / walkers;
  }

  /** Values, one for each row, as equally weighted chains. */
  public Draws draws(double[] values) {
    return equalRows == null
        ? new Draws(values, chains, walkers)
        : Draws.ofLengths(Vectors.select(values, equalRows.rows()), equalRows.steps(), walkers);
  }

  /** The columns that were sampled rather than derived. */
  public List<Column> parameters() {
    return columns.stream().filter(column -> !column.derived()).toList();
  }

  public Optional<Column> column(String name) {
    return columns.stream().filter(column -> column.name().equals(name)).findFirst();
  }

  /** The column of a name that the samples are known to have. */
  public Column required(String name) {
    return column(name).orElseThrow();
  }

  public List<String> parameterNames() {
    return parameters().stream().map(Column::name).toList();
  }

  /** These samples with log10_NAME for each logarithmic parameter, for tools with linear axes. */
  public SampleSet withLogarithms() {
    List<Column> all = new ArrayList<>(columns);
    for (Column column : parameters()) {
      Variable x = column.variable();
      String name = LOGARITHM + x.name();
      if (x.logarithmic() && column(name).isEmpty()) {
        String label = "\\log_{10}\\," + x.label();
        Variable log =
            new Variable(name, label, false, Math.log10(x.minimum()), Math.log10(x.maximum()));
        all.add(new Column(log, Vectors.map(column.values(), Math::log10), true, column.edges()));
      }
    }
    return with(all);
  }
}
