package org.relicmc.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.relicmc.input.FrequencyRows;
import org.relicmc.model.Instrument;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.BinGrid;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/**
 * Frequency segments in ascending order, with gaps where a file has notches. The grid is where the
 * model is evaluated: at the centres, or across each segment for its mean.
 */
public record Segments(double[] centresHz, double[] widthsHz, BinGrid grid) {
  public static final String MODEL_KEY = "segment_model";
  public static final String CENTRE = "centre";
  public static final String MEAN = "mean";

  /** How far, in widths, a printed frequency may lie from a segment's centre. */
  private static final double CENTRE_TOLERANCE = 0.05;

  /**
   * The fraction of a band that may lie beyond its last segment unmentioned, if it changes no
   * result.
   */
  private static final double UNUSED_BAND = 0.1;

  /** The number of whole segments in a band. Rounding does not lose one that fits exactly. */
  public static double countIn(Band band, double widthHz) {
    return Math.floor((band.highHz() - band.lowHz()) / widthHz * (1 + 1e-12));
  }

  /**
   * The part of a band beyond its last whole segment, if that is so large that reading the run
   * warns of it.
   */
  public static Optional<Band> largeRemainder(Band band, double widthHz) {
    double end = band.lowHz() + countIn(band, widthHz) * widthHz;
    return band.highHz() - end > UNUSED_BAND * (band.highHz() - band.lowHz())
        ? Optional.of(new Band(end, band.highHz()))
        : Optional.empty();
  }

  /** Segments of equal width, each of which stands for its centre. */
  public static Segments over(Band band, double widthHz) {
    int count = (int) countIn(band, widthHz);
    return atCentres(
        Vectors.of(count, i -> band.lowHz() + (i + 0.5) * widthHz), Vectors.filled(count, widthHz));
  }

  static Segments atCentres(double[] centresHz, double[] widthsHz) {
    return new Segments(centresHz, widthsHz, BinGrid.atCentres(centresHz));
  }

  /** These segments as means, of a signal that changes over this span of ln f. */
  Segments averaged(Instrument instrument, double logScale) {
    double smoothHz = instrument.detector().smoothOverHz();
    BinGrid across = BinGrid.over(centresHz, widthsHz, logScale, smoothHz, instrument.breaksHz());
    return new Segments(centresHz, widthsHz, across);
  }

  /**
   * Fewer segments with the same total width, each made of neighbours that span at most so much in
   * ln f and lie well within a ripple of an instrument's response.
   */
  public Segments joined(double logWidth, Instrument instrument) {
    DoubleStream.Builder centres = DoubleStream.builder();
    DoubleStream.Builder widths = DoubleStream.builder();
    for (int i = 0; i < size(); ) {
      double end =
          centresHz[i]
              + Math.min(logWidth * centresHz[i], instrument.detector().smoothOverHz() / 2);
      double width = 0;
      double moment = 0;
      for (; i < size() && centresHz[i] <= end; i++) {
        width += widthsHz[i];
        moment += widthsHz[i] * centresHz[i];
      }
      centres.add(moment / width);
      widths.add(width);
    }
    Segments wide = atCentres(centres.build().toArray(), widths.build().toArray());
    return grid.averages() ? wide.averaged(instrument, 10 * logWidth) : wide;
  }

  /**
   * ⟨S⟩²/⟨S²⟩ of a noise power S at the nodes: the fraction of each segment's modes that a plain
   * mean over it is worth.
   */
  public double[] modeFractions(double[] power) {
    double[] mean = grid.mean(power);
    double[] meanSquare = grid.mean(Vectors.map(power, level -> level * level));
    return Vectors.of(mean.length, i -> mean[i] * mean[i] / meanSquare[i]);
  }

  /** The value of the key {@code segment_model}. */
  public String model() {
    return grid.averages() ? MEAN : CENTRE;
  }

  /** The start of a data file's table: its frequencies, and what they stand for. */
  public Table table() {
    return new Table().with("frequency", centresHz).stating(MODEL_KEY, model());
  }

  /** The band that holds this fraction of one segment, about its centre. */
  Band span(int index, double fraction) {
    double half = fraction * widthsHz[index] / 2;
    return new Band(centresHz[index] - half, centresHz[index] + half);
  }

  /** From the start of the first to the end of the last. */
  Band band() {
    return new Band(span(0, 1).lowHz(), span(size() - 1, 1).highHz());
  }

  public int size() {
    return centresHz.length;
  }

  /** The segment whose centre this is, or −1. The widths must be equal, with no gaps. */
  public int indexOf(double hz) {
    double position = (hz - centresHz[0]) / widthsHz[0];
    double nearest = Math.rint(position);
    boolean onCentre = Math.abs(position - nearest) <= CENTRE_TOLERANCE;
    return onCentre && nearest >= 0 && nearest < size() ? (int) nearest : -1;
  }

  /** Says that a frequency is no centre. */
  public String offCentre(double hz) {
    return "the frequency %s Hz is not the centre of a segment: %s"
        .formatted(Numbers.exact(hz), expected());
  }

  private String expected() {
    return "the run's band and segment_width give %s centres from %s Hz in steps of %s Hz"
        .formatted(size(), Numbers.brief(centresHz[0]), Numbers.brief(widthsHz[0]));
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
        String cause = "the segment at %s Hz is missing (write nan to notch a row): %s";
        throw rows.error(i, cause.formatted(Numbers.brief(centresHz[i]), expected()));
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

  /** The segments with these centres, among some of equal width. */
  Segments keeping(double[] keptHz) {
    return atCentres(keptHz, Vectors.filled(keptHz.length, widthsHz[0]));
  }
}
