package org.relicmc.io.table;

import java.util.List;
import org.relicmc.input.DataFile;
import org.relicmc.input.Field;
import org.relicmc.input.FrequencyRows;
import org.relicmc.input.TableRows;
import org.relicmc.numerics.Curve;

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

  public static Curve read(DataFile file) {
    FrequencyRows all;
    try (TableRows table = file.open()) {
      if (table.firstRow().size() > 2 && !FIELDS.stream().allMatch(table::names)) {
        throw table.lacks(FIELDS);
      }
      all = FrequencyRows.read(file, table, table.bind(FIELDS, file::note));
    }
    FrequencyRows rows = all.keep(i -> all.hz()[i] > 0, "at zero frequency");
    rows.require(1, v -> v >= 0 && Double.isFinite(v), "the value must be finite and not negative");
    if (rows.size() < 2) {
      throw rows.error(0, "a curve needs at least two rows");
    }
    file.use(List.of(rows.hz(), rows.columns().get(1)));
    return new Curve(file.name(), rows.hz(), rows.columns().get(1));
  }
}
