package org.relicmc.output;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Detectability;
import org.relicmc.output.text.Json;
import org.relicmc.output.text.TextTable;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/**
 * Detectability as JSON and as a table.
 *
 * @param now absent when the injection lacks the parameter that was solved for
 * @param solved the name of that parameter, or null
 */
public record SnrOutput(
    @Nullable Detectability now,
    double threshold,
    @Nullable String solved,
    Detectability.@Nullable Limit limit,
    Detectability.@Nullable Limit singleLimit) {
  public Json json(List<String> warnings) {
    Json json =
        SummaryJson.start()
            .put("snr", now == null ? Double.NaN : now.snr())
            .put("threshold", threshold);
    json.put("solved_for", solved)
        .put("limit", limit == null ? Double.NaN : limit.value())
        .put("detectable", limit == null ? null : side(limit));
    Json single = new Json().put("limit", singleLimit == null ? Double.NaN : singleLimit.value());
    if (now != null) {
      json.put("weak_signal_snr", now.weakSignalSnr())
          .put("snr_by_data_set", now.byDataSet())
          .put("snr_by_component", now.byComponent());
      json.put("duration_factor_to_detect", now.timeFactor())
          .put("seconds_to_detect", now.secondsToDetect());
      Detectability.Peak peak = now.single();
      single
          .put("snr", peak == null ? Double.NaN : peak.ratio())
          .put("frequency", peak == null ? Double.NaN : peak.hz());
    }
    return json.put("single_detector", single).put("warnings", warnings);
  }

  private static String side(Detectability.Limit limit) {
    if (Double.isNaN(limit.value())) {
      return limit.detectedAbove() ? "always" : "never";
    }
    return limit.detectedAbove() ? "above" : "below";
  }

  public TextTable table() {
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
    table.add("threshold", Numbers.significant(threshold, 4));
    if (limit != null) {
      table.add("limit on " + solved, describe(limit));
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
        ? "none: " + side(limit) + " detectable"
        : "detectable " + side(limit) + " " + Numbers.significant(limit.value(), 5);
  }
}
