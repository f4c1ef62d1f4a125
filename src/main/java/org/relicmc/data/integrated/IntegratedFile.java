package org.relicmc.data.integrated;

import java.util.List;
import java.util.stream.DoubleStream;
import org.relicmc.input.DataFile;
import org.relicmc.input.Field;
import org.relicmc.input.TableRows;
import org.relicmc.support.Limits;
import org.relicmc.support.Unit;

/** The integrated estimator's data: the length of each period, and its C. */
public record IntegratedFile(double[] durationsSeconds, double[] c) {
  private static final List<Field> FIELDS =
      List.of(Field.of(Unit.SECONDS, "duration", "t"), Field.of("c"));

  public static IntegratedFile read(DataFile file) {
    DoubleStream.Builder durations = DoubleStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    try (TableRows table = file.open()) {
      if (table.names(Field.FREQUENCY) && !FIELDS.stream().allMatch(table::names)) {
        throw table.lacks(FIELDS);
      }
      List<TableRows.Column> columns = table.bind(FIELDS, file::note);
      for (int row = 0; table.next(); row++) {
        double duration = table.number(columns.get(0));
        double c = table.number(columns.get(1));
        if (!(duration > 0) || !Double.isFinite(duration + c)) {
          throw table.error("the duration must be above 0, and both it and c finite");
        } else if (row == Limits.PERIODS) {
          throw table.error("more periods than the limit of " + Limits.PERIODS);
        }
        durations.add(duration);
        values.add(c);
      }
    }
    IntegratedFile read = new IntegratedFile(durations.build().toArray(), values.build().toArray());
    file.use(List.of(read.durationsSeconds, read.c));
    return read;
  }
}
