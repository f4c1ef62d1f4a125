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
    Table edged = new Table().with("frequency_low", Vectors.of(cells.size(), cells::lowHz));
    edged.with("frequency_high", Vectors.of(cells.size(), cells::highHz));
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
      Stream.of("duration", Segments.MODEL_KEY, SeriesKeys.INTERVAL, SeriesKeys.COLUMNS)
          .forEach(keys::remove);
      keys.put("source", file);
      keys.put(SeriesKeys.SERIES, set.series().orElseThrow().keys().observable().key());
    };
  }
}
