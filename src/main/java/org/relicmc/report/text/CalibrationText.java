package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.relicmc.analysis.campaign.Calibration;
import org.relicmc.inference.density.Density2D;
import org.relicmc.support.Numbers;
import org.relicmc.support.Words;

/** A calibration campaign in sentences and as a table. */
public final class CalibrationText {
  /** The chance, for all parameters together, of calling honest intervals dishonest. */
  private static final double FALSE_ALARM = 0.01;

  private CalibrationText() {}

  public static List<String> sentences(Calibration calibration) {
    String source = calibration.fromPrior() ? "prior" : "run's injection";
    return List.of(
        "%s injections from the %s: %s failed or did not converge, and %s lack a Fisher interval for some parameter. A missing interval counts as a miss."
            .formatted(
                calibration.injections(),
                source,
                calibration.failed(),
                calibration.withoutFisher()),
        verdict(calibration) + (calibration.ofWrongModel() ? " " + lostCoverage(calibration) : ""));
  }

  /** The 95% intervals that cover the truth less often than chance allows. */
  private static String lostCoverage(Calibration calibration) {
    int runs = calibration.injections();
    BinomialDistribution honest = new BinomialDistribution(null, runs, 0.95);
    List<String> lost = new ArrayList<>();
    for (Calibration.OfParameter parameter : calibration.parameters()) {
      double covered = parameter.posteriorCoverage().get(Density2D.MASSES.indexOf(0.95)).value();
      if (honest.cumulativeProbability((int) Math.round(covered * runs))
          < FALSE_ALARM / calibration.parameters().size()) {
        lost.add(
            "%s in %s%%".formatted(parameter.variable().name(), Numbers.fixed(100 * covered, 0)));
      }
    }
    return "The fitted model is not the truth, "
        + (lost.isEmpty()
            ? "but these injections show no loss of coverage, at a 1% false-alarm rate."
            : "and coverage is lost: the posterior's 95% interval holds the true "
                + Words.list(lost)
                + " of the runs.");
  }

  private static String verdict(Calibration calibration) {
    List<Calibration.OfParameter> parameters = calibration.parameters();
    if (!calibration.fromPrior()) {
      return "With one fixed truth, ranks need not be uniform; judge by the coverage, bias and"
          + " scatter.";
    } else if (parameters.stream().anyMatch(parameter -> Double.isNaN(parameter.ksPValue()))) {
      return "There are too few ranks to test.";
    }
    List<String> uneven =
        parameters.stream()
            .filter(parameter -> parameter.ksPValue() < FALSE_ALARM / parameters.size())
            .map(parameter -> parameter.variable().name())
            .toList();
    return uneven.isEmpty()
        ? "The ranks are consistent with uniform, at a 1% false-alarm rate."
        : "The ranks of %s are not uniform, at a 1%% false-alarm rate: the posterior intervals cannot be trusted."
            .formatted(String.join(", ", uneven));
  }

  public static TextTable table(Calibration calibration) {
    TextTable table =
        new TextTable(
            "parameter",
            "KS p",
            "posterior 68%",
            "posterior 95%",
            "Fisher 68%",
            "Fisher 95%",
            "bias / σ",
            "scatter / σ");
    for (Calibration.OfParameter result : calibration.parameters()) {
      List<String> row = new ArrayList<>();
      row.add(calibration.fromPrior() ? Numbers.significant(result.ksPValue(), 2) : "no test");
      result.posteriorCoverage().forEach(coverage -> row.add(ResultTables.withError(coverage)));
      result.fisherCoverage().forEach(coverage -> row.add(ResultTables.withError(coverage)));
      row.add(ResultTables.withError(result.bias()));
      row.add(ResultTables.withError(result.scatter()));
      table.add(ResultTables.axisName(result.variable()), row);
    }
    return table;
  }
}
