package org.relicmc.io.results;

import java.util.List;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.analysis.detection.SnrResult;
import org.relicmc.io.text.Json;

/** The contents of snr.json. */
public final class SnrJson {
  private SnrJson() {}

  public static Json of(SnrResult result, List<String> warnings) {
    Detectability now = result.now();
    Detectability.Limit limit = result.limit();
    Detectability.Limit singleLimit = result.singleLimit();
    Json json =
        SummaryJson.start()
            .put("snr", now == null ? Double.NaN : now.snr())
            .put("threshold", result.threshold());
    json.put("solved_for", result.solved())
        .put("limit", limit == null ? Double.NaN : limit.value())
        .put("detectable", limit == null ? null : limit.side());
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
}
