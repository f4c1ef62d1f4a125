package org.relicmc.io.series;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.relicmc.data.DataSet;
import org.relicmc.data.Segments;
import org.relicmc.data.Survey;
import org.relicmc.detector.Period;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.series.Cells;
import org.relicmc.series.SeriesKeys;

/** The settings of the run files that stand beside a reduced table and a simulated series. */
public final class SeriesSettings {
  private SeriesSettings() {}

  /** A run's settings, with those of some data sets changed. */
  public static Map<String, Object> changing(
      Map<String, Object> settings, Map<Integer, Consumer<Map<Object, Object>>> changes) {
    Object data = settings.get("data");
    List<Map<Object, Object>> sets = new ArrayList<>();
    for (Object keys :
        data instanceof List<?> list ? list : List.of(Objects.requireNonNull(data))) {
      sets.add(new LinkedHashMap<>((Map<?, ?>) keys));
    }
    changes.forEach((index, change) -> change.accept(sets.get(index)));
    Map<String, Object> changed = new LinkedHashMap<>(settings);
    changed.put("data", sets.size() == 1 ? sets.get(0) : sets);
    return changed;
  }

  /**
   * The table of a data set that was read from a series. It gives the edges of its segments, since
   * some may be left out.
   */
  public static Table table(DataSet set) {
    Table table = set.stored().orElseThrow().table();
    if (!table.has("frequency")) {
      return table;
    }
    Cells cells = set.reduction().orElseThrow().cells();
    // A table of several periods has each cell once in each.
    Table edged =
        new Table()
            .with(
                "frequency_low", Vectors.of(table.rows(), row -> cells.lowHz(row % cells.size())));
    edged.with("frequency_high", Vectors.of(table.rows(), row -> cells.highHz(row % cells.size())));
    table.statements().entrySet().stream()
        .filter(fact -> !fact.getKey().equals(Segments.MODEL_KEY))
        .forEach(fact -> edged.stating(fact.getKey(), fact.getValue()));
    table.names().stream().skip(1).forEach(name -> edged.with(name, table.column(name)));
    return edged;
  }

  /** Has that data set read its table. */
  public static Consumer<Map<Object, Object>> reduced(DataSet set, String file) {
    Survey survey = set.survey().orElseThrow();
    List<Band> leftOut = set.series().orElseThrow().leftOut();
    return keys -> {
      keys.keySet().removeAll(SeriesKeys.KEYS);
      keys.put("source", file);
      keys.put("duration", survey.durationSeconds());
      if (set.series().orElseThrow().outputs().joint().isPresent()) {
        List<Period.Span> spans = set.reduction().orElseThrow().blocks().spans();
        keys.put(
            SeriesKeys.OBSERVED,
            spans.stream().map(span -> List.of(span.fromSeconds(), span.toSeconds())).toList());
      }
      if (survey.segments().isEmpty() && !leftOut.isEmpty()) {
        keys.put(
            SeriesKeys.FREQUENCIES,
            leftOut.stream().map(band -> List.of(band.lowHz(), band.highHz())).toList());
      }
    };
  }

  /** Has a data set read a series that was drawn for it. */
  public static Consumer<Map<Object, Object>> drawn(DataSet set, String file) {
    return keys -> {
      Stream.of(
              "duration",
              Segments.MODEL_KEY,
              SeriesKeys.INTERVAL,
              SeriesKeys.COLUMNS,
              SeriesKeys.OBSERVED)
          .forEach(keys::remove);
      keys.put("source", file);
      keys.put(SeriesKeys.SERIES, set.series().orElseThrow().keys().observable().key());
    };
  }
}
