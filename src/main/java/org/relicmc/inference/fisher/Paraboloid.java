package org.relicmc.inference.fisher;

import java.util.List;
import java.util.Optional;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * Some terms of a likelihood to second order about a point of the coordinates, where it is 0. It
 * stands in for data that a fit need not read again.
 */
public record Paraboloid(
    ParameterSpace space, double[] centre, double[] score, double[][] information)
    implements LikelihoodTerm, Curvature {
  public static Paraboloid of(ParameterSpace space, List<LikelihoodTerm> terms, double[] centre) {
    int d = centre.length;
    Paraboloid sum = new Paraboloid(space, centre, new double[d], new double[d][d]);
    terms.forEach(
        term ->
            Curvature.of(term)
                .addDerivatives(space.free(), space.values(centre), sum.score, sum.information));
    return sum;
  }

  /** This paraboloid minus one with the same centre, made from some of its terms. */
  public Paraboloid less(Paraboloid part) {
    return new Paraboloid(
        space,
        centre,
        Vectors.of(score.length, a -> score[a] - part.score[a]),
        Matrices.of(score.length, (a, b) -> information[a][b] - part.information[a][b]));
  }

  private double[] offset(double[] values) {
    double[] x = space.coordinates(values);
    return Vectors.of(x.length, a -> x[a] - centre[a]);
  }

  @Override
  public double at(double[] values) {
    double[] offset = offset(values);
    return ArrayMath.dot(offset, score)
        - ArrayMath.dot(offset, Matrices.times(information, offset)) / 2;
  }

  @Override
  public void addDerivatives(
      List<FreeParameter> free, double[] values, double[] totalScore, double[][] fisher) {
    ArrayMath.addScaled(1, score, totalScore);
    ArrayMath.addScaled(-1, Matrices.times(information, offset(values)), totalScore);
    for (int a = 0; a < fisher.length; a++) {
      ArrayMath.addScaled(1, information[a], fisher[a]);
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
