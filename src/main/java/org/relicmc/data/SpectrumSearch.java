package org.relicmc.data;

import java.util.ArrayList;
import java.util.List;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.numerics.BinGrid;
import org.relicmc.numerics.Vectors;

/**
 * Newton–Raphson for Ω in each segment separately (Wang and Zhang, section 8.2), starting from no
 * signal. Ω is flat across a segment, and may go negative, as an unbiased estimate must. It keeps Ω
 * after each iteration, and counts the segments that were still moving at the end.
 */
public record SpectrumSearch(PointEstimates estimates, List<double[]> iterations, int unsettled) {
  private static final int MOST_ITERATIONS = 60;
  private static final double SETTLED_SIGMAS = 1e-3;

  /** Runs the search with a model under no signal, at values that give the assumed noise. */
  public static SpectrumSearch of(BinnedModel model, GaussianData data, double[] quiet) {
    int n = data.size();

    double[] gain = model.gain();
    SpectralModel nodes = model.nodes();
    int count = nodes.hz().length;
    SpectralModel.Powers powers = nodes.powers().orElseThrow();
    double[] first = powers.perOmega().get(0);
    double[] second = powers.perOmega().get(powers.last());
    // The variance is quadratic in Ω; these are its three coefficients.
    double[] atNodes = new double[count];
    SpectralModel.Variance kernel = new SpectralModel.Variance(powers, nodes.cross());
    kernel.evaluate(quiet, new double[count], atNodes);
    BinGrid grid = model.ofVariance();
    double[] constant = grid.mean(atNodes);
    kernel.derivative(-1, Vectors.filled(count, 1), atNodes);
    double[] linear = grid.mean(atNodes);
    double[] quadratic =
        grid.mean(Vectors.of(count, j -> first[j] * second[j] + Math.pow(nodes.cross()[j], 2)));
    double[] perOmega = grid.mean(Vectors.of(count, j -> Math.max(first[j], second[j])));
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

      unsettled = 0;
      for (int i = 0; i < n; i++) {
        variance[i] = constant[i] + omega[i] * (linear[i] + omega[i] * quadratic[i]);
        slope[i] = linear[i] + 2 * omega[i] * quadratic[i];
        double residual = data.mean()[i] - gain[i] * omega[i];
        double relative = slope[i] / variance[i];
        double misfit = (data.scatter()[i] + residual * residual) / variance[i] - 1;
        double score = gain[i] * residual / variance[i] + relative / 2 * misfit;
        information[i] =
            data.count()[i] * (gain[i] * gain[i] / variance[i] + relative * relative / 2);
        double step = data.count()[i] * score / information[i];
        unsettled += Math.abs(step) * Math.sqrt(information[i]) > SETTLED_SIGMAS ? 1 : 0;
        damping[i] *=
            step * previous[i] < 0 && Math.abs(step) > Math.abs(previous[i]) / 2 ? 0.5 : 1;
        previous[i] = step;
        // A step goes at most halfway to where a detector's total power would vanish.
        omega[i] +=
            Math.max(damping[i] * step, -(omega[i] + Math.sqrt(constant[i]) / perOmega[i]) / 2);
      }
      weight = iterations.isEmpty() ? information.clone() : weight;
      iterations.add(omega.clone());
    }
    // The bias of order 1/n (Cox and Snell 1968, JRSS B 30, 248) is small, but would add up in a
    // bin.
    for (int i = 0; i < n; i++) {
      double skew = slope[i] * (gain[i] * gain[i] + quadratic[i]) / (variance[i] * variance[i]);
      omega[i] += data.count()[i] * skew / (2 * information[i] * information[i]);
    }
    double[] errors = Vectors.map(information, f -> 1 / f);
    PointEstimates unbiased = new PointEstimates(model.hz(), omega, errors, weight);
    return new SpectrumSearch(unbiased, iterations, unsettled);
  }
}
