package org.relicmc.input;

import java.util.List;
import java.util.OptionalLong;

/** One file of a time series, as columns that are read from the first row on. */
public interface SeriesFile {
  /** The file's path, as messages give it. */
  String name();

  /** The name of each column, or empty strings if it has none. */
  List<String> columns();

  /** The number of rows, if that is known without reading them. */
  OptionalLong rows();

  /** Starts to read the columns with these indices, from 0. */
  Rows open(int[] indices);

  /** Rows on their way from a file. */
  interface Rows extends AutoCloseable {
    /**
     * Writes up to so many rows to the start of each column's array, and says how many; fewer only
     * at the end.
     */
    int read(double[][] columns, int most);

    @Override
    void close();
  }
}
