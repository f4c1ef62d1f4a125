package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.List;
import org.relicmc.analysis.campaign.Calibration;
import org.relicmc.support.Numbers;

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
        verdict(calibration));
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
