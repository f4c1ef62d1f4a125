package org.relicmc.config.data;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.relicmc.config.text.Field;
import org.relicmc.config.text.TableReader;
import org.relicmc.support.Curve;

/** A table of one quantity against frequency: a noise curve or a spectrum. */
public final class CurveFile {
  private static final List<Field> FIELDS =
      List.of(
          Field.FREQUENCY,
          Field.of(
              "value",
              "asd",
              "sensitivity",
              "strain",
              "omega",
              "omega_gw",
              "h2omega",
              "h2omega_gw"));

  private CurveFile() {}

  public static Curve read(Path path, Consumer<String> notes) {
    FrequencyRows all;
    try (TableReader table = TableReader.open(path)) {
      if (table.firstRow().size() > 2 && !FIELDS.stream().allMatch(table::names)) {
        throw table.lacks(FIELDS);
      }
      all = FrequencyRows.read(path, table, table.bind(FIELDS, notes));
    }
    FrequencyRows rows = all.keep(i -> all.hz()[i] > 0, "at zero frequency", notes);
    rows.require(1, v -> v >= 0 && Double.isFinite(v), "the value must be finite and not negative");
    if (rows.size() < 2) {
      throw rows.error(0, "a curve needs at least two rows");
    }
    return new Curve(path.toString(), rows.hz(), rows.columns().get(1));
  }
}
