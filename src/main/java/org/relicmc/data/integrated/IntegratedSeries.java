package org.relicmc.data.integrated;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.relicmc.data.SpectralModel;
import org.relicmc.detector.Pair;
import org.relicmc.model.Instrument;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;
import org.relicmc.series.Cells;
import org.relicmc.series.Outputs;
import org.relicmc.series.Reducer;
import org.relicmc.series.Reduction;
import org.relicmc.series.SeriesKeys;
import org.relicmc.support.InputException;

/** C = T ∫ P12 Q df in each period of a time series. */
record IntegratedSeries(IntegratedFile data, Reduction reduction) {
  /** The widest cell, in ln f, across which Q is taken as constant. */
  private static final double LOG_STEP = 0.002;

  /** Over the pieces of a band, for a signal whose features are this wide in ln f. */
  static IntegratedSeries of(
      SeriesKeys keys,
      Instrument fitted,
      List<Band> pieces,
      double logWidth,
      int periods,
      Truth filter) {
    Instrument instrument = filter.model().counterpart(fitted);
    double step = Math.min(LOG_STEP, logWidth / 8);
    DoubleStream.Builder centres = DoubleStream.builder();
    DoubleStream.Builder widths = DoubleStream.builder();
    for (Band piece : pieces) {
      double[] edges =
          following(
              instrument.detector().breaksHz(),
              piece.grid(2 + (int) (Math.log(piece.highHz() / piece.lowHz()) / step)));
      for (int i = 1; i < edges.length; i++) {
        centres.add((edges[i] + edges[i - 1]) / 2);
        widths.add(edges[i] - edges[i - 1]);
      }
    }
    Cells cells =
        Cells.of(centres.build().toArray(), widths.build().toArray(), instrument.detector());
    double[] hz = cells.centresHz();
    Pair pair = instrument.detector().network().pair(hz);
    double[] scaled;
    try {
      scaled =
          FilteredModel.filter(
              SpectralModel.ofPair(filter.signal(), hz, instrument, pair, 1),
              pair.overlapUnit(),
              filter);
    } catch (InputException e) {
      throw keys.options().error("filter", String.valueOf(e.getMessage()));
    }
    double[] noise = SpectralModel.geometricNoise(pair);
    Reducer reducer =
        new Reducer(
            keys, Outputs.ofPair(instrument.detector()), cells, Double.POSITIVE_INFINITY, periods);
    double[] c = new double[periods];
    // A cell holds 2 δf T products.
    Reduction reduction =
        reducer.reduce(
            (period, power, counts) ->
                c[period] +=
                    Vectors.sum(
                        Vectors.of(
                            hz.length, i -> counts[i] / 2 * power[i] * scaled[i] / noise[i])),
            false);
    return new IntegratedSeries(new IntegratedFile(reducer.blocks().periodSeconds(), c), reduction);
  }

  /**
   * Some edges, and the rows of a noise curve too if that is finer than they are. A line between
   * two centres would otherwise get the weight of the quiet noise.
   */
  private static double[] following(double[] breaksHz, double[] edges) {
    double[] inside =
        Arrays.stream(breaksHz)
            .filter(hz -> hz > edges[0] && hz < edges[edges.length - 1])
            .distinct()
            .toArray();
    if (Arrays.stream(inside).mapToInt(hz -> Arrays.binarySearch(edges, hz)).distinct().count()
        == inside.length) {
      return edges;
    }
    double[] all =
        DoubleStream.concat(Arrays.stream(edges), Arrays.stream(inside)).sorted().toArray();
    return IntStream.range(0, all.length)
        .filter(i -> i == 0 || all[i] > all[i - 1] * (1 + 1e-9))
        .mapToDouble(i -> all[i])
        .toArray();
  }
}
