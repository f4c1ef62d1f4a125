package org.relicmc.inference.likelihood;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Vectors;

/** Independent Gaussian data, with any form that can be compressed and each datum's noise unit. */
public record GaussianTerm(Residuals fit, @Nullable SmoothSum sum, double[] unit)
    implements LikelihoodTerm {
  @Override
  public GaussianLikelihood evaluator() {
    return new GaussianLikelihood(fit.model(), fit.data());
  }

  @Override
  public double normalisation() {
    double[] perDatum = Vectors.map(unit, size -> 0.5 + Normal.LOG_ROOT_TWO_PI + Math.log(size));
    return -ArrayMath.dot(fit.data().count(), perDatum);
  }

  /** Σ n [ln(v/s) + (s + (m − μ)²)/v − 1], where every datum has a scatter. */
  @Override
  public double deviance(double[] values) {
    GaussianData data = fit.data();
    return Vectors.min(data.scatter()) > 0
        ? -2 * evaluator().at(values) - ArrayMath.dot(data.count(), ArrayMath.log(data.scatter()))
        : LikelihoodTerm.super.deviance(values);
  }

  @Override
  public int size() {
    return sum == null ? fit.data().size() : sum.abscissa().length;
  }

  @Override
  public Optional<Curvature> curvature() {
    return Optional.of(evaluator());
  }

  @Override
  public Optional<SmoothSum> compressible() {
    return Optional.ofNullable(sum);
  }

  @Override
  public Optional<Residuals> residuals() {
    return Optional.of(fit);
  }
}
