package org.relicmc.series;

import java.util.ArrayList;
import java.util.List;
import org.relicmc.input.Options;
import org.relicmc.numerics.Fourier;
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
   * What the blocks must resolve.
   *
   * @param finestHz the band's lower end, or the distance to a zero if that is less
   * @param segmentHz the width of a segment, or infinity
   */
  record Needs(double finestHz, double segmentHz, int periods) {}

  static Blocks of(Timeline timeline, Needs needs, Options options) {
    double interval = timeline.intervalSeconds();
    double rollOff = CYCLES / needs.finestHz / interval;
    // Two fifths of this, the shortest block, has a coefficient in each segment.
    double least = Math.max(rollOff, 1.25 / needs.segmentHz / interval);
    String key = least > rollOff ? "segment_width" : "band";
    String wanted =
        least > rollOff
            ? "segments of " + Numbers.brief(needs.segmentHz) + " Hz"
            : Numbers.brief(needs.finestHz) + " Hz";
    String remedy = least > rollOff ? "widen the segments" : "raise the band's lower end";
    List<Timeline.Stretch> usable =
        timeline.stretches().stream().filter(stretch -> stretch.rows() >= least).toList();
    double kept =
        usable.stream()
            .mapToDouble(stretch -> (double) stretch.rows() - rollOff(stretch, rollOff) - LEAD)
            .sum();
    if (usable.isEmpty()) {
      long most = timeline.stretches().stream().mapToLong(Timeline.Stretch::rows).max().orElse(0);
      throw options.error(
          key,
          "the longest stretch without a gap lasts %s s, and it takes %s s to resolve %s; %s"
              .formatted(
                  Numbers.brief(interval * (double) most),
                  Numbers.brief(least * interval),
                  wanted,
                  remedy));
    } else if (least > Limits.SERIES_BLOCK) {
      throw options.error(
          key,
          "it takes %s rows to resolve %s, and the limit is %s; resample the series at a lower rate, or %s"
              .formatted(Numbers.brief(least), wanted, Limits.SERIES_BLOCK, remedy));
    } else if (needs.periods > 1 && kept / needs.periods < 0.8 * least) {
      throw options.error(
          "periods",
          "a period would last %s s, and it takes %s s to resolve %s; use at most %s, or %s"
              .formatted(
                  Numbers.brief(kept / needs.periods * interval),
                  Numbers.brief(0.8 * least * interval),
                  wanted,
                  Math.max(1, (long) (kept / (0.8 * least))),
                  remedy));
    }
    double ample = Math.max(least, Math.min(4 * least, AMPLE_ROWS));
    double longest =
        Math.min(kept / needs.periods, Math.max(ample, Math.min(USUAL_ROWS, kept / WANTED_BLOCKS)));
    List<Block> blocks = new ArrayList<>();
    usable.forEach(stretch -> cut(stretch, rollOff(stretch, rollOff), longest, interval, blocks));
    for (int b = 0; b < blocks.size(); b++) {
      Block one = blocks.get(b);
      int period = (int) ((long) b * needs.periods / blocks.size());
      blocks.set(b, new Block(one.firstRow, one.length, one.rollOff, one.startSeconds, period));
    }
    return new Blocks(timeline, List.copyOf(blocks), needs.periods, (long) Math.ceil(least));
  }

  private static double rollOff(Timeline.Stretch stretch, double wanted) {
    return Math.min(
        LARGEST_ROLL_OFF * (double) stretch.rows(),
        Math.max(wanted, Math.min(USUAL_ROWS, NEGLIGIBLE_ROLL_OFF * (double) stretch.rows())));
  }

  /**
   * Equal blocks of a fast length. What that rounding leaves over lengthens the last block, and
   * then the roll-off.
   */
  private static void cut(
      Timeline.Stretch stretch,
      double rollOff,
      double longest,
      double interval,
      List<Block> blocks) {
    long rows = stretch.rows() - LEAD;
    double inner = (double) rows - rollOff;
    long count = (long) Math.ceil(inner / longest - 1e-9);
    int length = even(inner / (double) count);
    long spare = (long) ((inner - (double) (count * length)) / length);
    count += spare;
    int last = even(inner - (double) ((count - 1) * length));
    int taper = 2 * (int) (Math.min(length, rows - (count - 1) * length - last) / 2);
    for (long b = 0; b < count; b++) {
      blocks.add(
          new Block(
              stretch.firstRow() + b * length,
              b == count - 1 ? last : length,
              taper,
              stretch.startSeconds() + interval * (LEAD + taper / 2.0 + (double) (b * length)),
              0));
    }
  }

  private static int even(double most) {
    return 2 * Fourier.fastLength((int) (most / 2));
  }

  public double seconds(Block block) {
    return block.length * timeline.intervalSeconds();
  }

  /** The rows in stretches long enough to be used. */
  long usableRows() {
    return timeline().stretches().stream()
        .mapToLong(Timeline.Stretch::rows)
        .filter(rows -> rows >= leastRows())
        .sum();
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
    return Math.sqrt(
            all.stream()
                    .mapToDouble(
                        block -> seconds(block) * LappedCosine.spread(block.length, block.rollOff))
                    .sum()
                / keptSeconds())
        / timeline.intervalSeconds();
  }
}
