package org.relicmc.report.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.posterior.OmegaBand;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;

/**
 * One run's part of the plot of Ω(f). A layer gives it frequencies in Hz and values of Ω, and it
 * turns those into the quantity of the axis.
 *
 * @param index among the runs that are compared
 * @param runLabel absent unless runs are compared
 */
record OmegaChart(Frame frame, OmegaBand band, int index, Optional<String> runLabel) {
  /** What all the runs of a plot draw in, with the ranges that their layers ask for. */
  static final class Frame {
    private final ChartBuilder chart = new ChartBuilder();
    private final OmegaStyle style;
    private final List<Band> bands = new ArrayList<>();
    private final List<Double> heights = new ArrayList<>();
    private final Map<String, Pen> pens = new HashMap<>();
    private final int firstFreePen;

    /** Takes how many of the colours of {@link Pen#series} stand for runs and their data. */
    Frame(OmegaStyle style, int firstFreePen) {
      this.style = style;
      this.firstFreePen = firstFreePen;
    }

    private Scale x() {
      Band band = style.frequencies().orElseGet(() -> Band.spanning(bands));
      return Scale.between(RunPlots.FREQUENCY, true, band.lowHz(), band.highHz());
    }

    private Scale y() {
      double[] ends =
          style.heights().orElseGet(() -> heights.stream().mapToDouble(h -> h).toArray());
      return Scale.between(
          (style.littleH() ? "h^2" : "") + "\\Omega_\\mathrm{GW}",
          true,
          Vectors.min(ends),
          Vectors.max(ends));
    }

    Sheet.Chart build() {
      return chart.build("", x(), y());
    }
  }

  OmegaStyle style() {
    return frame.style;
  }

  /** The legend of the whole plot. It keeps only one of several equal entries. */
  Legend legend() {
    return frame.chart.legend();
  }

  boolean compared() {
    return runLabel.isPresent();
  }

  /** The axis's quantity for an Ω of 1. */
  double unit() {
    return style().littleH() ? band.littleHSquared() : 1;
  }

  private double[] onAxis(double[] omega) {
    return Vectors.map(omega, value -> value * unit());
  }

  /** A pen that no other label has. */
  Pen pen(String label) {
    return frame.pens.computeIfAbsent(
        label, unused -> Pen.series(frame.firstFreePen + frame.pens.size(), 1.2));
  }

  /** Where to draw in the axis's own quantity, with a name for the file of numbers. */
  ChartBuilder named(String series) {
    return frame.chart.named(runLabel.map(run -> run + ": ").orElse("") + series);
  }

  /** Draws a curve, and gives it an entry in the legend. */
  void curve(String label, Pen pen, double[] hz, double[] omega) {
    legend().line(label, pen);
    line(label, pen, hz, omega);
  }

  /** Draws a curve that has no entry of its own in the legend. */
  void line(String series, Pen pen, double[] hz, double[] omega) {
    named(series).line(pen, hz, onAxis(omega));
  }

  /** Fills between two curves, wherever both have values. It makes no entry in the legend. */
  void area(String series, Color color, double[] hz, double[] lows, double[] highs) {
    int start = 0;
    for (int end = 0; end <= hz.length; end++) {
      if (end == hz.length || Double.isNaN(lows[end] + highs[end])) {
        int[] rows = IntStream.range(start, end).toArray();
        named(series)
            .band(
                color,
                Vectors.select(hz, rows),
                onAxis(Vectors.select(lows, rows)),
                onAxis(Vectors.select(highs, rows)));
        start = end + 1;
      }
    }
  }

  /** Widens the axis of frequency to hold a band, unless the user chose its ends. */
  void include(Band frequencies) {
    frame.bands.add(frequencies);
  }

  /** Widens the upright axis to hold each positive and finite Ω, unless the user chose its ends. */
  void include(double... omega) {
    Arrays.stream(onAxis(omega))
        .filter(value -> value > 0 && Double.isFinite(value))
        .forEach(frame.heights::add);
  }

  /** Whether any of a band can be seen between the ends that the user chose. */
  boolean shows(Band frequencies) {
    return style()
        .frequencies()
        .map(
            chosen ->
                chosen.lowHz() <= frequencies.highHz() && frequencies.lowHz() <= chosen.highHz())
        .orElse(true);
  }

  /** Whether a point lies within the frame as it is so far. */
  boolean shows(double hz, double omega) {
    return Stream.of(frame.x().fraction(Math.log(hz)), frame.y().fraction(Math.log(omega * unit())))
        .allMatch(fraction -> fraction >= 0 && fraction <= 1);
  }
}
