package org.relicmc.data.crossspectrum;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.relicmc.detector.Network;

/**
 * Solves with the covariance M of a network's pairs, one segment at a time and for one thread.
 *
 * <p>M itself is never formed, since factorising it would cost the sixth power of the number of
 * channels. Over all products of two channels, their auto-powers included, M⁻¹ R is W R W with W =
 * C⁻¹. Leaving some products out is the same as giving each a free mean: M⁻¹ R = W (R − D) W, where
 * D is zero but at those products, and is chosen so that their weights vanish. That costs the third
 * power.
 */
final class PairCovariance {
  /**
   * The least fraction of a channel's power that is noise. A triangle's C becomes singular under a
   * loud enough signal, long after the SNR has levelled off; this changes it by about that
   * fraction. Rounding errors grow as its inverse square, and would pass it at 1e-6.
   */
  private static final double LEAST_NOISE = 1e-5;

  private final double[][][] perOmega;
  private final Network.Baseline[] used;
  private final Network.Baseline[] unused;
  private final int size;
  private final double[] scale;
  private final double[] terms;
  private final DMatrixRMaj response;
  private final DMatrixRMaj inverse;
  private final DMatrixRMaj product;
  private final DMatrixRMaj normal;
  private final DMatrixRMaj excess;
  private final DMatrixRMaj free;
  private final LinearSolverDense<DMatrixRMaj> ofChannels;
  private final LinearSolverDense<DMatrixRMaj> ofUnused;

  /** Takes the signal's part of C for Ω = 1, in units of the noise, by channels and segment. */
  PairCovariance(double[][][] perOmega, List<Network.Baseline> baselines) {
    this.perOmega = perOmega;
    this.size = perOmega.length;
    this.used = baselines.toArray(new Network.Baseline[0]);
    boolean[][] taken = new boolean[size][size];
    baselines.forEach(pair -> taken[pair.first()][pair.second()] = true);
    this.unused =
        IntStream.range(0, size * size)
            .mapToObj(at -> new Network.Baseline(at / size, at % size))
            .filter(pair -> pair.first() <= pair.second() && !taken[pair.first()][pair.second()])
            .toArray(Network.Baseline[]::new);
    this.scale = new double[size];
    this.terms = new double[used.length];
    this.response = new DMatrixRMaj(size, size);
    this.inverse = new DMatrixRMaj(size, size);
    this.product = new DMatrixRMaj(size, size);
    this.normal = new DMatrixRMaj(unused.length, unused.length);
    this.excess = new DMatrixRMaj(unused.length, 1);
    this.free = new DMatrixRMaj(unused.length, 1);
    this.ofChannels = LinearSolverFactory_DDRM.chol(size);
    this.ofUnused = LinearSolverFactory_DDRM.chol(unused.length);
  }

  /** R²/M of one pair by itself, for Ω = 1 in R and this Ω in M. */
  double alone(int pair, int segment, double omega) {
    int i = used[pair].first();
    int j = used[pair].second();
    double cross = perOmega[i][j][segment];
    double powers = (1 + omega * perOmega[i][i][segment]) * (1 + omega * perOmega[j][j][segment]);
    return cross * cross / (powers + Math.pow(omega * cross, 2));
  }

  /**
   * Each pair's term of Rᵀ M⁻¹ R, for Ω = 1 in R and this Ω in M. They are NaN where C is no
   * covariance, as for a negative Ω. The next call reuses the array.
   */
  double[] terms(int segment, double omega) {
    if (omega == 0) {
      Arrays.setAll(terms, p -> alone(p, segment, 0));
    } else if (invert(segment, omega) && dropUnused()) {
      for (int p = 0; p < terms.length; p++) {
        terms[p] = response.unsafe_get(used[p].first(), used[p].second()) * weight(used[p]);
      }
    } else {
      Arrays.fill(terms, Double.NaN);
    }
    return terms;
  }

  /** Computes R, W and W R, in units of each channel's whole power. */
  private boolean invert(int segment, double omega) {
    for (int i = 0; i < size; i++) {
      double signal = omega * perOmega[i][i][segment];
      scale[i] = 1 / Math.sqrt(signal + Math.max(1, LEAST_NOISE * signal));
      for (int j = 0; j <= i; j++) {
        double shared = perOmega[i][j][segment] * scale[i] * scale[j];
        response.unsafe_set(i, j, shared);
        response.unsafe_set(j, i, shared);
      }
    }
    CommonOps_DDRM.scale(omega, response, product);
    for (int i = 0; i < size; i++) {
      product.unsafe_set(i, i, 1);
    }
    if (!ofChannels.setA(product)) {
      return false;
    }
    ofChannels.invert(inverse);
    CommonOps_DDRM.mult(inverse, response, product);
    return true;
  }

  /** Turns W R into W (R − D). */
  private boolean dropUnused() {
    for (int a = 0; a < unused.length; a++) {
      int i = unused[a].first();
      int j = unused[a].second();
      excess.set(a, weight(unused[a]));
      for (int b = 0; b < unused.length; b++) {
        int k = unused[b].first();
        int l = unused[b].second();
        double direct = inverse.unsafe_get(i, k) * inverse.unsafe_get(j, l);
        normal.unsafe_set(a, b, direct + inverse.unsafe_get(i, l) * inverse.unsafe_get(j, k));
      }
    }
    if (!ofUnused.setA(normal)) {
      return false;
    }
    ofUnused.solve(excess, free);
    double[] out = product.data;
    for (int b = 0; b < unused.length; b++) {
      int k = unused[b].first();
      int l = unused[b].second();
      for (int i = 0; i < size; i++) {
        out[i * size + l] -= free.get(b) * inverse.unsafe_get(i, k);
        out[i * size + k] -= free.get(b) * inverse.unsafe_get(i, l);
      }
    }
    return true;
  }

  /** One element of the product times W. */
  private double weight(Network.Baseline pair) {
    double sum = 0;
    for (int k = 0; k < size; k++) {
      sum += product.unsafe_get(pair.first(), k) * inverse.unsafe_get(pair.second(), k);
    }
    return sum;
  }
}
