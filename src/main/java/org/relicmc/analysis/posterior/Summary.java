package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.diagnostics.Diagnosis;
import org.relicmc.support.Workers;

/**
 * Marginals, diagnostics and correlations of a set of samples.
 *
 * @param covariance of the sampled parameters, in their own units
 * @param shortfalls what has not converged; empty when all has
 */
public record Summary(
    SampleSet samples, List<Entry> entries, double[][] covariance, List<String> shortfalls) {
  /** What is known of one column. */
  public record Entry(SampleSet.Column column, Marginal marginal, Diagnosis diagnosis) {
    public String name() {
      return column.name();
    }

    /** The Monte Carlo error of the mean. */
    public double mcseMean() {
      return marginal.sd() / Math.sqrt(diagnosis.essMean());
    }
  }

  /** Diagnoses and summarises chains that another program made. */
  public static Summary of(SampleSet samples, double wantedEss, Workers workers) {
    List<Diagnosis> diagnoses =
        Diagnosis.ofAll(
            samples.columns().stream().map(column -> samples.draws(column.values())).toList(),
            workers);
    Summary summary = of(samples, diagnoses, new ArrayList<>(), workers);
    for (Entry entry : summary.entries) {
      if (entry.marginal().sd() != 0) {
        entry
            .diagnosis()
            .shortfalls(wantedEss, samples.steps())
            .forEach(found -> summary.shortfalls.add(entry.name() + ": " + found));
      }
    }
    return summary;
  }

  static Summary of(
      SampleSet samples, List<Diagnosis> diagnoses, List<String> shortfalls, Workers workers) {
    List<Entry> entries =
        workers.map(
            diagnoses.size(),
            c -> {
              SampleSet.Column column = samples.columns().get(c);
              return new Entry(
                  column,
                  Marginal.of(
                      column.variable(),
                      column.values(),
                      samples.weights(),
                      diagnoses.get(c).ess(),
                      column.edges()),
                  diagnoses.get(c));
            });
    return new Summary(
        samples,
        entries,
        samples
            .weights()
            .covariance(samples.parameters().stream().map(SampleSet.Column::values).toList()),
        shortfalls);
  }

  public boolean converged() {
    return shortfalls.isEmpty();
  }

  public List<Entry> parameters() {
    return entries.stream().filter(entry -> !entry.column().derived()).toList();
  }

  /** The smallest bulk ESS, or NaN when none is known. */
  public double ess() {
    return entries.stream()
        .mapToDouble(entry -> entry.diagnosis().essBulk())
        .filter(Double::isFinite)
        .min()
        .orElse(Double.NaN);
  }

  public Optional<Entry> entry(String name) {
    return entries.stream().filter(entry -> entry.name().equals(name)).findFirst();
  }
}
