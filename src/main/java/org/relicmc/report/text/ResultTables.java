package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.campaign.Scan;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.GaussianCheck;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.data.Observation;
import org.relicmc.inference.density.Density2D;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.diagnostics.Diagnosis;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.support.Numbers;

/** The tables that the terminal and the report share. */
public final class ResultTables {
  private ResultTables() {}

  /** The name of a variable's axis coordinate. */
  static String axisName(Variable variable) {
    return (variable.logarithmic() ? "ln " : "") + variable.name();
  }

  static String withError(GaussianCheck.Measurement measurement) {
    if (Double.isNaN(measurement.value())) {
      return "-";
    }
    double error = measurement.error();
    int decimals =
        error > 0 && Double.isFinite(error) ? Math.max(2, Math.min(8, -Numbers.decade(error))) : 3;
    return Numbers.fixed(measurement.value(), decimals) + " ± " + Numbers.fixed(error, decimals);
  }

  private static String plusMinus(double value, double sigma) {
    return Double.isNaN(sigma)
        ? "-"
        : Numbers.measured(value, sigma) + " ± " + Numbers.significant(sigma, 3);
  }

  /** The sampled constraints, beside the Fisher estimate when there is one. */
  public static TextTable constraints(Summary summary, @Nullable Posterior run) {
    List<String> header = new ArrayList<>(List.of("parameter", "mean ± sd", "95%", "ESS", "R-hat"));
    if (run != null) {
      header.add(3, "Fisher");
    }
    TextTable table = new TextTable(header, new ArrayList<>());
    for (Summary.Entry entry : summary.entries()) {
      Marginal marginal = entry.marginal();
      List<String> row =
          new ArrayList<>(
              List.of(
                  entry.name() + (entry.column().derived() ? "*" : ""),
                  plusMinus(marginal.mean(), marginal.sd()),
                  ConstraintText.plain(marginal),
                  Numbers.fixed(entry.diagnosis().ess(), 0),
                  Numbers.fixed(entry.diagnosis().rhat(), 3)));
      if (run != null) {
        int a = run.experiment().space().names().indexOf(entry.name());
        row.add(
            3, a < 0 ? inBand(run.measured().forecast(), entry.name()) : estimate(run.fisher(), a));
      }
      table.rows().add(row);
    }
    return table;
  }

  private static String inBand(Forecast forecast, String name) {
    int k = forecast.drawable(name);
    Forecast linear = forecast.linear();
    return k < 0 ? "" : plusMinus(linear.centre()[k], linear.sigma(k));
  }

  private static String estimate(FisherResult fisher, int a) {
    return !fisher.converged()
        ? "no maximum"
        : Double.isNaN(fisher.sigma()[a])
            ? "not measured"
            : plusMinus(fisher.estimate()[a], fisher.sigma()[a]);
  }

  public static TextTable fisher(FisherResult fisher) {
    TextTable table =
        new TextTable(
            "parameter", "estimate", "σ", "95% resolution", "conditional σ", "conditional 95%");
    List<String> names = fisher.model().space().names();
    for (int a = 0; a < names.size(); a++) {
      double sigma = fisher.sigma()[a];
      double conditional = fisher.conditionalSigma()[a];
      table.add(
          names.get(a),
          Numbers.measured(fisher.estimate()[a], sigma),
          Numbers.significant(sigma, 3),
          Numbers.significant(FisherResult.RESOLUTION_SIGMAS * sigma, 3),
          Numbers.significant(conditional, 3),
          Numbers.significant(FisherResult.RESOLUTION_SIGMAS * conditional, 3));
    }
    return table;
  }

  public static TextTable combinations(FisherResult fisher) {
    TextTable table = new TextTable("combination", "σ", "σ of the prior", "measured");
    for (FisherMatrix.Combination c : fisher.combinations()) {
      table.add(
          formula(fisher, c),
          Numbers.significant(c.sigma(), 3),
          Numbers.significant(c.priorSigma(), 3),
          c.measured() ? "yes" : "no");
    }
    return table;
  }

  public static TextTable correlations(List<String> names, double[][] correlation) {
    TextTable table =
        new TextTable(
            Stream.concat(Stream.of("correlation"), names.stream()).toList(), new ArrayList<>());
    for (int a = 0; a < names.size(); a++) {
      Stream<String> cells = Arrays.stream(correlation[a]).mapToObj(rho -> Numbers.fixed(rho, 6));
      table.rows().add(Stream.concat(Stream.of(names.get(a)), cells).toList());
    }
    return table;
  }

  public static TextTable check(GaussianCheck check) {
    TextTable table = new TextTable("statistic", "sampled", "Fisher");
    for (GaussianCheck.Width one : check.parameters()) {
      String name = axisName(one.variable());
      table.add(
          "σ of " + name,
          Numbers.significant(one.sampledSigma(), 3),
          Numbers.significant(one.forecastSigma(), 3));
      table.add("σ of " + name + " over Fisher's", withError(one.sigmaRatio()), "1");
      table.add("shift of " + name + " in Fisher σ", withError(one.shift()), "0");
    }
    for (GaussianCheck.Correlation pair : check.pairs()) {
      String name = "correlation of " + pair.first() + " and " + pair.second();
      table.add(name, withError(pair.sampled()), Numbers.fixed(pair.forecast(), 6));
    }
    for (int k = 0; k < Density2D.MASSES.size(); k++) {
      table.add(
          "share inside the Fisher ellipsoid",
          withError(check.inside().get(k)),
          Numbers.exact(Density2D.MASSES.get(k)));
    }
    return table;
  }

  public static TextTable diagnostics(Summary summary) {
    TextTable table =
        new TextTable(
            "parameter", "R-hat", "bulk ESS", "tail ESS", "τ in steps", "error of the mean");
    for (Summary.Entry entry : summary.entries()) {
      Diagnosis diagnosis = entry.diagnosis();
      table.add(
          entry.name(),
          Numbers.fixed(diagnosis.rhat(), 4),
          Numbers.fixed(diagnosis.essBulk(), 0),
          Numbers.fixed(diagnosis.essTail(), 0),
          Numbers.fixed(diagnosis.tau() * summary.samples().thin(), 1),
          Numbers.significant(entry.mcseMean(), 2));
    }
    return table;
  }

  /** How many points of a scan are detectable, and at how many the forecast is right. */
  public static TextTable scan(Scan scan, Scan.Grid grid) {
    TextTable table = new TextTable("points where", "all", "detectable", "not detectable");
    double threshold = Detectability.defaultThreshold();
    BiConsumer<String, IntPredicate> add =
        (name, holds) -> {
          int[] all = IntStream.range(0, scan.size()).filter(holds).toArray();
          long loud = Arrays.stream(all).filter(i -> grid.snr()[i] >= threshold).count();
          table.add(name, "" + all.length, "" + loud, "" + (all.length - loud));
        };
    add.accept("a run was made", i -> true);
    List<Variable> variables = scan.experiment().model().variables();
    for (int a = 0; a < variables.size(); a++) {
      double[] ratios = grid.ratios().get(a);
      add.accept(
          "Fisher σ of " + axisName(variables.get(a)) + " is right to 10%",
          i -> Math.abs(ratios[i] - 1) <= 0.1);
    }
    add.accept("the verdict is agrees", i -> grid.agrees()[i] == 1);
    return table;
  }

  /** One line for each closed-form estimate, and one for the parameters that are not free. */
  public static List<String> fisherNotes(FisherResult fisher) {
    List<String> lines = new ArrayList<>();
    for (Observation.ClosedForm form : fisher.closedForms()) {
      lines.add(
          "Closed form (%s): %s = %s ± %s; %s."
              .formatted(
                  form.method(),
                  fisher.model().space().names().get(0),
                  Numbers.significant(form.estimate(), 4),
                  Numbers.significant(form.sigma(), 4),
                  form.note()));
    }
    Map<String, Double> fixed = fisher.model().fixed();
    if (!fixed.isEmpty()) {
      lines.add(
          fixed.entrySet().stream()
              .map(entry -> entry.getKey() + " = " + Numbers.exact(entry.getValue()))
              .collect(Collectors.joining(", ", "Fixed: ", ".")));
    }
    return lines;
  }

  /** The SNR and the Bayes factor in a line. */
  public static String detection(Posterior posterior) {
    Evidence bayes = posterior.evidence().bayesFactor();
    return "SNR %s%s%s."
        .formatted(
            Numbers.brief(posterior.snr()),
            posterior.experiment().injected() ? " at the injection" : " at the best fit",
            Double.isNaN(bayes.logValue())
                ? ""
                : "; ln Bayes factor against no signal "
                    + Numbers.fixed(bayes.logValue(), 3)
                    + " ± "
                    + Numbers.fixed(bayes.error(), 3));
  }

  /** A combination as a formula, less the terms that change it by under σ/10 across their prior. */
  public static String formula(FisherResult fisher, FisherMatrix.Combination combination) {
    StringBuilder text = new StringBuilder();
    List<String> names = fisher.coordinateNames();
    for (int a = 0; a < names.size(); a++) {
      double c = combination.coefficients()[a];
      FreeParameter parameter = fisher.model().space().free().get(a);
      if (c == 1
          || Math.abs(c) * parameter.priorSigma(parameter.logarithmic())
              > combination.sigma() / 10) {
        text.append(text.isEmpty() ? (c < 0 ? "-" : "") : c < 0 ? " - " : " + ");
        text.append(Math.abs(c) == 1 ? "" : Numbers.significant(Math.abs(c), 6) + " ")
            .append(names.get(a));
      }
    }
    return text.toString();
  }
}
