package org.relicmc.numerics;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * Nodes and weights for the mean of a function over each of some bins.
 *
 * @param weight each node's weight; those of a bin add up to 1
 * @param first the first node of each bin, and then the number of nodes
 */
public record BinGrid(double[] hz, double[] weight, int[] first) {
  /** The orders of Gauss–Legendre rules, and the span in scales over which each is good to 1e-7. */
  private static final int[] ORDERS = {2, 3, 6};

  private static final double[] SPANS = {0.1, 0.5, 2};
  private static final List<GaussIntegrator> RULES =
      Arrays.stream(ORDERS).mapToObj(new GaussIntegratorFactory()::legendre).toList();

  /** Each bin stands for the value at its centre. */
  public static BinGrid atCentres(double[] centresHz) {
    int bins = centresHz.length;
    return new BinGrid(
        centresHz, Vectors.filled(bins, 1), IntStream.rangeClosed(0, bins).toArray());
  }

  /**
   * A rule for true means, with at least two nodes in a bin.
   *
   * @param logScale the span of ln f over which the function changes
   * @param scaleHz the span of f over which it changes
   * @param breaksHz where it may have a jump or a kink
   */
  public static BinGrid over(
      double[] centresHz, double[] widthsHz, double logScale, double scaleHz, double[] breaksHz) {
    NavigableSet<Double> breaks = new TreeSet<>(Arrays.stream(breaksHz).boxed().toList());
    DoubleStream.Builder nodes = DoubleStream.builder();
    DoubleStream.Builder weights = DoubleStream.builder();
    int[] first = new int[centresHz.length + 1];
    for (int i = 0; i < centresHz.length; i++) {
      first[i + 1] = first[i];
      double low = centresHz[i] - widthsHz[i] / 2;
      double high = centresHz[i] + widthsHz[i] / 2;
      for (double from = low; from < high; ) {
        double scale = Math.min(scaleHz, from * logScale);
        double end = Math.min(high, Objects.requireNonNullElse(breaks.higher(from), high));
        double to = Math.min(end, from + SPANS[SPANS.length - 1] * scale);
        GaussIntegrator rule =
            RULES.get(to - from <= SPANS[0] * scale ? 0 : to - from <= SPANS[1] * scale ? 1 : 2);
        for (int k = 0; k < rule.getNumberOfPoints(); k++) {
          nodes.add(from + (to - from) * (1 + rule.getPoint(k)) / 2);
          weights.add(rule.getWeight(k) / 2 * (to - from) / (high - low));
        }
        first[i + 1] += rule.getNumberOfPoints();
        from = to;
      }
    }
    return new BinGrid(nodes.build().toArray(), weights.build().toArray(), first);
  }

  public int bins() {
    return first.length - 1;
  }

  /** Whether any bin has more than its centre. */
  public boolean averages() {
    return hz.length > bins();
  }

  /** The mean in each bin of values at the nodes. */
  public double[] mean(double[] atNodes) {
    double[] means = new double[bins()];
    mean(atNodes, means);
    return means;
  }

  /** Writes the mean in each bin of values at the nodes. */
  public void mean(double[] atNodes, double[] out) {
    for (int i = 0; i < out.length; i++) {
      double sum = 0;
      for (int j = first[i]; j < first[i + 1]; j++) {
        sum += weight[j] * atNodes[j];
      }
      out[i] = sum;
    }
  }

  /** The rule for means that are weighted by a function, except in bins where its mean is 0. */
  public BinGrid weightedBy(double[] atNodes) {
    double[] means = mean(atNodes);
    double[] weighted = weight.clone();
    for (int i = 0; i < means.length; i++) {
      for (int j = first[i]; j < first[i + 1] && means[i] != 0; j++) {
        weighted[j] *= atNodes[j] / means[i];
      }
    }
    return new BinGrid(hz, weighted, first);
  }

  /** The bin of each node. */
  public int[] binsOfNodes() {
    int[] bins = new int[hz.length];
    for (int i = 0; i < bins(); i++) {
      Arrays.fill(bins, first[i], first[i + 1], i);
    }
    return bins;
  }

  /** The nodes of some bins. */
  public int[] nodesOf(int[] bins) {
    return Arrays.stream(bins)
        .flatMap(bin -> IntStream.range(first[bin], first[bin + 1]))
        .toArray();
  }

  public BinGrid select(int[] bins) {
    int[] nodes = nodesOf(bins);
    int[] starts = new int[bins.length + 1];
    for (int k = 0; k < bins.length; k++) {
      starts[k + 1] = starts[k] + first[bins[k] + 1] - first[bins[k]];
    }
    return new BinGrid(Vectors.select(hz, nodes), Vectors.select(weight, nodes), starts);
  }
}
