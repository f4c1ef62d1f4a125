package org.relicmc.report.text;

import static org.relicmc.report.text.ConstraintText.math;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
    TextTable table = new TextTable(header, new ArrayList<>());
    for (Variable variable : variables) {
      List<String> cells = new ArrayList<>();
      if (injected) {
        Double truth = run.truth().byName().get(variable.name());
        cells.add(truth == null ? NONE : math(ConstraintText.power(Numbers.brief(truth))));
      }
      cells.addAll(ConstraintText.cells(marginal(run, variable).orElseThrow()));
      run.forecast().ifPresent(forecast -> cells.add(fisher(forecast, variable.name())));
      table.add(math(Labels.ascii(variable.label())), cells);
    }
    return table.latex(
        "Medians with equal-tailed intervals, or a one-sided 95% limit at a bound. Fisher has no"
            + " prior, and is at 1 sigma.",
        ConstraintText.caution(run.converged(), header.size()));
  }

  /** An error that is wide in the logarithm is given there. */
  private static String fisher(Forecast forecast, String name) {
    int k = forecast.drawable(name);
    if (k < 0 || forecast.sigma(k) == 0) {
      return NONE;
    } else if (forecast.variables().get(k).logarithmic() && forecast.sigma(k) > Forecast.SKEWED) {
      double decades = forecast.sigma(k) / Math.log(10);
      double centre = forecast.centre()[k] / Math.log(10);
      return math("10^{" + ConstraintText.interval(centre, decades, decades, 0) + "}");
    }
    double sigma = forecast.linearSigma(k);
    return math(ConstraintText.interval(forecast.linearCentre(k), sigma, sigma, 0));
  }

  private static Optional<Marginal> marginal(FinishedRun run, Variable variable) {
    return run.summary().entry(variable.name()).map(Summary.Entry::marginal);
  }

  /** Several runs side by side, with the Bayes factors that have a meaning. */
  public static String latex(
      List<FinishedRun> runs, List<Variable> variables, List<BayesFactor> factors) {
    Stream<String> labels =
        runs.stream().map(run -> text(run.label() + (run.converged() ? "" : " (not converged)")));
    TextTable table = new TextTable("Parameter", labels.toList());
    for (Variable variable : variables) {
      Stream<String> cells =
          runs.stream().map(run -> marginal(run, variable).map(FinishedTables::cell).orElse(NONE));
      table.add(math(Labels.ascii(variable.label())), cells.toList());
    }
    List<BayesFactor> known =
        factors.stream().filter(factor -> factor.value().isPresent()).toList();
    TextTable below = new TextTable();
    for (FinishedRun base : known.stream().map(BayesFactor::against).distinct().toList()) {
      List<String> cells = runs.stream().map(run -> logFactor(known, run, base)).toList();
      below.add("$\\ln B$ against " + text(base.label()), cells);
    }
    return table.latex(
        "Medians with equal-tailed 68% intervals, or a one-sided 95% limit at a bound.",
        below.rows());
  }

  private static String text(String label) {
    return math(Labels.ascii(Latex.ofMixed(label)));
  }

  private static String cell(Marginal marginal) {
    return math(ConstraintText.latex(marginal).replaceFirst("^= ", ""));
  }

  private static String logFactor(List<BayesFactor> known, FinishedRun run, FinishedRun base) {
    for (BayesFactor factor : known) {
      if (factor.run().equals(run) && factor.against().equals(base)) {
        return math(measured(factor.value().orElseThrow(), " \\pm "));
      }
    }
    return run.equals(base) ? "$0$" : NONE;
  }

  private static String measured(Evidence value, String plusMinus) {
    int decimals = value.error() < 0.02 ? 3 : 2;
    return Numbers.fixed(value.logValue(), decimals)
        + plusMinus
        + Numbers.fixed(value.error(), decimals);
  }

  /** The 95% statement of each run. */
  public static TextTable plain(List<FinishedRun> runs, List<Variable> variables) {
    TextTable table =
        new TextTable("95%", runs.stream().map(run -> TextFile.printable(run.label())).toList());
    for (Variable variable : variables) {
      Stream<String> cells =
          runs.stream().map(run -> marginal(run, variable).map(ConstraintText::plain).orElse("-"));
      table.add(TextFile.printable(variable.name()), cells.toList());
    }
    return table;
  }

  public static String sentence(BayesFactor factor) {
    String pair = factor.run().label() + " against " + factor.against().label();
    return factor.value().isEmpty()
        ? "There is no Bayes factor of %s: %s.".formatted(pair, reason(factor))
        : "The ln Bayes factor of %s is %s, on the same data; it depends on both priors."
            .formatted(pair, measured(factor.value().get(), " ± "));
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
