package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.diagnostics.Diagnosis;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;
import org.relicmc.support.Workers;

/**
 * Marginals, diagnostics and correlations of a set of samples.
 *
 * @param covariance of the sampled parameters, in their own units
 * @param shortfalls what has not converged; empty when all has
 */
public record Summary(
    SampleSet samples, List<Entry> entries, double[][] covariance, List<String> shortfalls) {
  /** What is asked by default of chains that another program made. */
  public static final int ENOUGH_ESS = 400;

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

  /** Diagnoses and summarises samples that another program made. */
  public static Summary of(SampleSet samples, double wantedEss, Workers workers) {
    return of(samples, wantedEss, List.of(), workers);
  }

  /**
   * The same, with faults that are known already. Weighted draws have no R-hat and no
   * autocorrelation time, and are judged by Kish's effective size alone.
   */
  public static Summary of(
      SampleSet samples, double wantedEss, List<String> faults, Workers workers) {
    List<String> shortfalls = new ArrayList<>(faults);
    if (samples.independent()) {
      double ess = kishSize(samples);
      if (ess < wantedEss) {
        shortfalls.add(
            "the ESS of the weights, " + (long) ess + ", is below " + Numbers.exact(wantedEss));
      }
      return of(
          samples,
          Collections.nCopies(
              samples.columns().size(), new Diagnosis(Double.NaN, ess, ess, ess, Double.NaN)),
          shortfalls,
          workers);
    }
    Summary summary =
        of(
            samples,
            Diagnosis.ofAll(
                samples.columns().stream().map(column -> samples.draws(column.values())).toList(),
                workers),
            shortfalls,
            workers);
    for (Entry entry : summary.entries) {
      if (entry.marginal().sd() > 0) {
        entry
            .diagnosis()
            .shortfalls(wantedEss, samples.steps())
            .forEach(found -> shortfalls.add(entry.name() + ": " + found));
      } else if (Double.isNaN(entry.marginal().sd()) && !entry.column().derived()) {
        shortfalls.add(entry.name() + ": it is not finite");
      }
    }
    if (summary.parameters().stream().allMatch(entry -> entry.marginal().sd() == 0)) {
      shortfalls.add("no parameter ever changes");
    }
    return summary;
  }

  /** (Σw)²/Σw², in which the copies of a point, as resampling makes them, are one draw. */
  private static double kishSize(SampleSet samples) {
    List<SampleSet.Column> parameters = samples.parameters();
    Ranking points =
        Ranking.of(
            Vectors.of(
                samples.rows(),
                row -> {
                  long hash = 0;
                  for (SampleSet.Column column : parameters) {
                    hash =
                        (Long.rotateLeft(hash, 23) ^ Double.doubleToLongBits(column.values()[row]))
                            * 0x9E3779B97F4A7C15L;
                  }
                  return (double) (hash >>> 11);
                }));
    double total = samples.weights().total(samples.rows());
    double squares = 0;
    double share = 0;
    for (int i = 0; i < samples.rows(); i++) {
      share += samples.weights().at(points.origin()[i]) / total;
      if (i + 1 == samples.rows() || points.sorted()[i + 1] != points.sorted()[i]) {
        squares += share * share;
        share = 0;
      }
    }
    return 1 / squares;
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
