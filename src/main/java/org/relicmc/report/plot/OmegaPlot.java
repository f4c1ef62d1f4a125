package org.relicmc.report.plot;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.finished.FinishedRun;
import org.relicmc.analysis.posterior.OmegaBand;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.text.SnrTable;
import org.relicmc.signal.Signal;

/** The posterior of Ω(f) across the bands of all the data sets, as a stack of layers. */
public final class OmegaPlot {
  /** Something that is drawn for each run, under the name by which a user can hide it. */
  private record Layer(String name, Consumer<OmegaChart> draw) {}

  /** From the lowest to the highest, which is also the order of the legend. */
  private static final List<Layer> LAYERS =
      List.of(
          new Layer("data", OmegaData::violins),
          new Layer("posterior", OmegaSpectra::posterior),
          new Layer("components", OmegaSpectra::components),
          new Layer("injection", OmegaSpectra::injection),
          new Layer(OmegaStyle.NOISE, OmegaLimits::noise),
          new Layer("sensitivity", OmegaLimits::sensitivity),
          new Layer("bound", OmegaLimits::neutrinoBound),
          new Layer("data", OmegaData::points));

  /** The colours of a lone run's band and its first two sensitivities. */
  private static final int PENS_OF_ONE_RUN = 3;

  private OmegaPlot() {}

  /** The names of the layers. */
  public static List<String> layers() {
    return LAYERS.stream().map(Layer::name).distinct().toList();
  }

  /** The plot that a run of this signal makes of its usual band. */
  static Plot of(Signal signal, Supplier<OmegaBand> band) {
    return of(signal, request -> band.get(), OmegaStyle.usual());
  }

  /** The plot of one run of this signal, in a user's style. */
  public static Plot of(
      Signal signal, Function<OmegaBand.Request, OmegaBand> source, OmegaStyle style) {
    String caption =
        "The posterior of Ω(f) for %s, with the median of any other component. A sensitivity is to power laws, with any foregrounds as noise."
            .formatted(SnrTable.subject(signal));
    return new Plot(
        "omega",
        caption,
        true,
        () -> {
          OmegaBand band = source.apply(style.request());
          OmegaChart chart =
              new OmegaChart(
                  new OmegaChart.Frame(style, PENS_OF_ONE_RUN), band, 0, Optional.empty());
          return new TabulatedFigure(sheet(List.of(chart)), OmegaTable.of(band));
        });
  }

  /**
   * The backgrounds of several runs, of which some have a spectrum, each with what its data could
   * see.
   */
  public static Plot compared(List<FinishedRun> runs, OmegaStyle style) {
    String caption =
        "Each run's 68% and 95% bands of the background's Ω(f), and the sensitivity of its data to"
            + " power laws.";
    return new Plot(
        "omega",
        caption,
        true,
        () -> {
          OmegaChart.Frame frame = new OmegaChart.Frame(style, runs.size());
          // By index, so that a run with no spectrum keeps its colour.
          Map<Integer, OmegaBand> bands = new TreeMap<>();
          IntStream.range(0, runs.size())
              .forEach(
                  k ->
                      runs.get(k)
                          .omega()
                          .ifPresent(source -> bands.put(k, source.apply(style.request()))));
          List<OmegaChart> charts = new ArrayList<>();
          bands.forEach(
              (k, band) ->
                  charts.add(new OmegaChart(frame, band, k, Optional.of(runs.get(k).label()))));
          return new TabulatedFigure(sheet(charts), OmegaTable.stacked(bands));
        });
  }

  private static Sheet sheet(List<OmegaChart> runs) {
    OmegaChart first = runs.get(0);
    runs.forEach(OmegaPlot::frame);
    OmegaLimits.frameDetectors(first);
    LAYERS.stream()
        .filter(layer -> !first.style().hidden().contains(layer.name))
        .forEach(layer -> runs.forEach(layer.draw));
    OmegaLimits.detectors(first);
    return new Sheet(List.of(first.frame().build()), 1, 420, 270, true);
  }

  /** The highest local maximum of the band or of a component; 0 if there is none. */
  private static double highestPeak(OmegaBand band) {
    Stream<double[]> curves =
        Stream.concat(
            Stream.of(band.quantiles().column("q0.84")), band.medians().values().stream());
    return curves
        .flatMapToDouble(
            omega ->
                IntStream.range(1, omega.length - 1)
                    .filter(i -> omega[i] > omega[i - 1] && omega[i] >= omega[i + 1])
                    .mapToDouble(i -> omega[i]))
        .max()
        .orElse(0);
  }

  /** From a little below what each data set can see, to well above the signal there. */
  private static void frame(OmegaChart chart) {
    OmegaBand band = chart.band();
    chart.include(Band.of(band.hz()));
    Curve upper =
        new Curve(
            "",
            band.hz(),
            Vectors.map(band.quantiles().column("q0.84"), omega -> omega > 0 ? omega : 0));
    List<OmegaBand.Data> shown =
        band.data().stream().filter(set -> chart.shows(set.band())).toList();
    for (OmegaBand.Data set : shown) {
      set.sensitivity()
          .ifPresent(
              sensitivity -> {
                double best = Vectors.min(sensitivity);
                double[] signal = Vectors.map(set.band().grid(sensitivity.length), upper::at);
                double nearest =
                    Vectors.max(Vectors.of(signal.length, i -> signal[i] / sensitivity[i]));
                double top = 300 * Math.max(3 * best, Vectors.median(signal));

                chart.include(
                    best * Math.max(1e-4, Math.min(0.02, nearest / 10)),
                    top,
                    Math.max(top, Math.min(1e4 * top, 5 * highestPeak(band))));
              });
      set.densities()
          .ifPresent(
              bins -> {
                double[] tops = Vectors.of(bins.hz().length, bins::highestOmega);
                chart.include(Vectors.min(tops) / 1e4, 3 * Vectors.max(tops));
                chart.include(new Band(set.band().lowHz() / 1.4, set.band().highHz() * 1.1));
              });
    }
    if (shown.isEmpty()) {
      double highest = Vectors.max(upper.value());
      double lowest =
          Vectors.min(
              Vectors.map(band.quantiles().column("q0.16"), omega -> omega >= 0 ? omega : highest));
      chart.include(100 * highest, Math.max(highest / 1e16, lowest / 100));
    }
  }
}
