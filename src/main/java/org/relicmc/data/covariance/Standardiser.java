package org.relicmc.data.covariance;

import java.util.Arrays;
import org.relicmc.numerics.ComplexMatrices;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.Vectors;

/**
 * Turns a change D of some covariances C into real numbers whose dot products are Σ N tr(C⁻¹ D C⁻¹
 * D′). For D = Ĉ − C they are uncorrelated, each with a mean of 0 and a variance of 1.
 */
final class Standardiser {
  private final ComplexMatrices whitening;
  private final double[] roots;

  /** The standardiser of matrices that each stand for so many complex modes N. */
  Standardiser(Hermitian covariance, double[] modes) {
    this.whitening = covariance.cholesky().inverseOfLower();
    this.roots = Vectors.map(modes, Math::sqrt);
  }

  /** The numbers of a change: for each of its {@link Hermitian#parts}, one for each matrix. */
  double[][] of(Hermitian change) {
    Hermitian white = change.under(whitening).times(roots);
    double[][] numbers = new double[white.parts().length][];
    Arrays.setAll(numbers, e -> Vectors.times(Math.sqrt(white.multiplicity(e)), white.parts()[e]));
    return numbers;
  }
}
