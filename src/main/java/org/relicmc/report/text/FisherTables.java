package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.forecast.DefinedForecast;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.data.ClosedForm;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;
import org.relicmc.support.Words;

/** The maximum and the Fisher matrix, as the terminal and the report show them. */
public final class FisherTables {
  /** A term matters if across the prior it moves a combination by this share of the leading one. */
  private static final double NOTABLE_TERM = 0.05;

  /** Enough for any value that was typed as a decimal, and not all of 2/3. */
  private static final int FIXED_DIGITS = 7;

  private FisherTables() {}

  /**
   * The estimates and their errors, and then those of the defined quantities.
   *
   * @param forecast gives the intervals
   */
  public static TextTable estimates(FisherResult fisher, Forecast forecast) {
    List<String> header =
        new ArrayList<>(
            List.of(
                "parameter",
                "estimate",
                "σ, no prior",
                "95% resolution",
                "conditional σ",
                "conditional 95%",
                "95% interval"));
    if (fisher.hasGaussianPrior()) {
      header.add("σ with Gaussian priors");
    }
    TextTable table = new TextTable(header, new ArrayList<>());
    List<String> names = fisher.hypothesis().space().names();
    double[] withPriors = Matrices.sigmas(fisher.covarianceWithGaussianPriors());
    for (int a = 0; a < names.size(); a++) {
      double sigma = fisher.sigma()[a];
      String estimate =
          Numbers.measured(fisher.estimate()[a], sigma)
              + (fisher.fit().bounds().contains(names.get(a)) ? " (bound)" : "");
      table
          .rows()
          .add(
              row(
                      names.get(a),
                      estimate,
                      sigma,
                      fisher.conditionalSigma()[a],
                      forecast.interval(a),
                      withPriors[a])
                  .limit(header.size())
                  .toList());
    }
    Forecast defined = DefinedForecast.of(fisher);
    for (int k = 0; k < defined.centre().length; k++) {
      table
          .rows()
          .add(
              row(
                      defined.variables().get(k).name() + " (derived)",
                      Numbers.measured(defined.ownCentre(k), defined.ownSigma(k)),
                      defined.ownSigma(k),
                      Double.NaN,
                      defined.interval(k),
                      Double.NaN)
                  .limit(header.size())
                  .toList());
    }
    return table;
  }

  private static Stream<String> row(
      String name,
      String estimate,
      double sigma,
      double conditional,
      double[] ends,
      double withPriors) {
    double width = (ends[1] - ends[0]) / 4;
    return Stream.of(
        name,
        estimate,
        Numbers.significant(sigma, 3),
        Numbers.significant(FisherResult.RESOLUTION_SIGMAS * sigma, 3),
        Numbers.significant(conditional, 3),
        Numbers.significant(FisherResult.RESOLUTION_SIGMAS * conditional, 3),
        Double.isFinite(ends[0] + ends[1])
            ? "[%s, %s]"
                .formatted(Numbers.measured(ends[0], width), Numbers.measured(ends[1], width))
            : "-",
        Numbers.significant(withPriors, 3));
  }

  /** What a reader of the estimates alone must know of the prior. */
  public static List<String> priorNotes(FisherResult fisher) {
    List<String> lines = new ArrayList<>();
    Forecast forecast = fisher.forecast();
    List<String> logarithms =
        IntStream.range(0, forecast.variables().size())
            .filter(
                a ->
                    forecast.variables().get(a).logarithmic()
                        && Double.isFinite(forecast.centre()[a]))
            .mapToObj(a -> ResultTables.axisName(forecast.variables().get(a)))
            .toList();
    if (!logarithms.isEmpty()) {
      lines.add(
          "As the prior is log-uniform, the interval is that of a Gaussian in "
              + Words.list(logarithms)
              + ".");
    }
    if (fisher.peaked() && !fisher.fit().matrix().singular() && !fisher.priorLimited().isEmpty()) {
      lines.add(
          "The prior of %s matters, so the errors with no prior are not the posterior's; 'run' gives those."
              .formatted(Words.list(fisher.priorLimited())));
    }
    return lines;
  }

  public static TextTable combinations(FisherResult fisher) {
    TextTable table = new TextTable("combination", "σ", "σ of the prior", "under half of it");
    for (FisherMatrix.Combination c : fisher.combinations()) {
      table.add(
          formula(fisher, c),
          Numbers.significant(c.sigma(), 3),
          Numbers.significant(c.priorSigma(), 3),
          c.measured() ? "yes" : "no");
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
    Map<String, Double> fixed = fisher.hypothesis().fixed().byName();
    if (!fixed.isEmpty()) {
      lines.add(
          fixed.entrySet().stream()
              .map(
                  entry ->
                      entry.getKey()
                          + " = "
                          + Numbers.exact(
                              Double.isFinite(entry.getValue())
                                  ? Double.parseDouble(
                                      Numbers.significant(entry.getValue(), FIXED_DIGITS))
                                  : entry.getValue()))
              .collect(Collectors.joining(", ", "Fixed: ", ".")));
    }
    return lines;
  }

  /** The places of the terms that matter in a combination, the leading one first. */
  static List<Integer> terms(FisherResult fisher, FisherMatrix.Combination combination) {
    List<FreeParameter> free = fisher.hypothesis().space().free();
    double[] effect =
        Vectors.of(
            free.size(),
            a ->
                Math.abs(combination.coefficients()[a])
                    * free.get(a).priorSigma(free.get(a).logarithmic()));
    return IntStream.range(0, effect.length)
        .filter(a -> effect[a] >= NOTABLE_TERM * Vectors.max(effect))
        .boxed()
        .sorted(Comparator.comparingDouble(a -> -effect[a]))
        .toList();
  }

  /** A combination as a formula of those terms, to two digits. */
  public static String formula(FisherResult fisher, FisherMatrix.Combination combination) {
    StringBuilder text = new StringBuilder();
    for (int a : terms(fisher, combination)) {
      double c = combination.coefficients()[a];
      text.append(text.isEmpty() ? (c < 0 ? "-" : "") : c < 0 ? " - " : " + ");
      text.append(Math.abs(c) == 1 ? "" : Numbers.significant(Math.abs(c), 2) + " ")
          .append(fisher.coordinateNames().get(a));
    }
    return text.toString();
  }
}
