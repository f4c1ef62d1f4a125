package org.relicmc.series;

import static org.relicmc.series.JoinedRows.PIECE;
import static org.relicmc.support.Numbers.brief;
import static org.relicmc.support.Numbers.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.relicmc.input.Effort;
import org.relicmc.input.SeriesSource;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;

/** The first pass over a series, which checks its times and finds its gaps. */
final class TimeScan {
  /**
   * The fraction of the interval by which a step may be off, as when times are printed with few
   * digits.
   */
  private static final double JITTER = 0.01;

  /** A step of so many intervals is a gap. */
  private static final double JUMP = 1.5;

  /** So many equal jumps in a row are another rate of sampling. */
  private static final int OTHER_RATE = 8;

  /** A shorter stretch could resolve nothing. */
  private static final int LEAST_ROWS = 32;

  /** So many zeros in a row from one detector of a pair are a gap. Fewer may be rounding. */
  private static final int SILENT_ROWS = 16;

  private final SeriesKeys keys;
  private final boolean paired;
  private final SeriesSource source;
  private final Columns columns;
  private final double[][] excludedTimes;
  private final List<Timeline.Stretch> stretches = new ArrayList<>();

  /** The mean step within each stretch. */
  private final List<Double> steps = new ArrayList<>();

  private double interval = Double.NaN;
  private long row;
  private long firstRow;
  private double firstTime;
  private double start = Double.NaN;
  private double lastTime = Double.NaN;
  private long lastTimedRow;
  private double lastJump;
  private int equalJumps;
  private int nextExcluded;
  private long present;
  private long excluded;
  private long zeros;

  /** For each column, the zeros in a row up to this one, since the last gap of another kind. */
  private final long[] silences;

  private TimeScan(SeriesKeys keys, SeriesSource source, Columns columns, boolean paired) {
    this.keys = keys;
    this.paired = paired;
    this.source = source;
    this.columns = columns;
    this.silences = new long[columns.times().length + columns.inputs().length];
    this.excludedTimes = keys.excludedTimes().toArray(new double[0][]);
    Arrays.sort(excludedTimes, Comparator.comparingDouble(range -> range[0]));
  }

  static Timeline of(SeriesKeys keys, SeriesSource source, Columns columns, boolean paired) {
    TimeScan scan = new TimeScan(keys, source, columns, paired);
    OptionalLong total = source.files().get(0).rows();
    int[] wanted =
        IntStream.concat(IntStream.of(columns.times()), IntStream.of(columns.inputs())).toArray();
    try (JoinedRows rows = new JoinedRows(source, wanted);
        Effort.Meter meter = source.meter("Finding gaps", total.orElse(Limits.TABLE_ROWS))) {
      for (int count = rows.read(PIECE); count > 0; count = rows.read(PIECE)) {
        scan.take(rows.piece(), count);
        if (total.isPresent()) {
          meter.show(scan.row);
        }
      }
    }
    return scan.finish();
  }

  private void take(double[][] piece, int count) {
    int clocks = columns.times().length;
    if (Double.isNaN(interval)) {
      interval = clocks == 0 ? keys.intervalSeconds().orElseThrow() : usualStep(piece[0], count);
    }
    for (int i = 0; i < count; i++, row++) {
      double time = clocks == 0 ? row * interval : piece[0][i] * columns.secondsPerUnit();
      double size = 0;
      for (int c = clocks; c < piece.length; c++) {
        size += Math.abs(piece[c][i]);
      }
      for (int c = 1; c < clocks; c++) {
        requireSameTime(time, piece[c][i] * columns.secondsPerUnit());
      }
      if (!(Math.abs(time - lastTime - interval) <= JITTER * interval) && Double.isFinite(time)) {
        step(time);
      } else {
        equalJumps = 0;
      }
      boolean sound = size > 0 && Double.isFinite(size + time);
      boolean unwanted = sound && isExcluded(time);
      long silence = paired ? silence(piece, i, sound && !unwanted) : 0;
      if (silence == SILENT_ROWS) {
        close(row - SILENT_ROWS + 1, row);
        present -= SILENT_ROWS - 1;
        zeros += SILENT_ROWS - 1;
      }
      sound &= silence < SILENT_ROWS;
      present += sound ? 1 : 0;
      excluded += unwanted ? 1 : 0;
      zeros += size == 0 || silence >= SILENT_ROWS ? 1 : 0;
      if (!sound || unwanted) {
        close(row, row + 1);
      } else if (row == firstRow) {
        firstTime = time;
      }
      if (Double.isFinite(time)) {
        lastTime = time;
        lastTimedRow = row;
      }
    }
  }

  /** The longest run of zeros in one detector that ends at a row. */
  private long silence(double[][] piece, int index, boolean used) {

    long longest = 0;
    for (int c = columns.times().length; c < piece.length; c++) {
      silences[c] = used && piece[c][index] == 0 ? silences[c] + 1 : 0;
      longest = Math.max(longest, silences[c]);
    }
    return longest;
  }

  private double usualStep(double[] times, int count) {
    double[] all = Vectors.of(count - 1, i -> times[i + 1] - times[i]);
    double[] found = Arrays.stream(all).filter(Double::isFinite).toArray();
    double stated = keys.intervalSeconds().orElse(Double.NaN);
    double usual = found.length == 0 ? stated : Vectors.median(found) * columns.secondsPerUnit();
    if (found.length > 0 && !(usual > 0)) {
      throw source.error(
          "its times do not rise, so that column is not the time or has too few digits; give"
              + " 'sample_interval', and skip any such column with 'columns'");
    } else if (Math.abs(stated / usual - 1) > JITTER) {
      String evidence = "the times of %s are %s s apart".formatted(source.name(), brief(usual));
      throw keys.options().error(SeriesKeys.INTERVAL, evidence + "; leave this key out");
    }
    return usual;
  }

  private void requireSameTime(double time, double other) {
    if (Math.abs(other - time) > JITTER * interval) {
      throw source.error(
          "the series have different times: row %s is at %s s in one, and at %s s in another"
              .formatted(row + 1, exact(time), exact(other)));
    }
  }

  /** Takes a step that is not one interval long. */
  private void step(double time) {
    double jump = time - lastTime;
    if (Double.isNaN(start)) {
      start = time;
      return;
    }
    equalJumps = Math.abs(jump - lastJump) <= JITTER * interval ? equalJumps + 1 : 1;
    lastJump = jump;
    if (!(jump >= JUMP * interval) || (equalJumps >= OTHER_RATE && lastTimedRow == row - 1)) {
      String side = jump < 0 ? "before" : "after";
      throw uneven(
          "row %s, at %s s, is %s s %s the one above, where the usual step is %s s"
              .formatted(row + 1, exact(time), brief(Math.abs(jump)), side, brief(interval)));
    }
    close(row, row);
  }

  private InputException uneven(String evidence) {
    return source.error(
        "the sampling is uneven: %s. If only the times are rounded, give 'sample_interval', and skip them with 'columns'"
            .formatted(evidence));
  }

  private boolean isExcluded(double time) {
    while (nextExcluded < excludedTimes.length && excludedTimes[nextExcluded][1] < time) {
      nextExcluded++;
    }
    return nextExcluded < excludedTimes.length && excludedTimes[nextExcluded][0] <= time;
  }

  /** Ends the stretch before one row, and starts the next at another. */
  private void close(long endRow, long nextRow) {
    if (endRow - firstRow >= LEAST_ROWS) {
      stretches.add(new Timeline.Stretch(firstRow, endRow - firstRow, firstTime));
      steps.add((lastTime - firstTime) / (row - firstRow - 1));
    }
    firstRow = nextRow;
  }

  private Timeline finish() {
    close(row, row);
    if (stretches.isEmpty()) {
      throw source.error(
          "it has no %s rows in a row without a gap, among %s; NaN, a row of zeros, a jump in time and 'exclude_times' each make a gap"
              .formatted(LEAST_ROWS, row));
    }
    double[] lengths = stretches.stream().mapToDouble(stretch -> (double) stretch.rows()).toArray();
    double best = steps.get(Vectors.indexOfMax(lengths));
    for (int s = 0; s < steps.size(); s++) {
      if (Math.abs(steps.get(s) / best - 1) > 1e-4 + 2 * JITTER / lengths[s]) {
        String from = exact(stretches.get(s).startSeconds());
        throw uneven(
            "from %s s the step is %s s, and elsewhere %s s"
                .formatted(
                    from, Numbers.significant(steps.get(s), 7), Numbers.significant(best, 7)));
      }
    }
    for (double[] range : excludedTimes) {
      if (range[1] < start || range[0] > lastTime) {
        String cause =
            "[%s, %s] lies outside the series, whose own times run from %s to %s s"
                .formatted(exact(range[0]), exact(range[1]), exact(start), exact(lastTime));
        throw keys.options().error(SeriesKeys.TIMES, cause);
      }
    }
    return new Timeline(
        best, List.copyOf(stretches), start, lastTime + best, present, excluded, zeros);
  }
}
