package org.relicmc.inference.fisher;

import java.util.List;
import java.util.Optional;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Prior;

/**
 * The Gaussian priors of a space as measurements, so that a fit and its Fisher matrix count them.
 */
public record GaussianPriors(ParameterSpace space) implements LikelihoodTerm, Curvature {
  /**
   * A value's distance from the centre of its prior, times that prior's 1/σ². It is 0 for any other
   * prior.
   */
  private static double pull(FreeParameter parameter, double[] values) {
    Prior prior = parameter.prior();
    return prior
        .gaussian()
        .map(form -> (values[parameter.index()] - form.mu()) * prior.curvature())
        .orElse(0.0);
  }

  @Override
  public double at(double[] values) {
    return space.free().stream()
        .filter(p -> p.prior().curvature() > 0)
        .mapToDouble(p -> -Math.pow(pull(p, values), 2) / p.prior().curvature() / 2)
        .sum();
  }

  @Override
  public void addDerivatives(
      List<FreeParameter> free, double[] values, double[] score, double[][] fisher) {
    for (int a = 0; a < free.size(); a++) {
      FreeParameter parameter = free.get(a);
      double jacobian = parameter.jacobian(values[parameter.index()]);
      score[a] -= jacobian * pull(parameter, values);
      fisher[a][a] += jacobian * jacobian * parameter.prior().curvature();
    }
  }

  @Override
  public LogLikelihood evaluator() {
    return this;
  }

  @Override
  public Optional<Curvature> curvature() {
    return Optional.of(this);
  }
}
