package org.relicmc.io.results;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.detection.Background;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.analysis.detection.DetectableRanges;
import org.relicmc.analysis.detection.NoiseTolerance;
import org.relicmc.analysis.detection.SnrGrid;
import org.relicmc.analysis.detection.SnrResult;
import org.relicmc.analysis.detection.TimeToDetect;
import org.relicmc.data.PairSnr;
import org.relicmc.io.text.Json;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalPart;

/** The contents of snr.json. */
public final class SnrJson {
  private SnrJson() {}

  public static Json of(SnrResult result, List<String> warnings) {
    Detectability now = result.now();
    SnrResult.Solution solution = result.solution();

    Signal signal = result.experiment().truth().signal();
    Json json = SummaryJson.start().put("snr", now == null ? Double.NaN : now.snr());
    json.put("threshold", result.threshold());
    json.put("background", background(signal, result.background()))
        .put("solved_for", result.solved())
        .put("limit", solution == null ? Double.NaN : solution.nearest().value())
        .put("detectable", solution == null ? null : solution.nearest().side());
    addRanges(json, solution == null ? null : solution.ranges());
    Detectability.Limit limit = solution == null ? null : solution.single();
    Json single = new Json().put("limit", limit == null ? Double.NaN : limit.value());
    if (now != null) {
      json.put("weak_signal_snr", now.weakSignalSnr())
          .put("snr_by_data_set", now.byDataSet())
          .put("snr_by_component", now.byComponent())
          .put("snr_by_pair", pairs(result.pairs()));
      addTime(json, now.time());
      Detectability.Peak peak = now.single();
      single
          .put("snr", peak == null ? Double.NaN : peak.ratio())
          .put("frequency", peak == null ? Double.NaN : peak.hz());
    }
    SnrGrid grid = result.grid();
    if (grid != null) {
      List<Json> points = new ArrayList<>();
      for (SnrGrid.Point point : grid.points()) {
        Json entry =
            new Json().put("values", Json.byName(grid.grid().names(), point.coordinates()));
        entry.put("background", snrs(signal, point.background()));
        points.add(addRanges(entry, point.ranges()));
      }
      json.put("grid", points);
    }
    json.put("single_detector", single).put("assumptions", result.experiment().assumptions());
    return json.put("warnings", warnings);
  }

  private static List<Json> pairs(List<List<PairSnr>> byDataSet) {
    List<Json> all = new ArrayList<>();
    for (int d = 0; d < byDataSet.size(); d++) {
      for (PairSnr pair : byDataSet.get(d)) {
        Json json = new Json().put("data_set", d + 1);
        json.put("channels", List.of(pair.first(), pair.second()));
        all.add(json.put("snr_alone", pair.alone()).put("share", pair.fraction()));
      }
    }
    return all;
  }

  /** Null when every component is a foreground. */
  static @Nullable Json background(Signal signal, @Nullable Background background) {
    Json json = snrs(signal, background);
    if (json == null || background == null) {
      return null;
    }
    Optional<NoiseTolerance> tolerance = background.tolerance().filter(NoiseTolerance::limited);
    return json.put("noise_tolerance", tolerance.map(NoiseTolerance::epsilon).orElse(Double.NaN));
  }

  private static @Nullable Json snrs(Signal signal, @Nullable Background background) {
    if (background == null || signal.background().parts().isEmpty()) {
      return null;
    }
    List<String> components = signal.background().parts().stream().map(SignalPart::name).toList();
    Json json = new Json().put("components", components).put("snr", background.snr());
    json.put("snr_by_data_set", background.byDataSet())
        .put("marginal_snr", background.marginalSnr())
        .put("marginalised", background.unknown());
    return addTime(json, background.time());
  }

  private static Json addTime(Json json, TimeToDetect time) {
    return json.put("duration_factor_to_detect", time.factor())
        .put("seconds_to_detect", time.seconds());
  }

  private static Json addRanges(Json json, @Nullable DetectableRanges ranges) {
    List<DetectableRanges.Range> marginal = ranges == null ? null : ranges.marginal().orElse(null);
    return json.put("detectable_ranges", ranges == null ? null : ends(ranges.known()))
        .put("marginal_detectable_ranges", marginal == null ? null : ends(marginal));
  }

  private static List<double[]> ends(List<DetectableRanges.Range> ranges) {
    return ranges.stream().map(range -> new double[] {range.low(), range.high()}).toList();
  }
}
