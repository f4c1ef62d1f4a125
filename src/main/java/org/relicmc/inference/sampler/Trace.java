package org.relicmc.inference.sampler;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Binary;

/**
 * The stored steps of one ensemble. Its columns are the coordinates, then ln of the posterior
 * density of the coordinates. They are kept in blocks, so that growing copies nothing.
 */
final class Trace {
  private static final int BLOCK_ROWS = 2048;

  private final int width;

  /** Each holds its rows column by column. */
  private final List<double[]> blocks = new ArrayList<>();

  private int rows;

  Trace(int dimension) {
    this.width = dimension + 1;
  }

  int rows() {
    return rows;
  }

  private double at(int column, int row) {
    return blocks.get(row / BLOCK_ROWS)[column * BLOCK_ROWS + row % BLOCK_ROWS];
  }

  /** Copies a column, from one row to the last, into an array from a position on. */
  void copy(int column, int fromRow, double[] out, int position) {
    for (int row = fromRow; row < rows; ) {
      int count = Math.min(rows - row, BLOCK_ROWS - row % BLOCK_ROWS);
      System.arraycopy(
          blocks.get(row / BLOCK_ROWS),
          column * BLOCK_ROWS + row % BLOCK_ROWS,
          out,
          position + row - fromRow,
          count);
      row += count;
    }
  }

  void add(double[] position, double logPosterior) {
    if (rows == blocks.size() * BLOCK_ROWS) {
      blocks.add(new double[width * BLOCK_ROWS]);
    }
    double[] block = blocks.get(rows / BLOCK_ROWS);
    int at = rows++ % BLOCK_ROWS;
    for (int c = 0; c < position.length; c++) {
      block[c * BLOCK_ROWS + at] = position[c];
    }
    block[position.length * BLOCK_ROWS + at] = logPosterior;
  }

  double[] position(int row) {
    return Arrays.copyOf(row(row), width - 1);
  }

  double logPosterior(int row) {
    return at(width - 1, row);
  }

  /** The coordinates, and then ln posterior. */
  double[] row(int row) {
    double[] values = new double[width];
    for (int c = 0; c < width; c++) {
      values[c] = at(c, row);
    }
    return values;
  }

  /** The first row with the highest ln posterior. */
  double[] highestRow() {

    double[] logPosterior = new double[rows];
    copy(width - 1, 0, logPosterior, 0);
    return row(Vectors.indexOfMax(logPosterior));
  }

  void clear() {
    rows = 0;
  }

  /** Keeps the second of every two steps. */
  void halve(int walkers) {
    int kept = rows / walkers / 2 * walkers;
    rows = 0;
    for (int row = 0; row < kept; row++) {
      int source = row + (row / walkers + 1) * walkers;
      add(position(source), logPosterior(source));
    }
  }

  void write(DataOutput out) throws IOException {
    double[] column = new double[rows];
    for (int c = 0; c < width; c++) {
      copy(c, 0, column, 0);
      Binary.write(out, column);
    }
  }

  void read(DataInput in) throws IOException {
    double[][] columns = new double[width][];
    for (int c = 0; c < width; c++) {
      columns[c] = Binary.readDoubles(in);
    }
    clear();
    for (int row = 0; row < columns[0].length; row++) {
      int index = row;
      add(Vectors.of(width - 1, c -> columns[c][index]), columns[width - 1][row]);
    }
  }
}
