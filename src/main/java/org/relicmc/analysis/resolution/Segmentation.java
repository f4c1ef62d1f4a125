package org.relicmc.analysis.resolution;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.relicmc.data.Measurement;
import org.relicmc.data.Segments;
import org.relicmc.data.Survey;
import org.relicmc.detector.Detector;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.BinGrid;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/** A design in segments. Each of its ways of sampling more finely gives what that would add. */
final class Segmentation {
  /** The span of ln f over which a detector's steepest noise changes what it sees. */
  private static final double SMOOTH_LOG_WIDTH = 0.1;

  /** Across this fraction of any such span, a centre stands for its segment to about 1%. */
  private static final double FINE = 0.3;

  private final Probe probe;
  private final Measurement design;
  private final Survey survey;
  private final Segments segments;
  private final double logWidth;

  Segmentation(Probe probe, Measurement design, Survey survey, Segments segments, double logWidth) {
    this.probe = probe;
    this.design = design;
    this.survey = survey;
    this.segments = segments;
    this.logWidth = logWidth;
  }

  private Measurement on(double[] hz, double[] widthsHz, BinGrid grid) {
    return design.on(new Segments(hz, widthsHz, grid)).orElseThrow();
  }

  private BinGrid nodes(double[] hz, double[] widthsHz, double scale) {
    Detector detector = survey.detector();
    return BinGrid.over(
        hz,
        widthsHz,
        Math.min(SMOOTH_LOG_WIDTH, scale),
        detector.smoothOverHz(),
        detector.breaksHz());
  }

  /**
   * The integral over some spans of what a segment there would give. Each node stands for a
   * fraction of a whole segment, since real narrower ones would also measure their own scatter.
   */
  private Information integral(double[] hz, double[] spansHz, double[] widthsHz) {
    BinGrid grid = nodes(hz, spansHz, logWidth);
    double[] widths = new double[grid.hz().length];
    double[] weights = new double[widths.length];
    for (int i = 0; i < hz.length; i++) {
      for (int j = grid.first()[i]; j < grid.first()[i + 1]; j++) {
        widths[j] = widthsHz[i];
        weights[j] = grid.weight()[j] * spansHz[i] / widthsHz[i];
      }
    }
    return Information.of(
        on(grid.hz(), widths, BinGrid.atCentres(grid.hz())),
        probe.truth(),
        probe.free(),
        j -> weights[j]);
  }

  /**
   * Integrates over the segments that are not plainly fine. A user's spectrum may hide a feature in
   * any.
   */
  Optional<Information> byIntegral() {
    double[] all = segments.centresHz();
    boolean unknown =
        probe.truth().signal().userDefined() || survey.detector().breaksHz().length > 2;
    int[] rows =
        IntStream.range(0, all.length)
            .filter(
                i ->
                    unknown
                        || segments.widthsHz()[i]
                            > FINE
                                * Math.min(
                                    survey.detector().smoothOverHz(),
                                    all[i] * Math.min(SMOOTH_LOG_WIDTH, logWidth)))
            .toArray();
    double[] hz = Vectors.select(all, rows);
    double[] widths = Vectors.select(segments.widthsHz(), rows);
    return rows.length == 0
        ? Optional.empty()
        : Optional.of(
            integral(hz, widths, widths)
                .plus(
                    -1,
                    probe.information(
                        on(hz, widths, segments.grid().select(rows)), probe.truth())));
  }

  Optional<Information> byMeans(Information modelled) {
    return probe
        .averaged(segments.centresHz(), segments.widthsHz(), logWidth)
        .map(mean -> probe.information(design, mean).plus(-1, modelled));
  }

  Optional<Information> byFinerNodes(Information modelled) {
    double[] hz = segments.centresHz();
    return logWidth >= Probe.NARROW_LOG_WIDTH
        ? Optional.empty()
        : Optional.of(
            probe
                .information(
                    on(hz, segments.widthsHz(), nodes(hz, segments.widthsHz(), logWidth / 2)),
                    probe.truth())
                .plus(-1, modelled));
  }

  /** Adds the end of the band, where no whole segment fits. */
  Optional<Information> byRemainder() {
    Band band = survey.band();
    double width = segments.widthsHz()[0];
    double rest = band.highHz() - band.lowHz() - width * Segments.countIn(band, width);
    return rest < 1e-6 * width
        ? Optional.empty()
        : Optional.of(
            integral(
                new double[] {band.highHz() - rest / 2},
                new double[] {rest},
                new double[] {width}));
  }

  /**
   * The widest round width whose centres pass at half the tolerance, so that no lucky fall of them
   * passes.
   */
  OptionalDouble sufficientWidth(Information others) {
    double widest = Vectors.max(segments.widthsHz());
    for (int step = 3 * Numbers.decade(widest) + 2; ; step--) {
      double width =
          Double.parseDouble("125".charAt(Math.floorMod(step, 3)) + "e" + Math.floorDiv(step, 3));
      if (Segments.countIn(survey.band(), width) > Probe.MOST_NODES / 2.0) {
        return OptionalDouble.empty();
      } else if (width < 0.99 * widest && passes(Segments.over(survey.band(), width), others)) {
        return OptionalDouble.of(width);
      }
    }
  }

  private boolean passes(Segments narrower, Information others) {
    Segmentation trial =
        new Segmentation(probe, design.on(narrower).orElseThrow(), survey, narrower, logWidth);
    Information part = probe.information(trial.design, probe.truth());
    Information total = others.plus(1, part);
    Predicate<Optional<Information>> small =
        gain ->
            gain.flatMap(
                    added ->
                        total.changedBy(
                            total.plus(1, added), probe.free(), p -> true, probe.leastSnr(), 2))
                .isEmpty();
    return small.test(trial.byIntegral())
        && small.test(trial.byMeans(part))
        && small.test(trial.byRemainder());
  }
}
