package org.relicmc.data.covariance;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.relicmc.inference.likelihood.CompressedSum;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.Vectors;

/**
 * The score Σ N tr(C⁻¹ ∂C (C⁻¹ Ĉ − 1)) and the Fisher matrix F_ab = Σ N tr(C⁻¹ ∂_a C C⁻¹ ∂_b C) of
 * a {@link WishartSum}. For one thread.
 */
final class WishartCurvature implements Curvature {
  private final List<Sample> samples;
  private final LogLikelihood likelihood;
  private final CovarianceModel.Evaluator covariance;

  WishartCurvature(WishartSum sum) {
    this.samples = sum.samples();
    this.likelihood = CompressedSum.whole(sum).likelihood();
    this.covariance = sum.model().evaluator();
  }

  @Override
  public void expect(List<double[]> points) {
    likelihood.expect(points);
  }

  @Override
  public double at(double[] values) {
    return likelihood.at(values);
  }

  @Override
  public void addDerivatives(
      List<FreeParameter> free, double[] values, double[] score, double[][] fisher) {
    addScore(
        free,
        values,
        score,
        slopes -> {
          for (int a = 0; a < slopes.length; a++) {
            for (int b = 0; b <= a; b++) {
              fisher[a][b] += dot(slopes[a], slopes[b]);
              fisher[b][a] = fisher[a][b];
            }
          }
        });
  }

  @Override
  public void addScore(List<FreeParameter> free, double[] values, double[] score) {
    addScore(free, values, score, slopes -> {});
  }

  /** Adds the score, and hands on each period's standardised derivatives by each parameter. */
  private void addScore(
      List<FreeParameter> free, double[] values, double[] score, Consumer<double[][][]> ofPeriod) {
    covariance.evaluate(values);
    List<IntFunction<Hermitian>> changes =
        free.stream().map(p -> covariance.derivative(p.index())).toList();
    for (int p = 0; p < samples.size(); p++) {
      Hermitian expected = covariance.copy(p);
      Standardiser standard = new Standardiser(expected, samples.get(p).modes());
      double[][] residual = standard.of(samples.get(p).covariance().plus(-1, expected));
      double[][][] slopes = new double[free.size()][][];
      for (int a = 0; a < slopes.length; a++) {
        double jacobian = free.get(a).jacobian(values[free.get(a).index()]);
        slopes[a] = standard.of(changes.get(a).apply(p).map(part -> Vectors.times(jacobian, part)));
        score[a] += dot(slopes[a], residual);
      }
      ofPeriod.accept(slopes);
    }
  }

  private static double dot(double[][] first, double[][] second) {
    double sum = 0;
    for (int e = 0; e < first.length; e++) {
      sum += ArrayMath.dot(first[e], second[e]);
    }
    return sum;
  }
}
