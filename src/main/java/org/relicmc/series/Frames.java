package org.relicmc.series;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import org.relicmc.input.SeriesSource;

/**
 * The second pass over a series, which gives each block's coefficients. It reads one frame while it
 * transforms the one before.
 */
final class Frames implements AutoCloseable {
  private final SeriesSource source;
  private final JoinedRows rows;
  private final double[][] mixing;
  private final int[] differences;
  private final List<Blocks.Block> blocks;
  private final double[][] frames;
  private final double[][] work;
  private final double[][] sines;

  /** The rows of the current frame and of the next, for each input. */
  private double[][] held;

  private double[][] coming;
  private int current = -1;
  private long nextRow;
  private LappedCosine cosine;

  /**
   * Reads these blocks in order, and differences output c {@code differences[c]} times.
   *
   * @param withSines whether the {@link #sines} are wanted too
   */
  Frames(
      SeriesSource source,
      Columns columns,
      int[] differences,
      List<Blocks.Block> blocks,
      boolean withSines) {
    int longest = blocks.stream().mapToInt(Blocks.Block::frameRows).max().orElseThrow();
    this.source = source;
    this.rows = new JoinedRows(source, columns.inputs());
    this.mixing = columns.mixing();
    this.differences = differences;
    this.blocks = blocks;
    this.cosine = new LappedCosine(blocks.get(0).length(), blocks.get(0).rollOff());
    this.held = new double[columns.inputs().length][longest];
    this.coming = new double[held.length][longest];
    this.frames = new double[mixing.length][longest];
    this.work = new double[mixing.length][longest];
    this.sines = new double[withSines ? mixing.length : 0][longest];
  }

  /** Each output's sine coefficients in the current block, at the start of its array. */
  double[][] sines() {
    return sines;
  }

  /**
   * Moves to the next block.
   *
   * @param then is given each output's coefficients and its index, on the thread that made them
   * @return arrays that hold the coefficients at their start, until the next call
   */
  double[][] next(ObjIntConsumer<double[]> then) {
    if (current < 0) {
      read(0);
    }
    double[][] spare = held;
    held = coming;
    coming = spare;
    Blocks.Block block = blocks.get(++current);
    Blocks.Block last = blocks.get(Math.max(0, current - 1));
    if (last.length() != block.length() || last.rollOff() != block.rollOff()) {
      cosine = new LappedCosine(block.length(), block.rollOff());
    }
    IntConsumer task =
        c -> {
          if (c == frames.length) {
            read(current + 1);
          } else {
            mix(c, block.frameRows());
            cosine.detrend(frames[c]);
            if (c < sines.length) {
              cosine.sines(frames[c], sines[c], work[c]);
            }
            cosine.transform(frames[c], work[c]);
            then.accept(frames[c], c);
          }
        };
    source.effort().workers().forEach(frames.length + (current + 1 < blocks.size() ? 1 : 0), task);
    return frames;
  }

  /** A frame shares its first rows with the one before, unless a gap lies between. */
  private void read(int index) {
    long first = blocks.get(index).firstRow();
    long end = first + blocks.get(index).frameRows();
    for (int c = 0; c < held.length && nextRow > first; c++) {
      int from = (int) (first - blocks.get(index - 1).firstRow());
      System.arraycopy(held[c], from, coming[c], 0, (int) (nextRow - first));
    }
    while (nextRow < end) {
      int count = rows.read((nextRow < first ? first : end) - nextRow);
      if (count == 0) {
        throw source.error("it changed while it was read");
      }
      for (int c = 0; c < coming.length && nextRow >= first; c++) {
        System.arraycopy(rows.piece()[c], 0, coming[c], (int) (nextRow - first), count);
      }
      nextRow += count;
    }
  }

  /** Makes an output's frame, less its lead. */
  private void mix(int output, int size) {
    double[] frame = frames[output];
    int order = differences[output];
    int skipped = Blocks.LEAD - order;
    Arrays.fill(frame, 0, size, 0);
    for (int c = 0; c < held.length; c++) {
      double factor = mixing[output][c];
      double[] input = held[c];
      if (factor != 0) {
        for (int i = 0; i < size; i++) {
          frame[i] += factor * input[i];
        }
      }
    }
    System.arraycopy(frame, skipped, frame, 0, size - skipped);
    for (int pass = 1; pass <= order; pass++) {
      for (int i = 0; i < size - skipped - pass; i++) {
        frame[i] = frame[i + 1] - frame[i];
      }
    }
  }

  @Override
  public void close() {
    rows.close();
  }
}
