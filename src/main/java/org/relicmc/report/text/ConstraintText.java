package org.relicmc.report.text;

import java.util.List;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.inference.density.Marginal;
import org.relicmc.io.text.Labels;
import org.relicmc.support.Numbers;

/** What may be quoted of a marginal: an interval, or a limit where it runs into a bound. */
public final class ConstraintText {
  private ConstraintText() {}

  /** The 95% statement in plain text. */
  public static String plain(Marginal marginal) {
    return switch (marginal.kind()) {
      case INTERVAL -> bracketed(marginal.quantile(0.025), marginal.quantile(0.975), marginal.sd());
      case UPPER_LIMIT -> "< " + limit(marginal, 0.95);
      case LOWER_LIMIT -> "> " + limit(marginal, 0.05);
      case UNCONSTRAINED -> "fills the prior (< " + limit(marginal, 0.95) + ")";
      case CONSTANT -> Double.isNaN(marginal.mean()) ? "not finite" : "constant";
    };
  }

  /** An interval as [low, high], with its ends rounded to the third digit of σ. */
  static String bracketed(double low, double high, double sigma) {
    return "[" + Numbers.measured(low, sigma) + ", " + Numbers.measured(high, sigma) + "]";
  }

  /** A limit, down to the first digit that Monte Carlo noise changes. */
  private static String limit(Marginal marginal, double level) {
    double value = marginal.quantile(level);
    int digits =
        value != 0 && marginal.limitError() > 0
            ? Numbers.decade(value) - Numbers.decade(2 * marginal.limitError()) + 1
            : 3;
    return Numbers.significant(value, Math.max(2, Math.min(15, digits)));
  }

  /** What follows the label in LaTeX: the median with its 68% interval, or a 95% limit. */
  public static String latex(Marginal marginal) {
    return switch (marginal.kind()) {
      case INTERVAL -> "= " + interval(marginal, 0.16, 0.84);
      case UPPER_LIMIT -> "< " + power(limit(marginal, 0.95)) + "\\ (95\\%)";
      case LOWER_LIMIT -> "> " + power(limit(marginal, 0.05)) + "\\ (95\\%)";
      case UNCONSTRAINED -> "\\ \\mathrm{fills\\ its\\ prior}";
      case CONSTANT ->
          Double.isNaN(marginal.mean())
              ? "\\ \\mathrm{is\\ not\\ finite}"
              : "= " + power(Numbers.brief(marginal.mean()));
    };
  }

  /** The median with the distances to two quantiles, rounded to two digits of the smaller. */
  public static String interval(Marginal marginal, double lowLevel, double highLevel) {
    double median = marginal.quantile(0.5);
    double below = median - marginal.quantile(lowLevel);
    return interval(median, below, marginal.quantile(highLevel) - median, marginal.sd());
  }

  /** A value with its errors, in LaTeX. The scale sets the digits, should an error be 0. */
  static String interval(double median, double below, double above, double scale) {
    double size = Math.max(Math.abs(median), Math.max(below, above));
    int exponent = size > 0 && (size < 1e-3 || size >= 1e5) ? Numbers.decade(size) : 0;
    double unit = Math.pow(10, exponent);
    double smaller = Math.min(below, above) > 0 ? Math.min(below, above) : scale;
    int decimals = Math.max(0, Math.min(15, 1 - Numbers.decade(smaller / unit)));
    String up = Numbers.fixed(above / unit, decimals);
    String down = Numbers.fixed(below / unit, decimals);
    String text =
        Numbers.fixed(median / unit, decimals)
            + (up.equals(down) ? " \\pm " + up : "^{+" + up + "}_{-" + down + "}");
    return exponent == 0 ? text : "(" + text + ") \\times 10^{" + exponent + "}";
  }

  /** A number's exponent, if it has one, as a power of ten in LaTeX. */
  public static String power(String number) {
    return number.replaceFirst("e(-?\\d+)$", " \\\\times 10^{$1}");
  }

  /** A tabular environment that needs no package. */
  public static String latexTable(Summary summary) {
    TextTable table = new TextTable("Parameter", "68\\%", "95\\%");
    for (Summary.Entry entry : summary.entries()) {
      table.add(math(Labels.ascii(entry.marginal().variable().label())), cells(entry.marginal()));
    }
    return table.latex(
        "Medians with equal-tailed intervals; a one-sided 95% limit where the posterior runs into a"
            + " bound.",
        caution(summary.converged(), 3));
  }

  /** The row that stands across so many columns below a table of unconverged chains. */
  static List<List<String>> caution(boolean converged, int columns) {
    String row = "\\multicolumn{" + columns + "}{c}{The chains have not converged}";
    return converged ? List.of() : List.of(List.of(row));
  }

  static String math(String latex) {
    return "$" + latex + "$";
  }

  /** The cells of a table for 68% and 95%. */
  static List<String> cells(Marginal marginal) {
    return marginal.kind() == Marginal.Kind.INTERVAL
        ? List.of(math(interval(marginal, 0.16, 0.84)), math(interval(marginal, 0.025, 0.975)))
        : List.of("---", math(latex(marginal).replace("\\ (95\\%)", "")));
  }
}
