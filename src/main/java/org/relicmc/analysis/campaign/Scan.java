package org.relicmc.analysis.campaign;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.analysis.forecast.Bias;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.GoodnessOfFit;
import org.relicmc.analysis.posterior.Comparison;
import org.relicmc.analysis.posterior.DerivedQuantities;
import org.relicmc.analysis.posterior.GaussianCheck;
import org.relicmc.analysis.posterior.MeasuredCombinations;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.prior.Values;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Workers;

/** A campaign over a grid of injections, which compares the Fisher and sampled σ at each point. */
public record Scan(Experiment experiment, ParameterGrid points) implements Campaign {
  private static final String BIAS = "_bias";
  private static final String BIAS_SIGMAS = "_bias_sigmas";

  @Override
  public int size() {
    return points.size();
  }

  public List<ParameterGrid.Axis> axes() {
    return points.axes();
  }

  @Override
  public Truth truth(int index) {
    return points.at(index, experiment.truth());
  }

  /** The start of a free parameter's column names: ln_r when σ is that of ln r. */
  public static String stem(Variable variable) {
    return (variable.logarithmic() ? "ln_" : "") + variable.name();
  }

  @Override
  public List<String> resultColumns() {
    List<String> columns = new ArrayList<>(points.names());
    columns.addAll(List.of("snr", "likelihood_error"));
    for (Variable variable : experiment.hypothesis().variables()) {
      Stream.of("_fisher_sigma", "_sampled_sigma", "_ratio", "_ratio_error")
          .forEach(suffix -> columns.add(stem(variable) + suffix));
    }
    columns.addAll(List.of("verdict", "reasons"));
    biased()
        .forEach(
            variable ->
                columns.addAll(List.of(stem(variable) + BIAS, stem(variable) + BIAS_SIGMAS)));
    return columns;
  }

  /**
   * The free parameters whose bias it maps: those with a true value, where the truth is another
   * model or the grid moves what the prior fixes.
   */
  public List<Variable> biased() {
    boolean movesPinned = !Collections.disjoint(points.names(), experiment.hypothesis().pinned());
    return experiment.separateTruth() || movesPinned ? withTrueValue() : List.of();
  }

  @Override
  public void fill(int index, Row row) {
    Values.of(points.names(), points.point(index)).byName().forEach(row::put);
    Experiment moved = experiment.injecting(truth(index));
    row.put("snr", moved.snr(moved.truth()).whole());
    ObservedExperiment observed =
        new ObservedExperiment(moved.with(moved.seed().child("scan").child(index)));
    PosteriorRun.Result result = PosteriorRun.inCampaign(observed, new DerivedQuantities(observed));
    row.put("likelihood_error", result.error());
    SampleSet samples = SampleSet.of(observed.experiment().hypothesis(), result);
    FisherResult fisher = FisherResult.of(observed, result.chains());
    MeasuredCombinations measured =
        MeasuredCombinations.of(observed.experiment(), result, samples, fisher);
    Comparison comparison = Comparison.of(samples, fisher, measured, Workers.ONE);
    FisherResult withPriors =
        moved.misspecified() || !biased().isEmpty()
            ? fisher.countingGaussianPriors(observed, observed.pilot().best())
            : fisher;
    if (moved.misspecified()) {
      comparison = comparison.given(GoodnessOfFit.of(observed, withPriors));
    }
    for (GaussianCheck.Width width : comparison.direct().parameters()) {
      String stem = stem(width.variable());
      row.put(stem + "_fisher_sigma", width.forecastSigma())
          .put(stem + "_sampled_sigma", width.sampledSigma());
      row.put(stem + "_ratio", width.sigmaRatio().value())
          .put(stem + "_ratio_error", width.sigmaRatio().error());
    }
    row.put("verdict", comparison.verdict())
        .put("reasons", String.join(" ", comparison.reasonKeys()));
    if (!biased().isEmpty()) {
      for (Bias.Shift one : Bias.of(observed.experiment(), withPriors).shifts()) {
        row.put(stem(one.variable()) + BIAS, one.shift())
            .put(stem(one.variable()) + BIAS_SIGMAS, one.sigmas());
      }
    }
    row.judged(result.chains());
  }

  /**
   * What a map shows, for every point of the grid in order; NaN where a row is missing or failed.
   *
   * @param snr of the background
   * @param ratios of each free parameter
   * @param agrees 1 or 0
   * @param biases in σ, of each parameter that is {@link #biased}
   */
  public record Grid(
      int points,
      int failed,
      double[] snr,
      List<double[]> ratios,
      double[] agrees,
      List<double[]> biases) {}

  public Grid gather(Iterator<Row> rows) {
    List<Variable> variables = experiment.hypothesis().variables();
    double[] snr = Vectors.filled(size(), Double.NaN);
    double[] agrees = snr.clone();
    List<double[]> ratios = variables.stream().map(variable -> snr.clone()).toList();
    List<Variable> biased = biased();
    List<double[]> biases = biased.stream().map(variable -> snr.clone()).toList();
    int points = 0;
    int failed = 0;
    for (; rows.hasNext(); points++) {
      Row row = rows.next();
      int index = (int) row.number("index");
      snr[index] = row.number(experiment.separatesBackground() ? BACKGROUND_SNR : "snr");
      // The bias is that of the maximum, which needs no converged chain.
      for (int a = 0; a < biased.size(); a++) {
        biases.get(a)[index] = row.number(stem(biased.get(a)) + BIAS_SIGMAS);
      }
      if (!row.ok()) {
        failed++;
        continue;
      }
      agrees[index] = row.text("verdict").equals("agrees") ? 1 : 0;
      for (int a = 0; a < variables.size(); a++) {
        ratios.get(a)[index] = row.number(stem(variables.get(a)) + "_ratio");
      }
    }
    return new Grid(points, failed, snr, ratios, agrees, biases);
  }
}
