package org.relicmc.inference.likelihood;

import java.util.Optional;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Vectors;

/**
 * Independent Gaussian data.
 *
 * @param unit the size of each datum's noise unit
 */
public record GaussianTerm(Residuals fit, SmoothSum sum, double[] unit) implements LikelihoodTerm {
  @Override
  public GaussianLikelihood evaluator() {
    return new GaussianLikelihood(fit.model(), fit.data());
  }

  @Override
  public double normalisation() {
    double count = fit.data().count();
    return -count * fit.data().size() * (0.5 + Normal.LOG_ROOT_TWO_PI)
        - count * Vectors.sum(Vectors.map(unit, Math::log));
  }

  @Override
  public int size() {
    return sum.abscissa().length;
  }

  @Override
  public Optional<Curvature> curvature() {
    return Optional.of(evaluator());
  }

  @Override
  public Optional<SmoothSum> compressible() {
    return Optional.of(sum);
  }

  @Override
  public Optional<Residuals> residuals() {
    return Optional.of(fit);
  }
}
