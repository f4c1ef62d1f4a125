package org.relicmc.data.cmb;

import java.nio.ByteBuffer;
import org.relicmc.signal.TensorPower;
import org.relicmc.support.Resources;

/**
 * The tensor kernel K_ℓ(k) and the lensing C_ℓ of Planck's cosmology of 2018, as CAMB gives them.
 * The script validation/cmb_kernel.py makes the table, and states its layout.
 */
final class BModeTable {
  static final int LOWEST_MULTIPOLE = 2;
  static final int HIGHEST_MULTIPOLE = 500;

  /** The first node in k, in 1/Mpc. */
  static final double LOWEST_K = 1e-5;

  /** The distance between nodes in ln k. */
  static final double STEP = 0.02;

  static final int NODES = 516;

  private static final double UNIT = 1e6;
  private static final double CODES_IN_E_FOLD = 2000;

  private static final ByteBuffer BYTES =
      ByteBuffer.wrap(Resources.bytes("/org/relicmc/data/cmb/b-modes.bin"));
  private static final int[] OFFSETS = offsets();

  private BModeTable() {}

  private static int[] offsets() {
    int[] offsets = new int[HIGHEST_MULTIPOLE + 1];
    for (int ell = LOWEST_MULTIPOLE; ell < HIGHEST_MULTIPOLE; ell++) {
      offsets[ell + 1] = offsets[ell] + 6 + 2 * (NODES - BYTES.getChar(offsets[ell] + 4));
    }
    return offsets;
  }

  /** The C_ℓ that lensing makes of E modes, in µK². */
  static double lensing(int ell) {
    return BYTES.getFloat(OFFSETS[ell]);
  }

  /**
   * The index of the first node at which a multipole's kernel counts. It rises with the multipole.
   */
  static int firstNode(int ell) {
    return BYTES.getChar(OFFSETS[ell] + 4);
  }

  /** The frequency today in Hz at a position among the nodes, which need not be whole. */
  static double hz(double node) {
    return TensorPower.HZ_PER_WAVENUMBER * LOWEST_K * Math.exp(STEP * node);
  }

  /** Weights W in µK², for which C_ℓ = Σ W P_t over the nodes, to fourth order in their step. */
  static double[] weights(int ell) {
    int first = firstNode(ell);
    double[] hats = new double[NODES];
    for (int j = first; j < NODES; j++) {
      hats[j] = -BYTES.getChar(OFFSETS[ell] + 6 + 2 * (j - first)) / CODES_IN_E_FOLD;
      hats[j] = UNIT * Math.exp(hats[j]);
    }
    // A hat function adds a sixth of the squared step to the variance of a feature. This takes it
    // off.
    double[] weights = hats.clone();
    for (int j = 1; j + 1 < NODES; j++) {
      weights[j - 1] -= hats[j] / 12;
      weights[j] += hats[j] / 6;
      weights[j + 1] -= hats[j] / 12;
    }
    return weights;
  }
}
