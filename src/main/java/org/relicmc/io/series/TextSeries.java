package org.relicmc.io.series;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import org.relicmc.input.SeriesFile;
import org.relicmc.io.table.TableReader;

/** A time series in a text table. An empty cell is a gap, as pandas writes one. */
record TextSeries(Path path, List<String> columns) implements SeriesFile {
  static TextSeries open(Path path) {
    try (TableReader table = TableReader.open(path)) {
      return new TextSeries(
          path,
          table.header().isEmpty()
              ? Collections.nCopies(table.firstRow().size(), "")
              : table.header());
    }
  }

  @Override
  public String name() {
    return path.toString();
  }

  @Override
  public OptionalLong rows() {
    return OptionalLong.empty();
  }

  @Override
  public Rows open(int[] places) {
    TableReader table = TableReader.open(path);
    String[] names =
        Arrays.stream(places)
            .mapToObj(c -> columns.get(c).isEmpty() ? "column " + (c + 1) : columns.get(c))
            .toArray(String[]::new);
    return new Rows() {
      /** The rows of empty cells that are still to be given before the table's own. */
      private long owed;

      @Override
      public int read(double[][] into, int most) {
        int row = 0;
        for (; row < most && (owed > 0 || table.next()); row++) {
          owed = owed > 0 ? owed - 1 : table.emptyAbove();
          for (int c = 0; c < places.length; c++) {
            into[c][row] =
                owed > 0 || table.text(places[c]).isEmpty()
                    ? Double.NaN
                    : table.number(places[c], names[c]);
          }
        }
        return row;
      }

      @Override
      public void close() {
        table.close();
      }
    };
  }
}
