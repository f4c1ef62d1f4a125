package org.relicmc.cli;

import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.support.InputException;
import org.relicmc.support.Numbers;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The detection threshold, or the rates that set it. */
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

  @Option(
      names = "--snr",
      paramLabel = "SNR",
      description = "The threshold itself, in place of those two rates.")
  private @Nullable Double snr;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  double threshold() {
    if (snr != null) {
      if (Stream.of("--false-alarm", "--detection")
          .anyMatch(spec.commandLine().getParseResult()::hasMatchedOption)) {
        throw new InputException(
            "--snr sets the threshold, so give no --false-alarm or --detection with it");
      }
      return positive("--snr", snr);
    }
    if (!(falseAlarm > 0 && falseAlarm < detection && detection < 1)) {
      throw new InputException(
          "the rates are fractions, and need 0 < --false-alarm < --detection < 1");
    }
    return Detectability.threshold(falseAlarm, detection);
  }

  /** An option's value, which must be finite and above 0. */
  static double positive(String option, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new InputException(option + " must be above 0, not " + Numbers.exact(value));
    }
    return value;
  }

  /** The options as settings of a job, with one more of the command's. */
  Map<String, String> with(String option, String value) {
    if (snr != null) {
      return Map.of("--snr", Numbers.exact(snr), option, value);
    }
    String alarms = Numbers.exact(falseAlarm);
    return Map.of("--false-alarm", alarms, "--detection", Numbers.exact(detection), option, value);
  }
}
