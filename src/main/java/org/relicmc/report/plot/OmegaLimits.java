package org.relicmc.report.plot;

import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.detection.DetectorCurve;
import org.relicmc.analysis.detection.NoiseCurve;
import org.relicmc.analysis.posterior.OmegaBand;
import org.relicmc.data.DataSet;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;
import org.relicmc.support.Words;

/** The layers of the plot of Ω(f) that show what can be seen, and what is ruled out. */
final class OmegaLimits {
  private static final int NOISE_POINTS = 1000;
  private static final Pen BOUND = new Pen(Color.DARK_GRAY, 1, true);

  /** The indices in {@link Pen#series} of the colours of a lone run's data sets. */
  private static final int[] DATA_SETS = {2, 1, 6, 5};

  /** Darker than the colours of runs and components. */
  private static final int[] DETECTORS = {
    0x5D3A9B, 0x8C510A, 0xA50F15, 0x7A7A00, 0x08306B, 0x01665E
  };

  private OmegaLimits() {}

  /** The power-law-integrated curve of each data set. */
  static void sensitivity(OmegaChart chart) {
    boolean mixed = chart.band().experiment().signal().mixed() && !chart.compared();
    for (OmegaBand.Data set : chart.band().data()) {
      // The B modes do not see the foregrounds in Ω.
      boolean under = mixed && chart.band().experiment().dataSets().get(set.index()).seesOmega();
      String ending =
          (under ? " under foregrounds" : " to power laws")
              + ", SNR "
              + Numbers.brief(chart.style().threshold());
      set.sensitivity().ifPresent(omega -> ofData(chart, set, "sensitivity", ending, true, omega));
    }
  }

  /** The noise of each data set's detector. */
  static void noise(OmegaChart chart) {
    for (OmegaBand.Data set : chart.band().data()) {
      Experiment experiment = chart.band().experiment();
      DataSet observed = experiment.dataSets().get(set.index());
      NoiseCurve.of(
              observed, experiment.model(), chart.band().bestFit(), set.band().grid(NOISE_POINTS))
          .filter(unused -> chart.shows(set.band()))
          .ifPresent(
              curve -> {
                String ending =
                    curve.channel().isEmpty() || chart.compared()
                        ? ""
                        : ", channel " + curve.channel();
                ofData(chart, set, OmegaStyle.NOISE, ending, false, curve.omega());
                chart.include(100 * Vectors.min(curve.omega()));
              });
    }
  }

  /**
   * Draws a curve across a data set's band. Compared runs share one grey entry, and each has its
   * own colour.
   */
  private static void ofData(
      OmegaChart chart,
      OmegaBand.Data set,
      String name,
      String ending,
      boolean dashed,
      double[] omega) {
    if (!chart.shows(set.band())) {
      return;
    }
    boolean several = chart.band().data().size() > 1 && !chart.compared();
    String which = " of data set " + (set.index() + 1);
    boolean ofOmega =
        chart.compared() || chart.band().experiment().dataSets().get(set.index()).seesOmega();
    String usual =
        Words.capitalised(name) + (several ? which : "") + (ofOmega ? "" : " (CMB)") + ending;
    String label = chart.style().label(name, usual);
    if (!chart.compared()) {
      label = chart.style().label(chart.band().experiment().numbered(name, set.index()), label);
    }
    int colour = chart.compared() ? chart.index() : DATA_SETS[set.index() % DATA_SETS.length];
    Pen pen = new Pen(Pen.series(colour, 1).color(), dashed ? 1.2 : 0.7, dashed);
    chart.legend().line(label, chart.compared() ? new Pen(Color.GRAY, pen.width(), dashed) : pen);
    chart.line(label, pen, set.band().grid(omega.length), omega);
  }

  /** Makes room for the lowest point of each other detector's curve. */
  static void frameDetectors(OmegaChart chart) {
    chart.style().detectors().stream()
        .flatMap(detector -> detector.pieces().stream())
        .filter(piece -> chart.shows(piece.band()))
        .forEach(
            piece -> {
              double best =
                  Arrays.stream(omega(chart, piece)).filter(value -> value > 0).min().orElse(0);
              chart.include(best / 10, 100 * best);
            });
  }

  /** The curves of the other detectors, for the H0 of this run. */
  static void detectors(OmegaChart chart) {
    OmegaChart shared = new OmegaChart(chart.frame(), chart.band(), 0, Optional.empty());
    List<DetectorCurve> detectors = chart.style().detectors();
    for (int k = 0; k < detectors.size(); k++) {
      Pen pen =
          new Pen(new Color(DETECTORS[k % DETECTORS.length]), 0.9, k / DETECTORS.length % 2 == 0);
      for (Curve piece : detectors.get(k).pieces()) {
        shared.curve(detectors.get(k).label(), pen, piece.frequencyHz(), omega(chart, piece));
      }
    }
  }

  /** A file's zero is no sensitivity, and leaves a gap. */
  private static double[] omega(OmegaChart chart, Curve h2Omega) {
    return Vectors.map(
        h2Omega.value(), value -> value > 0 ? value / chart.band().littleHSquared() : Double.NaN);
  }

  static void neutrinoBound(OmegaChart chart) {
    chart
        .band()
        .neutrinoBound()
        .filter(unused -> !chart.compared())
        .ifPresent(
            bound -> {
              String label =
                  "$\\Delta N_\\mathrm{eff}$ = %s in one e-fold, %s"
                      .formatted(
                          Numbers.brief(bound.species()),
                          bound.imposed() ? "imposed on the integral" : "not imposed");
              chart.legend().line(label, BOUND);
              chart.named(label).horizontal(BOUND, bound.omega() * chart.unit());
              chart.include(10 * bound.omega());
            });
  }
}
