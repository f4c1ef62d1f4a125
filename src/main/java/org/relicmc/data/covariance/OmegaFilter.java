package org.relicmc.data.covariance;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.relicmc.data.PointEstimates;
import org.relicmc.data.SnrWeights;
import org.relicmc.numerics.BinGrid;
import org.relicmc.numerics.Hermitian;

/**
 * The best linear measure of an isotropic Ω in each segment. It is Σ tr(Q Ĉ) over the periods, with
 * Q = N C⁻¹ R C⁻¹, where R is the segment's mean covariance for Ω = 1.
 */
final class OmegaFilter {
  private final double[] hz;
  private final List<Hermitian> expected = new ArrayList<>();
  private final List<Hermitian> filters = new ArrayList<>();

  /** The inverse variance of Ω in each segment. */
  private final double[] information;

  /** The mean of Ω across each segment, as the filter weights it. */
  private final BinGrid seen;

  /**
   * The filter for a model at some values.
   *
   * @param response R S_h at the nodes, for Ω = 1
   * @param modes those of each period that the model tells apart
   */
  OmegaFilter(
      double[] hz,
      CovarianceModel model,
      double[] values,
      Hermitian response,
      List<double[]> modes) {
    this.hz = hz;
    BinGrid grid = model.grid();
    Hermitian mean = response.map(grid::mean);
    IntFunction<Hermitian> covariance = model.at(values);
    for (int p = 0; p < modes.size(); p++) {
      expected.add(covariance.apply(p));
      filters.add(mean.under(expected.get(p).inverse().full()).times(modes.get(p)));
    }
    Hermitian total = filters.stream().reduce((a, b) -> a.plus(1, b)).orElseThrow();
    this.information = total.traceWith(mean);
    this.seen = grid.weightedBy(total.select(grid.binsOfNodes()).traceWith(response));
  }

  SnrWeights snrWeights() {
    return SnrWeights.ofBins(seen, information);
  }

  /** The model's Ω, which is given at the nodes, plus the isotropic Ω that its residuals hold. */
  PointEstimates estimates(List<Sample> samples, double[] omegaAtNodes) {
    double[] omega = seen.mean(omegaAtNodes);
    double[] variance = new double[hz.length];
    for (int p = 0; p < samples.size(); p++) {
      Hermitian measured = samples.get(p).covariance();
      double[] excess = filters.get(p).traceWith(measured.plus(-1, expected.get(p)));
      double[] scatter = measured.under(filters.get(p).full()).traceWith(measured);
      for (int i = 0; i < hz.length; i++) {
        omega[i] += excess[i] / information[i];
        // With Ĉ in place of C, a divisor of N + 1 takes off most of the bias.
        variance[i] +=
            scatter[i] / (samples.get(p).modes()[i] + 1) / information[i] / information[i];
      }
    }
    return new PointEstimates(hz, omega, variance, information);
  }
}
