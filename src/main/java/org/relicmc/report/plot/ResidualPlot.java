package org.relicmc.report.plot;

import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.forecast.GoodnessOfFit;
import org.relicmc.analysis.forecast.Misfit;
import org.relicmc.inference.goodness.BinnedSeries;
import org.relicmc.inference.goodness.Sum;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.text.GoodnessText;
import org.relicmc.support.Words;

/** The residuals of each data set under the best fit, in bins. */
public final class ResidualPlot {
  private static final int BINS = 32;

  /** Of more series than this, only the one that fits worst has a name and a colour. */
  private static final int MOST_NAMED = 12;

  private static final Color STRAY = new Color(0xFBE3D2);

  private ResidualPlot() {}

  /** The plot, unless no data have residuals, or all are noise-free and fitted exactly. */
  public static Optional<Plot> of(Experiment experiment, GoodnessOfFit goodness) {
    int[] shown =
        IntStream.range(0, goodness.residuals().size())
            .filter(
                d ->
                    goodness.residuals().get(d).stream().anyMatch(one -> one.sums(BINS).size() > 1))
            .filter(
                d ->
                    !GoodnessOfFit.noiseFree(experiment, d)
                        || goodness.expectedExcess() > GoodnessText.EXACT)
            .toArray();
    if (shown.length == 0) {
      return Optional.empty();
    }
    String caption = "The data less the best fit, in bins, over the σ of each bin.";
    Supplier<Figure> sheet =
        () ->
            new Sheet(
                Arrays.stream(shown).mapToObj(d -> chart(experiment, goodness, d)).toList(),
                1,
                400,
                150);
    return Optional.of(new Plot("residuals", caption, true, sheet));
  }

  private static double[] centres(BinnedSeries series) {
    return series.sums(BINS).stream().mapToDouble(Sum::centre).toArray();
  }

  /**
   * Frequencies and multipoles are spread in their logarithm, and the values of a measurement
   * evenly.
   */
  private static Scale horizontal(List<BinnedSeries> all) {
    List<double[]> positions = all.stream().map(one -> one.series().positions()).toList();
    return switch (all.get(0).series().axis()) {
      case FREQUENCY -> Scale.around(RunPlots.FREQUENCY, true, positions);
      case MULTIPOLE -> Scale.around("\\ell", true, positions);
      case INDEX ->
          new Scale(
              Latex.upright("index of the value"), false, 0, Vectors.max(positions.get(0)) + 1);
    };
  }

  private static Sheet.Chart chart(Experiment experiment, GoodnessOfFit goodness, int dataSet) {
    List<BinnedSeries> all = goodness.residuals().get(dataSet);
    boolean noiseFree = GoodnessOfFit.noiseFree(experiment, dataSet);
    ToDoubleFunction<Sum> score = noiseFree ? Sum::sigmas : Sum::normalScore;
    List<double[]> sigmas =
        all.stream().map(one -> one.sums(BINS).stream().mapToDouble(score).toArray()).toList();
    double reach =
        sigmas.stream().flatMapToDouble(Arrays::stream).map(Math::abs).reduce(3, Math::max);
    Scale y =
        Scale.between(Latex.ofMixed("residual in $\\sigma$"), false, -1.1 * reach, 1.1 * reach);
    Scale x = horizontal(all);

    ChartBuilder chart = new ChartBuilder();
    for (Misfit misfit : goodness.misfits()) {
      if (misfit.dataSet() == dataSet && !misfit.whole()) {
        // Half a bin on each side shows a misfit in one datum too.
        double margin = (x.high() - x.low()) / (4 * BINS);
        double[] ends = {
          x.value(x.coordinate(misfit.where().low()) - margin),
          x.value(x.coordinate(misfit.where().high()) + margin)
        };
        chart.legend().area("Greatest misfit", STRAY);
        chart.band(STRAY, ends, Vectors.filled(2, y.low()), Vectors.filled(2, y.high()));
      }
    }
    chart.legend().area("$2\\sigma$ of scatter", Pen.SHADE);
    chart.band(
        Pen.SHADE,
        new double[] {x.value(x.low()), x.value(x.high())},
        Vectors.filled(2, -2),
        Vectors.filled(2, 2));
    chart.horizontal(Pen.GUIDE, 0);
    int[] named = IntStream.range(0, all.size()).toArray();
    if (all.size() > MOST_NAMED) {
      int worst =
          Vectors.indexOfMax(
              Vectors.of(all.size(), k -> ArrayMath.dot(sigmas.get(k), sigmas.get(k))));
      named = new int[] {worst};
      chart.legend().dot("The other " + (all.size() - 1) + " series", Color.GRAY, true);
      IntStream.range(0, all.size())
          .filter(k -> k != worst)
          .forEach(
              k ->
                  chart
                      .named(all.get(k).series().name())
                      .dots(Color.GRAY, centres(all.get(k)), sigmas.get(k), 0.6, true));
    }
    for (int n = 0; n < named.length; n++) {
      BinnedSeries one = all.get(named[n]);
      String name = one.series().name();
      Pen pen = Pen.series(n, 0.5);
      chart
          .legend()
          .dot(name.isEmpty() ? "Data" : Words.capitalised(name), pen.color(), !pen.dashed());
      chart.dots(pen.color(), centres(one), sigmas.get(named[n]), 1.8, !pen.dashed());
    }
    String which = experiment.dataSets().size() > 1 ? "Data set " + (dataSet + 1) : "The data";
    return chart.build(which + (noiseFree ? ", with no noise," : "") + " less the best fit", x, y);
  }
}
