package org.relicmc.data.integrated;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.relicmc.detector.Detector;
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

  /** The cells over the pieces of a band, for a signal whose features are this wide in ln f. */
  static Cells cells(Detector detector, List<Band> pieces, double logWidth) {
    double step = Math.min(LOG_STEP, logWidth / 8);
    DoubleStream.Builder centres = DoubleStream.builder();
    DoubleStream.Builder widths = DoubleStream.builder();
    for (Band piece : pieces) {
      int count = 2 + (int) (Math.log(piece.highHz() / piece.lowHz()) / step);
      double[] edges = following(detector.breaksHz(), piece.grid(count));
      for (int i = 1; i < edges.length; i++) {
        centres.add((edges[i] + edges[i - 1]) / 2);
        widths.add(edges[i] - edges[i - 1]);
      }
    }
    return Cells.of(centres.build().toArray(), widths.build().toArray(), detector);
  }

  /** Reduces a series with the filter that is best for a truth, whose instrument is given. */
  static IntegratedSeries of(
      SeriesKeys keys, Instrument instrument, Cells cells, int periods, Truth filter) {
    Integrated.Pairing pair;
    double[] scaled;
    try {
      pair = Integrated.Pairing.at(cells.centresHz(), filter.signal(), instrument);
      scaled = pair.filter(filter);
    } catch (InputException e) {
      throw keys.options().error("filter", String.valueOf(e.getMessage()));
    }
    double[] noise = pair.noise();
    Outputs outputs = Outputs.ofPair(instrument.detector());
    Reducer reducer = new Reducer(keys, outputs, cells, Double.POSITIVE_INFINITY, periods);
    double[] c = new double[periods];

    Reduction reduction =
        reducer.reduce(
            (period, power, counts) -> c[period] += sum(power, counts, scaled, noise), false);
    return new IntegratedSeries(new IntegratedFile(reducer.blocks().periodSeconds(), c), reduction);
  }

  /** T ∫ P12 Q df over cells, each of which counts 2 δf T products; {@code q} is Q × noise. */
  private static double sum(double[] power, double[] counts, double[] q, double[] noise) {
    return Vectors.sum(Vectors.of(q.length, i -> counts[i] / 2 * power[i] * q[i] / noise[i]));
  }

  /**
   * Some edges, and the rows of a noise curve too if that is finer than they are. A line between
   * two centres would otherwise get the weight of the quiet noise.
   */
  private static double[] following(double[] breaksHz, double[] edges) {
    DoublePredicate within = hz -> hz > edges[0] && hz < edges[edges.length - 1];
    double[] inside = Arrays.stream(breaksHz).filter(within).distinct().toArray();
    IntStream cells = Arrays.stream(inside).mapToInt(hz -> Arrays.binarySearch(edges, hz));
    if (cells.distinct().count() == inside.length) {
      return edges;
    }
    double[] all =
        DoubleStream.concat(Arrays.stream(edges), Arrays.stream(inside)).sorted().toArray();
    IntPredicate apart = i -> i == 0 || all[i] > all[i - 1] * (1 + 1e-9);
    return Vectors.select(all, IntStream.range(0, all.length).filter(apart).toArray());
  }
}
