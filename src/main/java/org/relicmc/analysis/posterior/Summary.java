package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.relicmc.analysis.posterior.SampleSet.Column;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.diagnostics.Diagnosis;
import org.relicmc.inference.diagnostics.Draws;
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
  public record Entry(Column column, Marginal marginal, Diagnosis diagnosis) {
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
   * Summarises samples with faults that are known already. Weighted draws have no R-hat and no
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
      Diagnosis diagnosis = new Diagnosis(Double.NaN, ess, ess, ess, Double.NaN);
      return of(
          samples, Collections.nCopies(samples.columns().size(), diagnosis), shortfalls, workers);
    }
    List<Draws> draws = samples.columns().stream().map(c -> samples.draws(c.values())).toList();
    Summary summary = of(samples, Diagnosis.ofAll(draws, workers), shortfalls, workers);
    for (Entry entry : summary.entries) {
      if (entry.marginal().sd() > 0) {
        for (String found : entry.diagnosis().shortfalls(wantedEss, samples.steps())) {
          shortfalls.add(entry.name() + ": " + found);
        }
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
    long[] hashes = new long[samples.rows()];
    for (Column column : samples.parameters()) {
      for (int row = 0; row < hashes.length; row++) {
        long bits = Double.doubleToLongBits(column.values()[row]);
        hashes[row] = (Long.rotateLeft(hashes[row], 23) ^ bits) * 0x9E3779B97F4A7C15L;
      }
    }
    Ranking points = Ranking.of(Vectors.of(hashes.length, row -> (double) (hashes[row] >>> 11)));
    double total = samples.weights().total(samples.rows());
    double squares = 0;
    double weight = 0;
    for (int i = 0; i < samples.rows(); i++) {
      weight += samples.weights().at(points.origin()[i]) / total;
      if (i + 1 == samples.rows() || points.sorted()[i + 1] != points.sorted()[i]) {
        squares += weight * weight;
        weight = 0;
      }
    }
    return 1 / squares;
  }

  static Summary of(
      SampleSet samples, List<Diagnosis> diagnoses, List<String> shortfalls, Workers workers) {
    List<Entry> entries =
        workers.map(diagnoses.size(), c -> summarised(samples, c, diagnoses.get(c)));
    List<double[]> values = samples.parameters().stream().map(Column::values).toList();
    return new Summary(samples, entries, samples.weights().covariance(values), shortfalls);
  }

  private static Entry summarised(SampleSet samples, int index, Diagnosis diagnosis) {
    Column column = samples.columns().get(index);
    return new Entry(column, column.marginal(samples.weights(), diagnosis.ess()), diagnosis);
  }

  /** The marginal of a column, which is computed unless it is among the entries. */
  Marginal marginal(Column column) {
    Optional<Marginal> known = entry(column.name()).map(Entry::marginal);
    return known
        .filter(marginal -> marginal.variable().equals(column.variable()))
        .orElseGet(() -> column.marginal(samples.weights(), ess()));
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
