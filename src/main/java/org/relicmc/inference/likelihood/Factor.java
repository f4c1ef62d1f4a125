package org.relicmc.inference.likelihood;

import java.util.List;
import java.util.function.Supplier;
import org.relicmc.support.Vectors;

/**
 * One independent factor of a likelihood.
 *
 * @param model with {@code data}, gives the score and the Fisher matrix
 * @param sum the same likelihood in the form that can be compressed
 * @param direct makes an evaluator that uses every datum, for one thread
 * @param normalisation added to ln L, it gives ln of the density of the data in their own units
 */
public record Factor(
    GaussianModel model,
    GaussianData data,
    SmoothSum sum,
    Supplier<LogLikelihood> direct,
    double normalisation) {
  /**
   * A plain Gaussian factor.
   *
   * @param unit the size of each datum's noise unit
   */
  public static Factor gaussian(
      GaussianModel model, GaussianData data, SmoothSum sum, double[] unit) {
    return new Factor(
        model,
        data,
        sum,
        () -> new GaussianLikelihood(model, data),
        GaussianLikelihood.normalisation(data) - data.count() * logProduct(unit));
  }

  /** A factor whose means carry a calibration error. */
  public static Factor calibrated(CalibratedSum sum, double[] unit) {
    Quadrature whole = Quadrature.whole(sum);
    return new Factor(
        sum.model(), sum.data(), sum, whole::likelihood, sum.normalisation() - logProduct(unit));
  }

  /** The direct likelihood of all the factors, for one thread. */
  public static LogLikelihood directProduct(List<Factor> factors) {
    return LogLikelihood.product(factors.stream().map(factor -> factor.direct().get()).toList());
  }

  private static double logProduct(double[] values) {
    return Vectors.sum(Vectors.map(values, Math::log));
  }
}
