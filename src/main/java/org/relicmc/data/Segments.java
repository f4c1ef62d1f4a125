package org.relicmc.data;

import java.util.ArrayList;
import java.util.List;
import org.relicmc.input.FrequencyRows;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/**
 * Frequency segments of equal width.
 *
 * @param centresHz ascending, with gaps where a file has notches
 */
public record Segments(double[] centresHz, double widthHz) {
  /** How far, in widths, a printed frequency may lie from a segment's centre. */
  private static final double CENTRE_TOLERANCE = 0.05;

  /** The number of whole segments in a band. Rounding does not lose one that fits exactly. */
  public static double countIn(Band band, double widthHz) {
    return Math.floor((band.highHz() - band.lowHz()) / widthHz * (1 + 1e-12));
  }

  public static Segments over(Band band, double widthHz) {
    return new Segments(
        Vectors.of((int) countIn(band, widthHz), i -> band.lowHz() + (i + 0.5) * widthHz), widthHz);
  }

  public int size() {
    return centresHz.length;
  }

  /** The segment whose centre this is, or −1. */
  public int indexOf(double hz) {
    double position = (hz - centresHz[0]) / widthHz;
    double nearest = Math.rint(position);
    return Math.abs(position - nearest) <= CENTRE_TOLERANCE && nearest >= 0 && nearest < size()
        ? (int) nearest
        : -1;
  }

  /** Says that a frequency is no centre. */
  public String offCentre(double hz) {
    return "the frequency %s Hz is not the centre of a segment: %s"
        .formatted(Numbers.exact(hz), expected());
  }

  private String expected() {
    return "the run's band and segment_width give %s centres from %s Hz in steps of %s Hz"
        .formatted(size(), Numbers.brief(centresHz[0]), Numbers.brief(widthHz));
  }

  /** Checks that the rows are the run's segments, and gives them the exact centres. */
  public FrequencyRows align(FrequencyRows rows) {
    for (int i = 0; i < rows.size(); i++) {
      int index = indexOf(rows.hz()[i]);
      if (index < 0) {
        throw rows.error(i, offCentre(rows.hz()[i]));
      } else if (index < i) {
        throw rows.error(i, "the segment at " + Numbers.exact(rows.hz()[i]) + " Hz is there twice");
      } else if (index > i) {
        throw rows.error(
            i,
            "the segment at %s Hz is missing (write nan to notch a row): %s"
                .formatted(Numbers.brief(centresHz[i]), expected()));
      }
    }
    if (rows.size() < size()) {
      throw rows.error(
          rows.size() - 1, "the file ends after " + rows.size() + " segments, but " + expected());
    }
    List<double[]> columns = new ArrayList<>(rows.columns());
    columns.set(0, centresHz);
    return new FrequencyRows(rows.file(), columns, rows.lines());
  }

  /** Only the segments that a file has left unnotched. */
  public Segments keeping(FrequencyRows rows) {
    return new Segments(rows.hz(), widthHz);
  }
}
