package org.relicmc.inference.fisher;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.relicmc.Closeness;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Prior;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * ln L = −½ Σ r², for pulls r that are a formula of the values. Its Fisher matrix is JᵀJ.
 *
 * @param stated changes that matrix, to make it a poor Hessian
 */
record Squares(UnaryOperator<double[]> pulls, UnaryOperator<double[][]> stated)
    implements LikelihoodTerm, Curvature {
  Squares(UnaryOperator<double[]> pulls) {
    this(pulls, matrix -> matrix);
  }

  /** Parameters a, b, … with these priors. Those that cannot be negative are in their logarithm. */
  static ParameterSpace space(List<Constraint> constraints, Prior... priors) {
    return new ParameterSpace(
        IntStream.range(0, priors.length)
            .mapToObj(
                a ->
                    new FreeParameter(
                        Character.toString('a' + a), a, priors[a], priors[a].minimum() >= 0))
            .toList(),
        new double[priors.length],
        constraints);
  }

  static ParameterSpace space(Prior... priors) {
    return space(List.of(), priors);
  }

  NewtonRaphson search(ParameterSpace space) {
    return new NewtonRaphson(space, List.of(this));
  }

  @Override
  public double at(double[] values) {
    double[] r = pulls.apply(values);
    return -ArrayMath.dot(r, r) / 2;
  }

  @Override
  public void addDerivatives(
      List<FreeParameter> free, double[] values, double[] score, double[][] fisher) {
    double[] r = pulls.apply(values);
    double[][] jacobian = new double[score.length][];
    for (int a = 0; a < score.length; a++) {
      int axis = a;
      double step = 1e-5 * Math.max(1, Math.abs(values[a]));
      jacobian[a] =
          Vectors.of(
              r.length,
              i ->
                  Closeness.slope(v -> pulls.apply(v)[i], values, axis, step)
                      * free.get(axis).jacobian(values[axis]));
      score[a] -= ArrayMath.dot(jacobian[a], r);
    }
    double[][] given =
        stated.apply(Matrices.of(score.length, (a, b) -> ArrayMath.dot(jacobian[a], jacobian[b])));
    Arrays.setAll(fisher, a -> Vectors.of(score.length, b -> fisher[a][b] + given[a][b]));
  }

  @Override
  public LogLikelihood evaluator() {
    return this;
  }

  @Override
  public double normalisation() {
    return 0;
  }

  @Override
  public int size() {
    return 1;
  }

  @Override
  public Optional<Curvature> curvature() {
    return Optional.of(this);
  }
}
