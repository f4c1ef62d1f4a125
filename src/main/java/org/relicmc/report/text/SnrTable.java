package org.relicmc.report.text;

import java.util.stream.IntStream;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.analysis.detection.SnrResult;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/** Detectability as a table. */
public final class SnrTable {
  private SnrTable() {}

  public static TextTable of(SnrResult result) {
    Detectability now = result.now();
    Detectability.Limit limit = result.limit();
    Detectability.Limit singleLimit = result.singleLimit();
    TextTable table = new TextTable("quantity", "value");
    if (now != null) {
      table.add("SNR", Numbers.significant(now.snr(), 5));
      if (now.byDataSet().length > 1) {
        IntStream.range(0, now.byDataSet().length)
            .forEach(
                d ->
                    table.add("  data set " + (d + 1), Numbers.significant(now.byDataSet()[d], 5)));
      }
      if (now.byComponent().size() > 1) {
        now.byComponent()
            .forEach((name, snr) -> table.add("  " + name, Numbers.significant(snr, 5)));
      }
      table.add(
          "SNR with the signal left out of the noise", Numbers.significant(now.weakSignalSnr(), 5));
      Detectability.Peak peak = now.single();
      if (peak != null) {
        table.add(
            "single detector, peak of √(R S_h / S_n)",
            Numbers.brief(peak.ratio()) + " at " + Numbers.brief(peak.hz()) + " Hz");
      }
      table.add("time to detection", timeToDetect(now));
    }
    table.add("threshold", Numbers.significant(result.threshold(), 4));
    if (limit != null) {
      table.add("limit on " + result.solved(), describe(limit));
    }
    if (singleLimit != null) {
      table.add("the same for a single detector", describe(singleLimit));
    }
    return table;
  }

  private static String timeToDetect(Detectability now) {
    double seconds = now.secondsToDetect();
    if (Double.isInfinite(now.timeFactor())) {
      return "never";
    } else if (Double.isNaN(seconds)) {
      return Numbers.brief(now.timeFactor()) + " times as long as observed";
    }
    return Numbers.brief(seconds) + " s (" + Numbers.brief(seconds / Unit.YEAR_SECONDS) + " yr)";
  }

  private static String describe(Detectability.Limit limit) {
    return Double.isNaN(limit.value())
        ? "none: " + limit.side() + " detectable"
        : "detectable " + limit.side() + " " + Numbers.significant(limit.value(), 5);
  }
}
