package org.relicmc.numerics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Nodes and weights of a composite Gauss–Legendre rule: ∫ g df = Σ widthHz × g(hz). */
public record FrequencyGrid(double[] hz, double[] widthHz) {
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(6);

  /**
   * A rule over a band.
   *
   * @param logStep the widest interval in ln f
   * @param stepHz the widest interval in f
   * @param breaksHz where the integrand may have a jump or a kink
   */
  public static FrequencyGrid over(Band band, double logStep, double stepHz, double[] breaksHz) {
    DoubleStream inner = Arrays.stream(breaksHz).filter(f -> f > band.lowHz() && f < band.highHz());
    double[] ends = DoubleStream.concat(inner, DoubleStream.of(band.highHz())).sorted().toArray();
    DoubleStream.Builder nodes = DoubleStream.builder();
    DoubleStream.Builder widths = DoubleStream.builder();
    double from = band.lowHz();
    for (double end : ends) {
      // An interval of a few roundings would give nodes that coincide.
      while (from < end * (1 - 1e-12)) {
        double to = Math.min(end, Math.min(from * Math.exp(logStep), from + stepHz));
        double half = Math.log(to / from) / 2;
        for (int k = 0; k < RULE.getNumberOfPoints(); k++) {
          double f = from * Math.exp(half * (1 + RULE.getPoint(k)));
          nodes.add(f);
          widths.add(f * half * RULE.getWeight(k));
        }
        from = to;
      }
    }
    return new FrequencyGrid(nodes.build().toArray(), widths.build().toArray());
  }

  /** The rule over the bands of several, which are in order. */
  public static FrequencyGrid joined(List<FrequencyGrid> grids) {
    return new FrequencyGrid(
        grids.stream().flatMapToDouble(grid -> Arrays.stream(grid.hz)).toArray(),
        grids.stream().flatMapToDouble(grid -> Arrays.stream(grid.widthHz)).toArray());
  }
}
