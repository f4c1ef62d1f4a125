package org.relicmc.report.text;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relicmc.analysis.finished.BayesFactor;
import org.relicmc.analysis.finished.FinishedRun;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.io.text.Labels;
import org.relicmc.io.text.Latex;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.Numbers;

/** The tables of finished runs, for a paper. */
public final class FinishedTables {
  private static final String NONE = "---";

  private FinishedTables() {}

  private static String math(String latex) {
    return "$" + latex + "$";
  }

  /** One run's constraints, with its injection and Fisher forecast where it has them. */
  public static String latex(FinishedRun run, List<Variable> variables) {
    boolean injected = variables.stream().anyMatch(variable -> run.truth().has(variable.name()));
    List<String> header =
        Stream.of(
                "Parameter",
                injected ? "Injected" : "",
                "68\\%",
                "95\\%",
                run.forecast().isPresent() ? "Fisher" : "")
            .filter(cell -> !cell.isEmpty())
            .toList();
    return ConstraintText.tabular(
        "Medians with equal-tailed intervals, or a one-sided 95% limit at a bound. Fisher has no"
            + " prior, and is at 1 sigma.",
        header,
        variables.stream()
            .map(
                variable -> {
                  Double truth = run.truth().byName().get(variable.name());
                  return Stream.of(
                          Stream.of(math(Labels.ascii(variable.label()))),
                          Stream.of(
                                  truth == null
                                      ? NONE
                                      : math(ConstraintText.power(Numbers.brief(truth))))
                              .filter(unused -> injected),
                          ConstraintText.cells(
                              run.summary().entry(variable.name()).orElseThrow().marginal())
                              .stream(),
                          run.forecast().stream()
                              .map(forecast -> fisher(forecast, variable.name())))
                      .flatMap(Function.identity())
                      .toList();
                }),
        run.converged()
            ? List.of()
            : List.of("\\multicolumn{" + header.size() + "}{c}{The chains have not converged}"));
  }

  /** An error that is wide in the logarithm is given there. */
  private static String fisher(Forecast forecast, String name) {
    int k = forecast.drawable(name);
    if (k < 0 || forecast.sigma(k) == 0) {
      return NONE;
    } else if (forecast.variables().get(k).logarithmic() && forecast.sigma(k) > Forecast.SKEWED) {
      return math(
          "10^{"
              + ConstraintText.interval(
                  forecast.centre()[k] / Math.log(10),
                  forecast.sigma(k) / Math.log(10),
                  forecast.sigma(k) / Math.log(10),
                  0)
              + "}");
    }
    double sigma = forecast.ownSigma(k);
    return math(ConstraintText.interval(forecast.ownCentre(k), sigma, sigma, 0));
  }

  private static Optional<Marginal> marginal(FinishedRun run, String name) {
    return run.summary().entry(name).map(Summary.Entry::marginal);
  }

  /** Several runs side by side, with the Bayes factors that have a meaning. */
  public static String latex(
      List<FinishedRun> runs, List<Variable> variables, List<BayesFactor> factors) {
    List<String> header =
        Stream.concat(
                Stream.of("Parameter"),
                runs.stream()
                    .map(
                        run ->
                            math(
                                Labels.ascii(
                                    Latex.ofMixed(
                                        run.label()
                                            + (run.converged() ? "" : " (not converged)"))))))
            .toList();
    return ConstraintText.tabular(
        "Medians with equal-tailed 68% intervals, or a one-sided 95% limit at a bound.",
        header,
        variables.stream()
            .map(
                variable ->
                    Stream.concat(
                            Stream.of(math(Labels.ascii(variable.label()))),
                            runs.stream()
                                .map(
                                    run ->
                                        marginal(run, variable.name())
                                            .map(
                                                own ->
                                                    math(
                                                        ConstraintText.latex(own)
                                                            .replaceFirst("^= ", "")))
                                            .orElse(NONE)))
                        .toList()),
        factors.stream()
            .filter(factor -> factor.value().isPresent())
            .map(BayesFactor::against)
            .distinct()
            .map(
                base ->
                    "$\\ln B$ against "
                        + math(Labels.ascii(Latex.ofMixed(base.label())))
                        + runs.stream()
                            .map(
                                run ->
                                    " & "
                                        + factors.stream()
                                            .filter(
                                                factor ->
                                                    factor.run().equals(run)
                                                        && factor.against().equals(base))
                                            .flatMap(factor -> factor.value().stream())
                                            .map(value -> math(measured(value, " \\pm ")))
                                            .findFirst()
                                            .orElse(run.equals(base) ? "$0$" : NONE))
                            .collect(Collectors.joining()))
            .toList());
  }

  private static String measured(Evidence value, String plusMinus) {
    int decimals = value.error() < 0.02 ? 3 : 2;
    return Numbers.fixed(value.logValue(), decimals)
        + plusMinus
        + Numbers.fixed(value.error(), decimals);
  }

  /** The 95% statement of each run. */
  public static TextTable plain(List<FinishedRun> runs, List<Variable> variables) {
    return new TextTable(
        Stream.concat(Stream.of("95%"), runs.stream().map(run -> TextFile.printable(run.label())))
            .toList(),
        variables.stream()
            .map(
                variable ->
                    Stream.concat(
                            Stream.of(TextFile.printable(variable.name())),
                            runs.stream()
                                .map(
                                    run ->
                                        marginal(run, variable.name())
                                            .map(ConstraintText::plain)
                                            .orElse("-")))
                        .toList())
            .toList());
  }

  public static String sentence(BayesFactor factor) {
    String pair = factor.run().label() + " against " + factor.against().label();
    return factor
        .value()
        .map(
            value ->
                "The ln Bayes factor of %s is %s, on the same data; it depends on both priors."
                    .formatted(pair, measured(value, " ± ")))
        .orElse("There is no Bayes factor of %s: %s.".formatted(pair, reason(factor)));
  }

  /** Why there is no Bayes factor; empty if there is one. */
  public static String reason(BayesFactor factor) {
    return switch (factor.obstacle()) {
      case NONE -> "";
      case NO_EVIDENCE -> "only a run of relicmc has an evidence";
      case OTHER_DATA -> "their data differ, so their evidences cannot be compared";
      case UNKNOWN_DATA -> "nothing shows that their data are the same";
      case NOT_CONVERGED -> "a run has not converged";
    };
  }
}
