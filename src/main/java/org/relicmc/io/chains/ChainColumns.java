package org.relicmc.io.chains;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.density.Weights;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/** Makes columns of samples from the rows of chains, and from what the side files say of them. */
final class ChainColumns {
  /** Files round their numbers, so a sample on a bound may lie this far beyond it, relatively. */
  private static final double ROUNDING = 1e-6;

  private ChainColumns() {}

  /** The samples of some chains, as weighted draws or as Markov chains. */
  static SampleSet samples(List<RawChain> chains, boolean draws, Findings findings) {
    RawTable first = chains.get(0).table();
    double[] each =
        Weighting.asCounts(Weighting.of(chains).stream().flatMapToDouble(Arrays::stream).toArray());
    Weights weights =
        Vectors.min(each) == 1 && Vectors.max(each) == 1 ? Weights.EQUAL : new Weights(each);
    List<SampleSet.Column> columns = new ArrayList<>();
    for (RawTable.Column column : first.quantities()) {
      double[] values = RawChain.joined(chains, table -> table.quantity(column.name()));
      long unknown = Arrays.stream(values).filter(v -> !Double.isFinite(v)).count();
      if (unknown > 0) {
        findings.warnOf(
            column.name(),
            "%s is NaN or infinite in %s row(s), first at %s, so it has no summary"
                .formatted(column.name(), unknown, firstUnknown(chains, column.name())));
      }
      columns.add(
          of(
              column.name(),
              column.role() == Role.DERIVED && !first.all(Role.PARAMETER).isEmpty(),
              values,
              weights,
              first.traits.getOrDefault(column.name(), Traits.NONE),
              findings));
    }
    return draws
        ? SampleSet.ofDraws(columns, weights)
        : SampleSet.ofChains(
            columns,
            weights,
            chains.stream().mapToInt(chain -> chain.rows().length).toArray(),
            chains.get(0).walkers(),
            first.thin);
  }

  /** The file and line of the first row in which a quantity is not finite. */
  private static String firstUnknown(List<RawChain> chains, String name) {
    for (RawChain chain : chains) {
      double[] values = chain.table().quantity(name);
      for (int row : chain.rows()) {
        if (!Double.isFinite(values[row])) {
          return chain.table().location(row);
        }
      }
    }
    throw new IllegalArgumentException(name + " is finite");
  }

  /** A bound that the samples cross is dropped, with a warning. */
  private static SampleSet.Column of(
      String name,
      boolean derived,
      double[] values,
      Weights weights,
      Traits stated,
      Findings findings) {
    double least = Vectors.min(values);
    double most = Vectors.max(values);
    Variable open =
        Variable.unbounded(
            name,
            stated.label().isEmpty() ? Latex.upright(name) : stated.label(),
            stated.logarithmic() && least > 0);
    if (least < stated.minimum() - ROUNDING * Math.abs(stated.minimum())
        || most > stated.maximum() + ROUNDING * Math.abs(stated.maximum())) {
      findings.warnOf(
          name, name + " has samples outside its stated range, which is therefore not used");
      return new SampleSet.Column(open, values, derived);
    }
    Variable bounded =
        new Variable(
            name,
            open.label(),
            open.logarithmic(),
            Math.min(least, Math.max(open.minimum(), stated.minimum())),
            Math.max(most, stated.maximum()));
    SampleSet.Column column = new SampleSet.Column(bounded, values, derived);
    return stated.periodic() && Double.isFinite(stated.maximum() - stated.minimum())
        ? unwrapped(column, weights, findings)
        : column;
  }

  /** Moves the cut of a periodic range opposite the circular mean, if it runs through the peak. */
  private static SampleSet.Column unwrapped(
      SampleSet.Column column, Weights weights, Findings findings) {
    Variable variable = column.variable();
    double[] values = column.values();
    double period = variable.maximum() - variable.minimum();
    double[] angles = Vectors.map(values, v -> 2 * Math.PI * (v - variable.minimum()) / period);
    double turn =
        Math.atan2(
                weights.mean(Vectors.map(angles, Math::sin)),
                weights.mean(Vectors.map(angles, Math::cos)))
            / (2 * Math.PI);
    double centre = variable.minimum() + period * (turn - Math.floor(turn));
    double[] moved = Vectors.map(values, v -> v - period * Math.rint((v - centre) / period));
    String periodic =
        "%s is periodic from %s to %s"
            .formatted(
                column.name(),
                Numbers.brief(variable.minimum()),
                Numbers.brief(variable.maximum()));
    if (!(weights.covariance(moved, moved) < 0.9 * weights.covariance(values, values))) {
      findings.note(periodic + ", and is summarised on that range.");
      return column;
    }
    findings.warnOf(
        column.name(),
        "%s, and its samples cross the ends; they are shifted by whole periods to lie about %s"
            .formatted(periodic, Numbers.brief(centre)));
    return new SampleSet.Column(
        Variable.unbounded(column.name(), variable.label(), false), moved, column.derived());
  }
}
