package org.relicmc.series;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.relicmc.input.Effort;
import org.relicmc.input.SeriesSource;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.Vectors;

/** Reduces a time series to the power of strain in cells of frequency. */
public final class Reducer {
  private final SeriesKeys keys;
  private final SeriesSource source;
  private final Outputs outputs;
  private final Cells cells;
  private final Blocks blocks;
  private final Columns columns;

  /** How often each output is differenced, which flattens its noise at the band's lower end. */
  private final int[] differences;

  /**
   * For each output and cell, the factor by which the taper's smoothing raises the nominal noise.
   */
  private final double[][] smoothing;

  /** Is given the cross power of a pair, block by block. */
  @FunctionalInterface
  public interface CrossSink {
    /**
     * Takes one block's mean of P12 in each cell, and the number of independent products behind it.
     */
    void add(int period, double[] power, double[] counts);
  }

  /**
   * Finds the columns and the gaps, and plans the blocks.
   *
   * @param segmentHz the width that a block must resolve, or infinity
   */
  public Reducer(SeriesKeys keys, Outputs outputs, Cells cells, double segmentHz, int periods) {
    this.keys = keys;
    this.source = keys.source().orElseThrow();
    this.outputs = outputs;
    this.cells = cells;
    Columns named = Columns.of(keys, source, outputs);
    Timeline timeline = TimeScan.of(keys, source, named, outputs.paired());
    Band band = cells.band();
    keys.requireSampled(band, timeline.intervalSeconds());
    double finest =
        keys.observable().blindSpots(keys.detector(), band).stream()
            .mapToDouble(spot -> (spot.highHz() - spot.lowHz()) / 2)
            .reduce(band.lowHz(), Math::min);
    this.blocks = Blocks.of(timeline, finest, segmentHz, periods, keys.options());
    this.columns = named.unsure() ? UnnamedColumns.settle(named, source, outputs, blocks) : named;
    double low = band.lowHz();
    double high = 1.5 * low;
    ToDoubleFunction<double[]> rise = n -> n[1] * gain(high, 0) / (n[0] * gain(low, 0));
    double[] rises = outputs.noise(new double[] {low, high}).stream().mapToDouble(rise).toArray();
    double[] slopes = Vectors.map(rises, ratio -> Math.log(ratio) / Math.log(1.5));
    this.differences = new int[slopes.length];
    for (int c = 0; c < slopes.length; c++) {
      // Outputs that are multiplied together must be filtered alike.
      double slope =
          outputs.paired()
              ? Vectors.mean(slopes)
              : outputs.joint().isPresent() ? Vectors.min(slopes) : slopes[c];
      differences[c] = (int) Math.max(0, Math.min(Blocks.LEAD, Math.round(-slope / 2)));
    }
    this.smoothing = smoothing();
  }

  public Blocks blocks() {
    return blocks;
  }

  /** The power of the series, after so many differences, over that of the strain. */
  private double gain(double hz, int order) {
    double gain = keys.observable().gain(keys.detector(), hz);
    double sin = order == 0 ? 0 : Math.sin(Math.PI * hz * blocks.timeline().intervalSeconds());
    for (int pass = 0; pass < order; pass++) {
      gain *= 4 * sin * sin;
    }
    return gain;
  }

  /**
   * To second order, any smoothing gives the mean of the two values that lie its standard deviation
   * away.
   */
  private double[][] smoothing() {
    double[] hz = cells.grid().hz();
    double spread = blocks.spreadHz();
    double[] below = Vectors.map(hz, f -> f - spread);
    double[] above = Vectors.map(hz, f -> f + spread);
    List<List<double[]>> noise =
        List.of(outputs.noise(below), outputs.noise(hz), outputs.noise(above));
    double[][] factors = new double[differences.length][];
    for (int c = 0; c < factors.length; c++) {
      int order = differences[c];
      double[] sides = new double[hz.length];
      for (int j = 0; j < hz.length; j++) {
        double lower = noise.get(0).get(c)[j] * gain(below[j], order);
        double upper = noise.get(2).get(c)[j] * gain(above[j], order);
        sides[j] = (lower + upper) / (2 * gain(hz[j], order));
      }
      double[] smoothed = cells.grid().mean(sides);
      double[] plain = cells.grid().mean(noise.get(1).get(c));
      factors[c] = Vectors.of(plain.length, i -> smoothed[i] / plain[i]);
    }
    return factors;
  }

  /** Reduces channels that are taken as independent, and warns if they plainly are not. */
  public Reduction reduce() {
    Reduction reduction = reduce((period, power, counts) -> {}, false);
    if (differences.length > 1) {
      CorrelationCheck.warning(
              source, columns, Arrays.stream(differences).max().orElseThrow(), reduction)
          .ifPresent(warning -> keys.options().warn(source.name() + ": " + warning));
    }
    return reduction;
  }

  /**
   * Reduces outputs that have {@link JointSpectra}.
   *
   * @param sink is given the sample covariance of each period in turn. It is the mean over each
   *     cell of W d d† W†, where W is the inverse Cholesky factor of each frequency's nominal noise
   */
  public Reduction reduceJointly(Consumer<Hermitian> sink) {
    JointSpectra spectra = outputs.joint().orElseThrow();
    JointPower power =
        new JointPower(
            hz ->
                spectra
                    .nominal(outputs.known(hz))
                    .times(Vectors.map(hz, f -> gain(f, differences[0]))),
            cells,
            blocks);
    Reduction reduction = reduce((period, cross, counts) -> {}, false, power);
    power.whitened().forEach(sink);
    return reduction;
  }

  /**
   * Reduces the series, and for a pair gives its cross power to a sink.
   *
   * @param independent whether each coefficient goes whole to one cell, so that no two cells are
   *     correlated
   */
  public Reduction reduce(CrossSink sink, boolean independent) {
    return reduce(sink, independent, null);
  }

  private Reduction reduce(CrossSink sink, boolean independent, @Nullable JointPower joint) {
    Reduction result = Reduction.empty(outputs, keys.observable(), cells, blocks);
    double keptSeconds = blocks.keptSeconds();
    double[][] latest = new double[differences.length][0];
    int weighted = 0;
    try (Frames frames = new Frames(source, columns, differences, blocks.all(), joint != null);
        Effort.Meter meter = source.meter("Reducing blocks", blocks.all().size())) {
      for (Blocks.Block block : blocks.all()) {
        double step = 0.5 / blocks.seconds(block);
        double[][] weights = block.length() == weighted ? latest : weights(block, step);
        latest = weights;
        weighted = block.length();
        double[][] powers = new double[weights.length][];
        double[][] coefficients =
            frames.next(
                (x, c) ->
                    powers[c] = corrected(cells.means(products(x, x, weights[c]), step), c, c));
        result.add(blocks.seconds(block) / keptSeconds, powers);
        meter.show(result.levels().size());
        if (joint != null) {
          joint.add(block, coefficients, frames.sines());
        } else if (outputs.paired()) {
          cross(block, products(coefficients[0], coefficients[1], weights[0]), independent, sink);
        }
      }
    }
    return result;
  }

  /**
   * What turns the product of two coefficients into a one-sided power of strain, up to the band's
   * upper end.
   */
  private double[][] weights(Blocks.Block block, double stepHz) {
    int count = (int) Math.min(block.length(), Math.ceil(cells.band().highHz() / stepHz) + 1);
    double twice = 2 * blocks.timeline().intervalSeconds();
    Map<Integer, double[]> byOrder = new HashMap<>();
    Function<Integer, double[]> ofOrder =
        n -> Vectors.of(count, k -> twice / gain((k + 0.5) * stepHz, n));
    return Arrays.stream(differences)
        .mapToObj(order -> byOrder.computeIfAbsent(order, ofOrder))
        .toArray(double[][]::new);
  }

  private static double[] products(double[] first, double[] second, double[] weights) {
    double[] products = new double[weights.length];
    for (int k = 0; k < products.length; k++) {
      products[k] = first[k] * second[k] * weights[k];
    }
    return products;
  }

  private double[] corrected(double[] powers, int first, int second) {
    for (int i = 0; i < powers.length; i++) {
      powers[i] /= Math.sqrt(smoothing[first][i] * smoothing[second][i]);
    }
    return powers;
  }

  private void cross(Blocks.Block block, double[] products, boolean independent, CrossSink sink) {
    double step = 0.5 / blocks.seconds(block);
    double[] counts = Vectors.map(cells.widthsHz(), width -> width / step);
    double[] means = independent ? new double[counts.length] : cells.means(products, step);
    for (int i = 0; i < counts.length && independent; i++) {
      int first = Cells.firstBeyond(cells.lowHz(i), step);
      int end = Math.min(products.length, Cells.firstBeyond(cells.highHz(i), step));
      counts[i] = end - first;
      for (int k = first; k < end; k++) {
        means[i] += products[k] / counts[i];
      }
    }
    sink.add(block.period(), corrected(means, 0, 1), counts);
  }
}
