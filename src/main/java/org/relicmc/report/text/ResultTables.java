package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.campaign.Scan;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.analysis.posterior.Corner;
import org.relicmc.analysis.posterior.GaussianCheck;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.inference.density.Density2D;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.diagnostics.Diagnosis;
import org.relicmc.support.Numbers;

/** The tables that the terminal and the report share. */
public final class ResultTables {

  private static final int MOST_PAIRS = 20;

  private ResultTables() {}

  /** The name of a variable's axis coordinate. */
  static String axisName(Variable variable) {
    return (variable.logarithmic() ? "ln " : "") + variable.name();
  }

  static String withError(GaussianCheck.Estimate measurement) {
    if (Double.isNaN(measurement.value())) {
      return "-";
    }
    double error = measurement.error();
    if (!(error > 0 && Double.isFinite(error))) {
      return Numbers.fixed(measurement.value(), 3);
    }
    int decimals = Math.max(2, Math.min(8, -Numbers.decade(error)));
    return Numbers.fixed(measurement.value(), decimals) + " ± " + Numbers.fixed(error, decimals);
  }

  /** A value with its error. One that is too small to reach the error's last digit is 0. */
  static String plusMinus(double value, double sigma) {
    if (Double.isNaN(sigma)) {
      return "-";
    }
    boolean negligible = Double.isFinite(sigma) && Math.abs(value) < 5e-4 * sigma;
    return (negligible ? "0" : Numbers.measured(value, sigma))
        + " ± "
        + Numbers.significant(sigma, 3);
  }

  /** The sampled constraints, beside the Fisher estimate when there is one. */
  public static TextTable constraints(Summary summary, @Nullable Posterior run) {
    List<String> header = new ArrayList<>(List.of("parameter", "mean ± sd", "95%", "ESS", "R-hat"));
    Map<String, UnaryOperator<String>> fisher = run == null ? Map.of() : FisherColumns.of(run);
    header.addAll(3, fisher.keySet());
    TextTable table = new TextTable(header, new ArrayList<>());
    for (Summary.Entry entry : summary.entries()) {
      Marginal marginal = entry.marginal();
      List<String> row = new ArrayList<>();
      row.add(plusMinus(marginal.mean(), marginal.sd()));
      row.add(ConstraintText.plain(marginal));
      fisher.values().forEach(cell -> row.add(cell.apply(entry.name())));
      row.add(Numbers.fixed(entry.diagnosis().ess(), 0));
      row.add(Numbers.fixed(entry.diagnosis().rhat(), 3));
      table.add(entry.name() + (entry.column().derived() ? "*" : ""), row);
    }
    return table;
  }

  /** The matrix; or for more parameters than a corner plot shows, its strongest pairs. */
  public static TextTable correlations(List<String> names, double[][] correlation) {
    if (names.size() > Corner.MOST_COLUMNS) {
      return strongest(names, correlation);
    }
    TextTable table = new TextTable("correlation", names);
    for (int a = 0; a < names.size(); a++) {
      Stream<String> cells = Arrays.stream(correlation[a]).mapToObj(rho -> Numbers.fixed(rho, 6));
      table.add(names.get(a), cells.toList());
    }
    return table;
  }

  private static TextTable strongest(List<String> names, double[][] correlation) {
    int d = names.size();
    IntToDoubleFunction rho = pair -> correlation[pair / d][pair % d];
    TextTable table = new TextTable("strongest pairs; summary.json has all", "correlation");
    IntStream.range(0, d * d)
        .filter(pair -> pair / d < pair % d && !Double.isNaN(rho.applyAsDouble(pair)))
        .boxed()
        .sorted(Comparator.comparingDouble(pair -> -Math.abs(rho.applyAsDouble(pair))))
        .limit(MOST_PAIRS)
        .forEach(
            pair ->
                table.add(
                    names.get(pair / d) + " and " + names.get(pair % d),
                    Numbers.fixed(rho.applyAsDouble(pair), 6)));
    if (table.rows().isEmpty()) {
      table.add("none is known", "-");
    }
    return table;
  }

  public static TextTable check(GaussianCheck check) {
    TextTable table = new TextTable("statistic", "sampled", "Fisher");
    for (GaussianCheck.Width width : check.parameters()) {
      String name = axisName(width.variable());
      String sampled = Numbers.significant(width.sampledSigma(), 3);
      table.add("σ of " + name, sampled, Numbers.significant(width.forecastSigma(), 3));
      table.add("σ of " + name + " over Fisher's", withError(width.sigmaRatio()), "1");
      table.add("shift of " + name + " in Fisher σ", withError(width.shift()), "0");
    }
    List<GaussianCheck.Correlation> pairs = check.pairs();
    if (check.parameters().size() > Corner.MOST_COLUMNS) {
      pairs =
          pairs.stream()
              .sorted(
                  Comparator.comparingDouble(
                      pair -> -Math.abs(pair.sampled().value() - pair.forecast())))
              .limit(MOST_PAIRS)
              .toList();
      table.add(
          "the " + MOST_PAIRS + " correlations that differ most; summary.json has all", "", "");
    }
    for (GaussianCheck.Correlation pair : pairs) {
      String name = "correlation of " + pair.first() + " and " + pair.second();
      table.add(name, withError(pair.sampled()), Numbers.fixed(pair.forecast(), 6));
    }
    for (int k = 0; k < Density2D.MASSES.size(); k++) {
      String mass = Numbers.exact(Density2D.MASSES.get(k));
      table.add("share inside the Fisher ellipsoid", withError(check.inside().get(k)), mass);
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
    String detectable =
        scan.experiment().separatesBackground() ? "background detectable" : "detectable";
    TextTable table = new TextTable("points where", "all", detectable, "not detectable");
    double threshold = Detectability.defaultThreshold();
    BiConsumer<String, IntPredicate> add =
        (name, holds) -> {
          int[] all = IntStream.range(0, scan.size()).filter(holds).toArray();
          long loud = Arrays.stream(all).filter(i -> grid.snr()[i] >= threshold).count();
          table.add(name, "" + all.length, "" + loud, "" + (all.length - loud));
        };
    add.accept("a run was made", i -> true);
    List<Variable> variables = scan.experiment().hypothesis().variables();
    for (int a = 0; a < variables.size(); a++) {
      double[] ratios = grid.ratios().get(a);
      String name = axisName(variables.get(a));
      add.accept("Fisher σ of " + name + " is right to 10%", i -> Math.abs(ratios[i] - 1) <= 0.1);
    }
    List<Variable> biased = scan.biased();
    for (int a = 0; a < biased.size(); a++) {
      double[] sigmas = grid.biases().get(a);
      add.accept(
          "the bias of " + axisName(biased.get(a)) + " is within 1σ",
          i -> Math.abs(sigmas[i]) <= 1);
    }
    add.accept("the verdict is agrees", i -> grid.agrees()[i] == 1);
    return table;
  }
}
