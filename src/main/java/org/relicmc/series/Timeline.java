package org.relicmc.series;

import java.util.List;
import org.relicmc.support.Numbers;

/**
 * When a series has data.
 *
 * @param stretches the runs of evenly spaced rows with no gap, in order
 * @param startSeconds the time of its first row
 * @param endSeconds one interval after its last
 * @param present the number of rows that hold data, those that the user leaves out among them
 * @param excluded how many of them the user leaves out
 * @param zeros the number of rows that count as gaps for their zeros
 */
public record Timeline(
    double intervalSeconds,
    List<Stretch> stretches,
    double startSeconds,
    double endSeconds,
    long present,
    long excluded,
    long zeros) {
  /** Rows with no gap. */
  public record Stretch(long firstRow, long rows, double startSeconds) {}

  /** The seconds that so many rows last, as text for a message. */
  String brief(double rows) {
    return Numbers.brief(rows * intervalSeconds);
  }

  public double spanSeconds() {
    return endSeconds - startSeconds;
  }
}
