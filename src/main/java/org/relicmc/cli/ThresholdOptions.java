package org.relicmc.cli;

import java.util.Map;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.support.InputException;
import org.relicmc.support.Numbers;
import picocli.CommandLine.Option;

/** The rates that set the detection threshold. */
final class ThresholdOptions {
  @Option(
      names = "--false-alarm",
      paramLabel = "P",
      description = "The rate of false alarms (default: 0.05).")
  private double falseAlarm = Detectability.DEFAULT_FALSE_ALARM;

  @Option(
      names = {"--detection", "--detection-rate"},
      paramLabel = "P",
      description = "The rate of detection (default: 0.95).")
  private double detection = Detectability.DEFAULT_DETECTION;

  double threshold() {
    if (!(falseAlarm > 0 && falseAlarm < detection && detection < 1)) {
      throw new InputException(
          "the rates are fractions, and need 0 < --false-alarm < --detection < 1");
    }
    return Detectability.threshold(falseAlarm, detection);
  }

  /** The options as settings of a job, with one more of the command's. */
  Map<String, String> with(String option, String value) {
    String alarms = Numbers.exact(falseAlarm);
    return Map.of("--false-alarm", alarms, "--detection", Numbers.exact(detection), option, value);
  }
}
