package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.relicmc.analysis.forecast.DefinedForecast;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.Corner;
import org.relicmc.data.ClosedForm;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;
import org.relicmc.support.Words;

/** The maximum and the Fisher matrix, as the terminal and the report show them. */
public final class FisherTables {
  /** The least effect of a term across the prior, as a fraction of the leading term's. */
  private static final double NOTABLE_TERM = 0.05;

  /** Enough for any value that was typed as a decimal, and not all of 2/3. */
  private static final int FIXED_DIGITS = 7;

  /** Among more parameters than a corner plot shows, a combination is cut to so many terms. */
  private static final int MOST_TERMS = 4;

  private static final List<String> COLUMNS =
      List.of(
          "estimate",
          "σ, no prior",
          "95% resolution",
          "conditional σ",
          "conditional 95%",
          "95% interval",
          "σ with Gaussian priors");

  private FisherTables() {}

  /**
   * The estimates with their errors and a forecast's intervals; defined quantities come last, and
   * those that fail are marked.
   */
  public static TextTable estimates(FisherResult fisher, Forecast forecast, List<String> failing) {
    UnaryOperator<String> mark = name -> failing.contains(name) ? FisherColumns.FAILS : "";
    TextTable table =
        new TextTable("parameter", COLUMNS.subList(0, fisher.hasGaussianPrior() ? 7 : 6));
    List<String> names = fisher.hypothesis().space().names();
    double[] withPriors = Matrices.sigmas(fisher.covarianceWithGaussianPriors());
    for (int a = 0; a < names.size(); a++) {
      double sigma = fisher.sigma()[a];
      String estimate =
          Numbers.measured(fisher.estimate()[a], sigma)
              + (fisher.fit().bounds().contains(names.get(a)) ? " (bound)" : "");
      double conditional = fisher.conditionalSigma()[a];
      add(
          table,
          names.get(a) + mark.apply(names.get(a)),
          estimate,
          sigma,
          conditional,
          forecast.interval(a),
          withPriors[a]);
    }
    Forecast defined = DefinedForecast.of(fisher);
    for (int k = 0; k < defined.centre().length; k++) {
      String name = defined.variables().get(k).name();
      String estimate = Numbers.measured(defined.linearCentre(k), defined.linearSigma(k));
      add(
          table,
          name + " (derived)" + mark.apply(name),
          estimate,
          defined.linearSigma(k),
          Double.NaN,
          defined.interval(k),
          Double.NaN);
    }
    return table;
  }

  private static void add(
      TextTable table,
      String name,
      String estimate,
      double sigma,
      double conditional,
      double[] ends,
      double withPriors) {
    double width = (ends[1] - ends[0]) / 4;
    List<String> cells =
        List.of(
            estimate,
            Numbers.significant(sigma, 3),
            Numbers.significant(FisherResult.RESOLUTION_SIGMAS * sigma, 3),
            Numbers.significant(conditional, 3),
            Numbers.significant(FisherResult.RESOLUTION_SIGMAS * conditional, 3),
            Double.isFinite(ends[0] + ends[1])
                ? ConstraintText.bracketed(ends[0], ends[1], width)
                : "-",
            Numbers.significant(withPriors, 3));
    table.add(name, cells.subList(0, table.header().size() - 1));
  }

  /**
   * Why the errors in the table of estimates differ from its intervals, or from those of a run's
   * first table.
   */
  public static List<String> errorNotes(FisherResult fisher, Forecast forecast) {
    List<String> lines = new ArrayList<>();
    List<String> logarithms = new ArrayList<>();
    for (int a = 0; a < forecast.variables().size(); a++) {
      if (forecast.variables().get(a).logarithmic() && Double.isFinite(forecast.centre()[a])) {
        logarithms.add(ResultTables.axisName(forecast.variables().get(a)));
      }
    }
    if (!logarithms.isEmpty()) {
      String axes = Words.list(logarithms);
      lines.add("As the prior is log-uniform, the interval is that of a Gaussian in " + axes + ".");
    }
    if (fisher.hasGaussianPrior()) {
      lines.add(
          "'σ with Gaussian priors' is taken at the maximum of the likelihood alone, with no new"
              + " fit.");
    }
    return lines;
  }

  /** What a reader of the estimates alone must know of the prior. */
  public static List<String> priorNotes(FisherResult fisher) {
    List<String> lines = errorNotes(fisher, fisher.forecast());
    if (fisher.peaked() && !fisher.fit().matrix().singular() && !fisher.priorLimited().isEmpty()) {
      lines.add(
          "The prior of %s matters, so the errors with no prior are not the posterior's; 'run' gives those."
              .formatted(Words.list(fisher.priorLimited())));
    }
    return lines;
  }

  public static TextTable combinations(FisherResult fisher) {
    TextTable table = new TextTable("combination", "σ", "σ of the prior", "under half of it");
    List<FisherMatrix.Combination> all = fisher.combinations();
    for (FisherMatrix.Combination c : all.stream().limit(Corner.MOST_COLUMNS).toList()) {
      table.add(
          formula(fisher, c),
          Numbers.significant(c.sigma(), 3),
          Numbers.significant(c.priorSigma(), 3),
          c.measured() ? "yes" : "no");
    }
    if (all.size() > Corner.MOST_COLUMNS) {
      table.add(all.size() - Corner.MOST_COLUMNS + " more, in summary.json", "", "", "");
    }
    return table;
  }

  /** One line for each closed-form estimate, and one for the parameters that are not free. */
  public static List<String> notes(FisherResult fisher) {
    List<String> lines = new ArrayList<>();
    for (ClosedForm form : fisher.closedForms()) {
      lines.add(
          "Closed form (%s): %s = %s ± %s; %s."
              .formatted(
                  form.method(),
                  fisher.hypothesis().space().names().get(0),
                  Numbers.significant(form.estimate(), 4),
                  Numbers.significant(form.sigma(), 4),
                  form.note()));
    }
    List<String> fixed = new ArrayList<>();
    fisher.hypothesis().fixed().byName().forEach((name, v) -> fixed.add(name + " = " + typed(v)));
    if (!fixed.isEmpty()) {
      lines.add("Fixed: " + String.join(", ", fixed) + ".");
    }
    return lines;
  }

  /** A fixed value as a user would type it. */
  private static String typed(double value) {
    String rounded = Numbers.significant(value, FIXED_DIGITS);
    return Numbers.exact(Double.isFinite(value) ? Double.parseDouble(rounded) : value);
  }

  /** The indices of the terms that matter in a combination, the leading one first. */
  static List<Integer> terms(FisherResult fisher, FisherMatrix.Combination combination) {
    List<FreeParameter> free = fisher.hypothesis().space().free();
    double[] spread = free.stream().mapToDouble(p -> p.priorSigma(p.logarithmic())).toArray();
    double[] effect =
        Vectors.of(free.size(), a -> Math.abs(combination.coefficients()[a]) * spread[a]);
    return IntStream.range(0, effect.length)
        .filter(a -> effect[a] >= NOTABLE_TERM * Vectors.max(effect))
        .boxed()
        .sorted(Comparator.comparingDouble(a -> -effect[a]))
        .toList();
  }

  /** A combination as a formula of the terms that matter, to two digits. */
  public static String formula(FisherResult fisher, FisherMatrix.Combination combination) {
    StringBuilder text = new StringBuilder();
    List<Integer> terms = terms(fisher, combination);
    boolean cut =
        combination.coefficients().length > Corner.MOST_COLUMNS && terms.size() > MOST_TERMS + 1;
    for (int a : cut ? terms.subList(0, MOST_TERMS) : terms) {
      double c = combination.coefficients()[a];
      text.append(text.isEmpty() ? (c < 0 ? "-" : "") : c < 0 ? " - " : " + ");
      text.append(Math.abs(c) == 1 ? "" : Numbers.significant(Math.abs(c), 2) + " ")
          .append(fisher.coordinateNames().get(a));
    }
    return text + (cut ? " + " + (terms.size() - MOST_TERMS) + " more terms" : "");
  }
}
