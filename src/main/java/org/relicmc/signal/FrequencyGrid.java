package org.relicmc.signal;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.relicmc.support.Doubles;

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
  public static FrequencyGrid over(
      double lowHz, double highHz, double logStep, double stepHz, double[] breaksHz) {
    double[] ends =
        DoubleStream.concat(
                Arrays.stream(breaksHz).filter(f -> f > lowHz && f < highHz),
                DoubleStream.of(highHz))
            .sorted()
            .toArray();
    Doubles nodes = new Doubles();
    Doubles widths = new Doubles();
    double from = lowHz;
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
    return new FrequencyGrid(nodes.toArray(), widths.toArray());
  }
}
