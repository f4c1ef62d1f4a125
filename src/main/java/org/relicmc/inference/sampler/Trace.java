package org.relicmc.inference.sampler;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Binary;

/**
 * The stored steps of one ensemble. Its columns are the coordinates, then ln of the posterior
 * density of the coordinates.
 */
final class Trace {
  private final double[][] columns;
  private int rows;

  Trace(int dimension) {
    this.columns = new double[dimension + 1][0];
  }

  int rows() {
    return rows;
  }

  double[] column(int index) {
    return columns[index];
  }

  void reserve(int capacity) {
    if (capacity > columns[0].length) {
      int grown = Math.max(capacity, columns[0].length + columns[0].length / 2);
      Arrays.setAll(columns, c -> Arrays.copyOf(columns[c], grown));
    }
  }

  void add(double[] position, double logPosterior) {
    reserve(rows + 1);
    for (int c = 0; c < position.length; c++) {
      columns[c][rows] = position[c];
    }
    columns[position.length][rows++] = logPosterior;
  }

  double[] position(int row) {
    return Vectors.of(columns.length - 1, c -> columns[c][row]);
  }

  double logPosterior(int row) {
    return columns[columns.length - 1][row];
  }

  void clear() {
    rows = 0;
  }

  /** Keeps the second of every two steps. */
  void halve(int walkers) {
    int kept = rows / walkers / 2;
    for (double[] column : columns) {
      for (int t = 0; t < kept; t++) {
        System.arraycopy(column, (2 * t + 1) * walkers, column, t * walkers, walkers);
      }
    }
    rows = kept * walkers;
  }

  void write(DataOutput out) throws IOException {
    for (double[] column : columns) {
      Binary.write(out, column, rows);
    }
  }

  void read(DataInput in) throws IOException {
    for (int c = 0; c < columns.length; c++) {
      columns[c] = Binary.readDoubles(in);
    }
    rows = columns[0].length;
  }

  /** The coordinates, and then ln posterior. */
  double[] row(int row) {
    return Vectors.of(columns.length, c -> columns[c][row]);
  }
}
