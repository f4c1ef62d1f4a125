package org.relicmc.data;

import java.util.ArrayList;
import java.util.List;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.numerics.Vectors;

/**
 * Newton–Raphson for Ω in each segment separately (Wang and Zhang, section 8.2), starting from no
 * signal. Ω may go negative, as an unbiased estimate must.
 *
 * @param iterations Ω after each one
 * @param unsettled how many segments were still moving at the end
 */
public record SpectrumSearch(PointEstimates estimates, List<double[]> iterations, int unsettled) {
  private static final int MOST_ITERATIONS = 60;
  private static final double SETTLED_SIGMAS = 1e-3;

  /**
   * Searches.
   *
   * @param model under no signal
   * @param quiet values with the assumed noise
   */
  public static SpectrumSearch of(SpectralModel model, GaussianData data, double[] quiet) {
    int n = data.size();
    SpectralModel.Kernel kernel = model.evaluator();
    double[] gain = model.gain();
    double[] first = model.powers().get(0).perOmega();
    double[] second = model.powers().get(1).perOmega();
    double[] noise = Vectors.map(model.variance(quiet), Math::sqrt);
    double[] omega = new double[n];
    double[] variance = new double[n];
    double[] slope = new double[n];
    double[] information = new double[n];
    double[] weight = new double[0];
    double[] damping = Vectors.filled(n, 1);
    double[] previous = new double[n];
    List<double[]> iterations = new ArrayList<>();
    int unsettled = n;
    while (unsettled > 0 && iterations.size() < MOST_ITERATIONS) {
      kernel.ofOmega(quiet, omega, variance);
      kernel.varianceChange(-1, Vectors.filled(n, 1), slope);
      unsettled = 0;
      for (int i = 0; i < n; i++) {
        double residual = data.mean()[i] - gain[i] * omega[i];
        double relative = slope[i] / variance[i];
        double score =
            gain[i] * residual / variance[i]
                + relative / 2 * ((data.scatter()[i] + residual * residual) / variance[i] - 1);
        information[i] = data.count() * (gain[i] * gain[i] / variance[i] + relative * relative / 2);
        double step = data.count() * score / information[i];
        unsettled += Math.abs(step) * Math.sqrt(information[i]) > SETTLED_SIGMAS ? 1 : 0;
        damping[i] *=
            step * previous[i] < 0 && Math.abs(step) > Math.abs(previous[i]) / 2 ? 0.5 : 1;
        previous[i] = step;
        // A step goes at most halfway to where a detector's total power would vanish.
        omega[i] +=
            Math.max(damping[i] * step, -(omega[i] + noise[i] / Math.max(first[i], second[i])) / 2);
      }
      weight = iterations.isEmpty() ? information.clone() : weight;
      iterations.add(omega.clone());
    }
    // The bias of order 1/n (Cox and Snell 1968, JRSS B 30, 248) is small, but would add up in a
    // bin.
    double[] unbiased =
        Vectors.of(
            n,
            i -> {
              double curvature = first[i] * second[i] + model.cross()[i] * model.cross()[i];
              double skew =
                  slope[i] * (gain[i] * gain[i] + curvature) / (variance[i] * variance[i]);
              return omega[i] + data.count() * skew / (2 * information[i] * information[i]);
            });
    return new SpectrumSearch(
        new PointEstimates(model.hz(), unbiased, Vectors.map(information, f -> 1 / f), weight),
        iterations,
        unsettled);
  }
}
