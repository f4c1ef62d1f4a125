package org.relicmc.config.data;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.relicmc.config.text.Field;
import org.relicmc.config.text.TableReader;
import org.relicmc.support.Doubles;
import org.relicmc.support.Limits;
import org.relicmc.support.Unit;

/** The integrated estimator's data: the length of each period, and its C. */
public record IntegratedFile(double[] durationsSeconds, double[] c) {
  private static final List<Field> FIELDS =
      List.of(Field.of(Unit.SECONDS, "duration", "t"), Field.of("c"));

  public static IntegratedFile read(Path path, Consumer<String> notes) {
    Doubles durations = new Doubles();
    Doubles values = new Doubles();
    try (TableReader table = TableReader.open(path)) {
      if (table.names(Field.FREQUENCY) && !FIELDS.stream().allMatch(table::names)) {
        throw table.lacks(FIELDS);
      }
      List<TableReader.Column> columns = table.bind(FIELDS, notes);
      while (table.next()) {
        double duration = table.number(columns.get(0));
        double c = table.number(columns.get(1));
        if (!(duration > 0) || !Double.isFinite(duration + c)) {
          throw table.error("the duration must be above 0, and both it and c finite");
        } else if (values.size() == Limits.PERIODS) {
          throw table.error("more periods than the limit of " + Limits.PERIODS);
        }
        durations.add(duration);
        values.add(c);
      }
    }
    return new IntegratedFile(durations.toArray(), values.toArray());
  }
}
