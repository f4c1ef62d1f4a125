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
      List<String> unnamed = Collections.nCopies(table.firstRow().size(), "");
      return new TextSeries(path, table.header().isEmpty() ? unnamed : table.header());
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
  public Rows open(int[] indices) {
    TableReader table = TableReader.open(path);
    String[] names = new String[columns.size()];
    Arrays.setAll(names, c -> columns.get(c).isEmpty() ? "column " + (c + 1) : columns.get(c));
    return new Rows() {
      /** The rows of empty cells that are still to be given before the table's current row. */
      private long pendingGaps;

      @Override
      public int read(double[][] into, int most) {
        int row = 0;
        for (; row < most && (pendingGaps > 0 || table.next()); row++) {
          pendingGaps = pendingGaps > 0 ? pendingGaps - 1 : table.emptyAbove();
          for (int c = 0; c < indices.length; c++) {
            boolean gap = pendingGaps > 0 || table.text(indices[c]).isEmpty();
            into[c][row] = gap ? Double.NaN : table.number(indices[c], names[indices[c]]);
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
