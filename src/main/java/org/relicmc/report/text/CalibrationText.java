package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.relicmc.analysis.campaign.Calibration;
import org.relicmc.support.Numbers;

/** A calibration campaign in sentences and as a table. */
public final class CalibrationText {
  /** The chance, for all parameters together, of calling honest intervals dishonest. */
  private static final double FALSE_ALARM = 0.01;

  private CalibrationText() {}

  public static List<String> sentences(Calibration calibration) {
    List<String> sentences = new ArrayList<>();
    sentences.add(
        calibration.injections()
            + " injections from the "
            + (calibration.fromPrior() ? "prior" : "run's injection")
            + ": "
            + calibration.failed()
            + " failed or did not converge, and "
            + calibration.withoutFisher()
            + " lack a Fisher interval for some parameter. A missing interval counts as a miss.");
    List<String> uneven =
        calibration.parameters().stream()
            .filter(one -> one.ksPValue() < FALSE_ALARM / calibration.parameters().size())
            .map(one -> one.variable().name())
            .toList();
    if (!calibration.fromPrior()) {
      sentences.add(
          "With one fixed truth, ranks need not be uniform; judge by the coverage, bias and"
              + " scatter.");
    } else if (calibration.parameters().stream().anyMatch(one -> Double.isNaN(one.ksPValue()))) {
      sentences.add("There are too few ranks to test.");
    } else {
      sentences.add(
          uneven.isEmpty()
              ? "The ranks are consistent with uniform, at a 1% false-alarm rate."
              : "The ranks of "
                  + String.join(", ", uneven)
                  + " are not uniform, at a 1% false-alarm rate: the posterior intervals cannot be"
                  + " trusted.");
    }
    return sentences;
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
    for (Calibration.OfParameter one : calibration.parameters()) {
      List<String> row =
          new ArrayList<>(
              List.of(
                  ResultTables.axisName(one.variable()),
                  calibration.fromPrior() ? Numbers.significant(one.ksPValue(), 2) : "no test"));
      Stream.of(one.posteriorCoverage(), one.fisherCoverage(), List.of(one.bias(), one.scatter()))
          .flatMap(List::stream)
          .map(ResultTables::withError)
          .forEach(row::add);
      table.rows().add(row);
    }
    return table;
  }
}
