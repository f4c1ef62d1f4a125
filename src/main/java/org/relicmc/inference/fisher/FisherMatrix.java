package org.relicmc.inference.fisher;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Eigensystem;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * A Fisher matrix with its rank and inverse. It is scaled to a unit diagonal before it is
 * factorised, so that units do not decide the rank. Nothing is ever added to make it invertible.
 */
public final class FisherMatrix {
  /** Scaled eigenvalues below this are rounding error, which is near 1e-15. */
  private static final double RANK_TOLERANCE = 1e-13;

  private final double[][] information;
  private final double[] scale;
  private final Eigensystem eigen;
  private final int rank;

  /** The inverse, once it is asked for. A table asks for it in every row. */
  private volatile double @Nullable [][] covariance;

  public FisherMatrix(double[][] information) {
    this.information = information;
    this.scale =
        Vectors.of(
            information.length,
            a -> information[a][a] > 1e-280 ? 1 / Math.sqrt(information[a][a]) : 0);
    this.eigen = Eigensystem.of(Matrices.scaled(information, scale));
    double floor = RANK_TOLERANCE * Math.max(1, eigen.values()[0]);
    this.rank = (int) Arrays.stream(eigen.values()).filter(value -> value > floor).count();
  }

  public double[][] information() {
    return information;
  }

  /** The matrix with independent information about each parameter added, as from a prior. */
  public FisherMatrix plus(double[] diagonal) {
    return new FisherMatrix(
        Matrices.of(scale.length, (a, b) -> information[a][b] + (a == b ? diagonal[a] : 0)));
  }

  public int rank() {
    return rank;
  }

  public boolean singular() {
    return rank < scale.length;
  }

  /** The inverse on the measured subspace, and zero across it. */
  public double[][] pseudoInverse() {
    double[][] inverse = new double[scale.length][scale.length];
    for (int k = 0; k < rank; k++) {
      double[] vector = eigen.vectors()[k];
      double value = eigen.values()[k];
      for (int a = 0; a < vector.length; a++) {
        for (int b = 0; b < vector.length; b++) {
          inverse[a][b] += vector[a] * vector[b] / value;
        }
      }
    }
    return Matrices.scaled(inverse, scale);
  }

  /** The product of the {@link #pseudoInverse} with a vector. */
  double[] solve(double[] right) {
    double[] scaled = Vectors.of(scale.length, a -> scale[a] * right[a]);
    double[] solution = new double[scale.length];
    for (int k = 0; k < rank; k++) {
      ArrayMath.addScaled(
          ArrayMath.dot(eigen.vectors()[k], scaled) / eigen.values()[k],
          eigen.vectors()[k],
          solution);
    }
    return Vectors.of(scale.length, a -> scale[a] * solution[a]);
  }

  /** The variance of a linear combination of the parameters; NaN when the data leave it free. */
  public double variance(double[] coefficients) {
    double[] scaled = Vectors.of(scale.length, a -> coefficients[a] * scale[a]);
    double variance = 0;
    for (int k = 0; k < scale.length; k++) {
      double along = ArrayMath.dot(eigen.vectors()[k], scaled);
      boolean unmeasured = k >= rank && along * along > 1e-12 * ArrayMath.dot(scaled, scaled);
      if (unmeasured || (scale[k] == 0 && coefficients[k] != 0)) {
        return Double.NaN;
      }
      variance += k < rank ? along * along / eigen.values()[k] : 0;
    }
    return variance;
  }

  /** The inverse, with NaN in the rows and columns of parameters that the data leave free. */
  public double[][] covariance() {
    double[][] known = covariance;
    if (known == null) {
      known = invert();
      covariance = known;
    }
    return Arrays.stream(known).map(double[]::clone).toArray(double[][]::new);
  }

  private double[][] invert() {
    double[] marginal =
        Vectors.of(scale.length, a -> variance(Vectors.of(scale.length, b -> a == b ? 1 : 0)));
    double[][] inverse = pseudoInverse();
    return Matrices.of(
        scale.length,
        (a, b) -> Double.isNaN(marginal[a] + marginal[b]) ? Double.NaN : inverse[a][b]);
  }

  /** Each parameter's σ with all others known; NaN for one that the data do not depend on. */
  public double[] conditionalSigmas() {
    return Vectors.map(scale, s -> s > 0 ? s : Double.NaN);
  }

  /**
   * A linear combination of the parameters whose error is independent of the others'.
   *
   * @param coefficients the one that matters most within the prior is 1
   * @param priorSigma its spread under the prior alone
   */
  public record Combination(double[] coefficients, double sigma, double priorSigma) {
    /** Whether the data at least halve its spread. */
    public boolean measured() {
      return sigma < priorSigma / 2;
    }
  }

  /** As many combinations as the rank, the best measured against these prior widths first. */
  public List<Combination> combinations(double[] priorSigmas) {
    Eigensystem relative = Eigensystem.of(Matrices.scaled(information, priorSigmas));
    List<Combination> combinations = new ArrayList<>();
    for (int k = 0; k < rank && relative.values()[k] > 0; k++) {
      double[] direction = relative.vectors()[k];
      int lead = Vectors.indexOfMax(Vectors.map(direction, Math::abs));
      double norm = priorSigmas[lead] / direction[lead];
      combinations.add(
          new Combination(
              Vectors.of(
                  direction.length, a -> a == lead ? 1 : direction[a] / priorSigmas[a] * norm),
              Math.abs(norm) / Math.sqrt(relative.values()[k]),
              Math.abs(norm)));
    }
    return combinations;
  }
}
