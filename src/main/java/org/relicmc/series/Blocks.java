package org.relicmc.series;

import java.util.ArrayList;
import java.util.List;
import org.relicmc.detector.Period;
import org.relicmc.input.Options;
import org.relicmc.numerics.Fourier;
import org.relicmc.series.Timeline.Stretch;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;

/**
 * How the stretches of a series are cut for {@link LappedCosine}, and gathered into periods.
 *
 * @param leastRows the length below which a stretch is left out
 */
public record Blocks(Timeline timeline, List<Block> all, int periods, long leastRows) {
  /** The rows before a frame that its differences may use. */
  static final int LEAD = 3;

  /** A roll-off should hold so many cycles of the finest frequency, and a stretch must. */
  private static final double CYCLES = 16;

  /** The largest fraction of a stretch that its roll-off may take, which is lost once in each. */
  private static final double LARGEST_ROLL_OFF = 0.2;

  /** A fraction of a stretch that is too small to matter, so its roll-off may as well take it. */
  private static final double NEGLIGIBLE_ROLL_OFF = 0.01;

  /** Enough blocks to tell one time from another. */
  private static final int WANTED_BLOCKS = 32;

  private static final int USUAL_ROWS = 1 << 16;

  /** Blocks of this length fit in a heap of 256 MB. They are longer only where they must be. */
  private static final int AMPLE_ROWS = 1 << 18;

  /**
   * One block.
   *
   * @param firstRow the first row of its frame, which has the lead, the block, and half a roll-off
   *     on each side
   */
  public record Block(long firstRow, int length, int rollOff, double startSeconds, int period) {
    int frameRows() {
      return LEAD + length + rollOff;
    }
  }

  /**
   * Plans the blocks.
   *
   * @param finestHz the band's lower end, or the distance to a zero if that is less
   * @param segmentHz the width of a segment, or infinity
   */
  static Blocks of(
      Timeline timeline, double finestHz, double segmentHz, int periods, Options options) {
    double interval = timeline.intervalSeconds();
    double rollOff = CYCLES / finestHz / interval;
    // Two fifths of this, the shortest block, has a coefficient in each segment.
    double least = Math.max(rollOff, 1.25 / segmentHz / interval);
    String key = least > rollOff ? "segment_width" : "band";
    String wanted =
        least > rollOff ? "segments of " + Numbers.brief(segmentHz) : Numbers.brief(finestHz);
    String remedy = least > rollOff ? "widen the segments" : "raise the band's lower end";
    List<Stretch> usable = timeline.stretches().stream().filter(s -> s.rows() >= least).toList();
    double kept =
        usable.stream().mapToDouble(s -> (double) s.rows() - rollOff(s, rollOff) - LEAD).sum();
    if (usable.isEmpty()) {
      long most = timeline.stretches().stream().mapToLong(Stretch::rows).max().orElse(0);
      throw options.error(
          key,
          "the longest stretch without a gap lasts %s s, and it takes %s s to resolve %s Hz; %s"
              .formatted(timeline.brief((double) most), timeline.brief(least), wanted, remedy));
    } else if (least > Limits.SERIES_BLOCK) {
      throw options.error(
          key,
          "it takes %s rows to resolve %s Hz, and the limit is %s; resample the series at a lower rate, or %s"
              .formatted(Numbers.brief(least), wanted, Limits.SERIES_BLOCK, remedy));
    } else if (periods > 1 && kept / periods < 0.8 * least) {
      long most = Math.max(1, (long) (kept / (0.8 * least)));
      String period = timeline.brief(kept / periods);
      throw options.error(
          "periods",
          "a period would last %s s, and it takes %s s to resolve %s Hz; use at most %s, or %s"
              .formatted(period, timeline.brief(0.8 * least), wanted, most, remedy));
    }
    double ample = Math.max(least, Math.min(4 * least, AMPLE_ROWS));
    double longest =
        Math.min(kept / periods, Math.max(ample, Math.min(USUAL_ROWS, kept / WANTED_BLOCKS)));
    List<Block> blocks = new ArrayList<>();
    usable.forEach(s -> blocks.addAll(cut(s, rollOff(s, rollOff), longest, interval)));
    for (int b = 0; b < blocks.size(); b++) {
      Block old = blocks.get(b);
      int period = (int) ((long) b * periods / blocks.size());
      blocks.set(b, new Block(old.firstRow, old.length, old.rollOff, old.startSeconds, period));
    }
    return new Blocks(timeline, List.copyOf(blocks), periods, (long) Math.ceil(least));
  }

  private static double rollOff(Stretch stretch, double wanted) {
    double rows = (double) stretch.rows();
    double free = Math.min(USUAL_ROWS, NEGLIGIBLE_ROLL_OFF * rows);
    return Math.min(LARGEST_ROLL_OFF * rows, Math.max(wanted, free));
  }

  /**
   * Equal blocks of a fast length. What that rounding leaves over lengthens the last block, and
   * then the roll-off.
   */
  private static List<Block> cut(Stretch stretch, double rollOff, double longest, double interval) {
    long rows = stretch.rows() - LEAD;
    double inner = (double) rows - rollOff;
    long count = (long) Math.ceil(inner / longest - 1e-9);
    int length = even(inner / (double) count);
    count += (long) ((inner - (double) (count * length)) / length);
    int last = even(inner - (double) ((count - 1) * length));
    int taper = 2 * (int) (Math.min(length, rows - (count - 1) * length - last) / 2);
    List<Block> blocks = new ArrayList<>();
    for (long b = 0; b < count; b++) {
      long firstRow = stretch.firstRow() + b * length;
      double start =
          stretch.startSeconds() + interval * (LEAD + taper / 2.0 + (double) (b * length));
      blocks.add(new Block(firstRow, b == count - 1 ? last : length, taper, start, 0));
    }
    return blocks;
  }

  private static int even(double most) {
    return 2 * Fourier.fastLength((int) (most / 2));
  }

  public double seconds(Block block) {
    return block.length * timeline.intervalSeconds();
  }

  /** The time of each block, in seconds since the series starts. */
  public List<Period.Span> spans() {
    double start = timeline.startSeconds();
    return all.stream()
        .map(
            block ->
                new Period.Span(
                    block.startSeconds - start, block.startSeconds - start + seconds(block)))
        .toList();
  }

  /** The rows in stretches long enough to be used. */
  long usableRows() {
    return timeline.stretches().stream().mapToLong(Stretch::rows).filter(n -> n >= leastRows).sum();
  }

  /** The time that the data count for. */
  public double keptSeconds() {
    return all.stream().mapToDouble(this::seconds).sum();
  }

  /** The time that the data count for in each period, in seconds. */
  public double[] periodSeconds() {
    double[] seconds = new double[periods];
    all.forEach(block -> seconds[block.period] += seconds(block));
    return seconds;
  }

  /** The standard deviation of the frequencies that a coefficient sees, over all the blocks. */
  double spreadHz() {
    double sum =
        all.stream().mapToDouble(b -> seconds(b) * LappedCosine.spread(b.length, b.rollOff)).sum();
    return Math.sqrt(sum / keptSeconds()) / timeline.intervalSeconds();
  }
}
