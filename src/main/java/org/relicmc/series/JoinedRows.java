package org.relicmc.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.relicmc.input.SeriesFile;
import org.relicmc.input.SeriesSource;
import org.relicmc.support.Limits;

/** Reads some columns of a series' files side by side, a piece at a time. */
final class JoinedRows implements AutoCloseable {
  /** Small enough to stay in the cache. */
  static final int PIECE = 4096;

  private final SeriesSource source;
  private final double[][] piece;
  private final List<Part> parts = new ArrayList<>();
  private long rows;

  private record Part(String name, SeriesFile.Rows rows, double[][] columns) {}

  /** Opens the columns with these indices, counted across all the files. */
  JoinedRows(SeriesSource source, int[] indices) {
    this.source = source;
    this.piece = new double[indices.length][PIECE];
    int first = 0;
    for (SeriesFile file : source.files()) {
      int from = first;
      first += file.columns().size();
      IntPredicate isHere = c -> indices[c] >= from && indices[c] < from + file.columns().size();
      int[] inFile = IntStream.range(0, indices.length).filter(isHere).toArray();
      if (inFile.length > 0) {
        SeriesFile.Rows opened =
            file.open(Arrays.stream(inFile).map(c -> indices[c] - from).toArray());
        double[][] columns = Arrays.stream(inFile).mapToObj(c -> piece[c]).toArray(double[][]::new);
        parts.add(new Part(file.name(), opened, columns));
      }
    }
  }

  /** The rows that were last read, by column. */
  double[][] piece() {
    return piece;
  }

  /** Reads up to so many rows, and at most a piece; says how many. */
  int read(long most) {
    int wanted = (int) Math.min(PIECE, most);
    int[] counts = parts.stream().mapToInt(part -> part.rows.read(part.columns, wanted)).toArray();
    for (int p = 1; p < counts.length; p++) {
      if (counts[p] != counts[0]) {
        int shorter = counts[p] < counts[0] ? p : 0;
        throw source.error(
            "the series have different lengths: %s ends after %s rows, and %s goes on"
                .formatted(
                    parts.get(shorter).name, rows + counts[shorter], parts.get(p - shorter).name));
      }
    }
    rows += counts[0];
    if (rows > Limits.SERIES_ROWS) {
      throw source.error("more rows than the limit of " + Limits.SERIES_ROWS);
    }
    return counts[0];
  }

  @Override
  public void close() {
    parts.forEach(part -> part.rows.close());
  }
}
