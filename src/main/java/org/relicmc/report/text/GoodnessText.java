package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.forecast.GoodnessOfFit;
import org.relicmc.analysis.forecast.Misfit;
import org.relicmc.analysis.forecast.PriorConflict;
import org.relicmc.data.DataSet;
import org.relicmc.inference.likelihood.ResidualSeries;
import org.relicmc.support.Numbers;
import org.relicmc.support.Words;

/** The sentences that say whether the model fits the data, and where it does not. */
public final class GoodnessText {
  /** An expected excess below this is rounding, or the tolerance of the search. */
  public static final double EXACT = 0.05;

  private GoodnessText() {}

  /** The goodness of fit in a line; empty for noise-free data that the model reproduces. */
  public static Optional<String> line(GoodnessOfFit goodness) {
    List<String> clauses = new ArrayList<>();
    if (!Double.isNaN(goodness.pValue())) {
      clauses.add(stated(goodness.pValue()));
    }
    if (goodness.expectedExcess() > EXACT) {
      clauses.add(expected(goodness));
    }
    goodness.untested().ifPresent(clauses::add);
    if (goodness.fails()) {
      clauses.add(0, "THE MODEL DOES NOT FIT");
    }
    return clauses.isEmpty()
        ? Optional.empty()
        : Optional.of("Goodness of fit: " + String.join("; ", clauses) + ".");
  }

  private static String stated(double pValue) {
    return pValue < 1e-300 ? "p < 1e-300" : "p = " + Numbers.significant(pValue, 2);
  }

  private static String expected(GoodnessOfFit goodness) {
    String excess =
        "the best fit misses the noise-free data by a chi-squared of "
            + Numbers.significant(goodness.expectedExcess(), 3);
    return Double.isNaN(goodness.expectedPValue())
        ? excess
        : excess
            + ", and with noise they would typically give "
            + stated(goodness.expectedPValue());
  }

  /** Why nothing should be quoted of a model that does not fit, as a clause. */
  static String objection(GoodnessOfFit goodness) {
    if (goodness.hidden()) {
      return "the model does not fit the truth, though data with noise would usually pass the test";
    }
    DoubleStream ofMisfits =
        goodness.misfits().stream().mapToDouble(misfit -> Math.abs(misfit.sigmas()));
    DoubleStream ofFactors =
        goodness.miscalibrations().stream().mapToDouble(found -> found.fit().sigmas());
    boolean offsets = goodness.misfits().stream().anyMatch(misfit -> Double.isNaN(misfit.ratio()));
    return (offsets
            ? "the data stray from the model, by "
            : "the data do not scatter as the model says, by ")
        + Numbers.fixed(DoubleStream.concat(ofMisfits, ofFactors).max().orElseThrow(), 0)
        + "σ";
  }

  /** A warning for each data set that the model does not fit, given any conflict with the prior. */
  static List<String> warnings(
      Experiment experiment, GoodnessOfFit goodness, Optional<PriorConflict> conflict) {
    List<String> warnings = new ArrayList<>();
    for (GoodnessOfFit.Miscalibration found : goodness.miscalibrations()) {
      warnings.add(
          "%sthe fit needs a calibration factor of %s, which is %s sigma from 1: these data contradict the signal, and the calibration error absorbs the difference"
              .formatted(
                  Warnings.which(experiment, found.dataSet()),
                  Numbers.significant(found.fit().factor(), 2),
                  Numbers.fixed(found.fit().sigmas(), 1)));
    }
    for (Misfit misfit : goodness.misfits()) {
      String evidence =
          GoodnessOfFit.noiseFree(experiment, misfit.dataSet())
              ? " (a chi-squared of "
                  + Numbers.significant(goodness.expectedExcess(), 3)
                  + " with no noise)"
              : goodness.pValue() < GoodnessOfFit.FALSE_ALARM
                  ? " (" + stated(goodness.pValue()) + ")"
                  : "";
      String cause = cause(experiment, misfit);
      if (conflict.isPresent()) {
        cause =
            "either the prior of "
                + Words.list(conflict.get().names())
                + " forces that on the fit, or "
                + cause;
      }
      warnings.add(
          "%sthe model does not fit%s: %s; %s"
              .formatted(
                  Warnings.which(experiment, misfit.dataSet()), evidence, finding(misfit), cause));
    }
    return warnings;
  }

  /** What strays, where, and how far. */
  private static String finding(Misfit misfit) {
    double size = Math.abs(misfit.sigmas());
    String sigmas = Numbers.fixed(size, size < 5 ? 1 : 0);
    String name = misfit.series().name();
    String where =
        (name.isEmpty() || name.equals("mean") || name.equals("variance") ? "" : " in " + name)
            + range(misfit);
    if (Double.isNaN(misfit.ratio())) {
      return "the data%s lie %s sigma %s the fit"
          .formatted(where, sigmas, misfit.sigmas() > 0 ? "above" : "below");
    }
    return "the data's scatter%s is %s times the fitted model's variance (%s sigma)"
        .formatted(
            where, Numbers.measured(misfit.ratio(), 10 * Math.abs(misfit.ratio() - 1)), sigmas);
  }

  /** The positions of a misfit, after a space; empty if it is everywhere. */
  private static String range(Misfit misfit) {
    boolean inHertz = misfit.series().axis() == ResidualSeries.Axis.FREQUENCY;
    DoubleFunction<String> text =
        position -> inHertz ? Numbers.significant(position, 3) : Numbers.fixed(position, 0);
    String low = text.apply(misfit.where().low());
    String high = text.apply(misfit.where().high());
    String noun =
        misfit.series().axis() == ResidualSeries.Axis.MULTIPOLE
            ? "multipole "
            : inHertz ? "" : "value ";
    String range =
        low.equals(high) ? " at " + noun + low : " between " + noun + low + " and " + high;
    return misfit.whole() ? "" : range + (inHertz ? " Hz" : "");
  }

  private static String cause(Experiment experiment, Misfit misfit) {
    DataSet set = experiment.dataSets().get(misfit.dataSet());
    if (misfit.inScatter() && set.stored().isPresent()) {
      return ofStatedErrors(misfit.ratio());
    } else if (misfit.series().kind() == ResidualSeries.Kind.ESTIMATE && !misfit.inScatter()) {
      return "the signal is not what the model assumes";
    }
    List<String> noise =
        set.survey().stream()
            .flatMapToInt(survey -> Arrays.stream(survey.instrument().noise().inputs()))
            .mapToObj(experiment.model().names()::get)
            .toList();
    return noise.isEmpty()
            || !Collections.disjoint(noise, experiment.space().names())
            || misfit.series().kind() != ResidualSeries.Kind.POWER
        ? "the noise or the signal is not what the model assumes"
        : "the signal is wrong or the fixed noise model is contradicted, and the fit can take wrong noise for a signal: give %s a prior"
            .formatted(Words.list(noise));
  }

  /** Why a file's estimates may scatter so many times as much as their variance. */
  private static String ofStatedErrors(double ratio) {
    if (ratio > 1) {
      return "the signal is not what the model assumes, or the file's sigma is %s times too small"
          .formatted(Numbers.significant(Math.sqrt(ratio), 2));
    }
    double factor = 1 / Math.sqrt(ratio);
    return "the file's sigma looks %s times too large, %s"
        .formatted(
            Numbers.significant(factor, 2),
            Math.abs(factor - 2) < 0.35
                ? "as a column of 2 sigma or of 95% errors would be"
                : "unless its data have no noise");
  }
}
