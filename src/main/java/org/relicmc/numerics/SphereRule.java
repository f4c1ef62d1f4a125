package org.relicmc.numerics;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * Directions with weights, for a mean over the sphere.
 *
 * @param directions unit vectors
 */
public record SphereRule(List<double[]> directions, double[] weights) {
  private static final GaussIntegratorFactory RULES = new GaussIntegratorFactory();

  /** The rule that is exact for spherical harmonics up to a degree. Its weights add up to 1. */
  public static SphereRule exactTo(int degree) {
    SphereRule north = northern(degree);
    Stream<double[]> south = north.directions.stream().map(n -> new double[] {n[0], n[1], -n[2]});
    int half = north.weights.length;
    return new SphereRule(
        Stream.concat(north.directions.stream(), south).toList(),
        Vectors.of(2 * half, k -> north.weights[k % half] / 2));
  }

  /**
   * The rule with z > 0 that is exact up to a degree for functions that are even in z. Its weights
   * add up to 1.
   */
  public static SphereRule northern(int degree) {
    int rings = degree / 4 + 1;
    int azimuths = degree + 1;
    GaussIntegrator polar = RULES.legendre(2 * rings);
    List<double[]> directions = new ArrayList<>();
    for (int k = 0; k < rings * azimuths; k++) {
      double z = polar.getPoint(rings + k / azimuths);
      double radius = Math.sqrt(1 - z * z);
      double azimuth = 2 * Math.PI * (k % azimuths) / azimuths;
      directions.add(new double[] {radius * Math.cos(azimuth), radius * Math.sin(azimuth), z});
    }
    return new SphereRule(
        directions,
        Vectors.of(directions.size(), k -> polar.getWeight(rings + k / azimuths) / azimuths));
  }

  /** This rule with each direction multiplied by an orthogonal matrix. */
  public SphereRule turned(double[][] matrix) {
    return new SphereRule(
        directions.stream().map(n -> Matrices.times(matrix, n)).toList(), weights);
  }

  /** Σ weight × Y, for each of the {@link SphericalHarmonics} Y up to a degree. */
  public double[] multipoles(int degree) {
    SphericalHarmonics harmonics = new SphericalHarmonics(degree);
    double[] sums = new double[harmonics.count()];
    for (int k = 0; k < weights.length; k++) {
      ArrayMath.addScaled(weights[k], harmonics.at(directions.get(k)), sums);
    }
    return sums;
  }

  /** This rule with its weights multiplied by the function that has these {@link #multipoles}. */
  public SphereRule weightedBy(double[] multipoles) {
    SphericalHarmonics harmonics = new SphericalHarmonics((int) Math.sqrt(multipoles.length) - 1);
    return new SphereRule(
        directions,
        Vectors.of(
            weights.length,
            k -> weights[k] * ArrayMath.dot(multipoles, harmonics.at(directions.get(k)))));
  }

  /**
   * For each of some functions that are given by their {@link #multipoles}, the weights times the
   * part of it that is even in z.
   */
  public List<double[]> weightedByEven(List<double[]> functions) {
    SphericalHarmonics harmonics =
        new SphericalHarmonics((int) Math.sqrt(functions.get(0).length) - 1);
    double[][] products = new double[functions.size()][weights.length];
    for (int k = 0; k < weights.length; k++) {
      double[] values = harmonics.at(directions.get(k));
      // Y_lm is odd in z where l + m is odd, and its position l (l + 1) + m then differs from l in
      // parity.
      for (int position = 0; position < values.length; position++) {
        values[position] *= (position + (int) Math.sqrt(position) + 1) % 2;
      }
      for (int f = 0; f < products.length; f++) {
        products[f][k] = weights[k] * ArrayMath.dot(functions.get(f), values);
      }
    }
    return List.of(products);
  }
}
