package org.relicmc.data.cmb;

import java.util.ArrayList;
import java.util.List;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.TensorPower;
import org.relicmc.support.Numbers;

/**
 * Tells whether the table of the kernel can follow a P_t. It bounds the error of each C_ℓ, and
 * judges those errors by the data's: √(Σ (δC/σ)²) is the most σ by which they can move a parameter.
 */
final class KernelCheck {
  private static final double TOLERANCE = 1;

  /** P_t is searched as finely as for a feature this wide in ln k. */
  private static final double FINEST_WIDTH = 6e-4;

  /** The nodes at each end of the table whose part of C_ℓ stands for what lies beyond. */
  private static final int END_NODES = 15;

  private KernelCheck() {}

  /**
   * The warnings for a model at some values.
   *
   * @param sigma the error of each multipole's power, in µK²
   * @param where which values these are, as in "at the injection"
   */
  static List<String> of(
      BModeModel model, int[] multipoles, double[] values, double[] sigma, String where) {
    TensorKernel fine = TensorKernel.of(multipoles, FINEST_WIDTH);
    Subdivision modes = fine.finer().orElseThrow();
    double[] power = model.power().omega(values, fine.hz());
    double[] means = new double[fine.columns().size()];
    modes.average(power, means);
    double[] smooth = modes.interpolate(means);
    double[] lost =
        fine.angularPower(Vectors.of(power.length, i -> Math.abs(power[i] - smooth[i])));
    double[] exact = fine.angularPower(power);
    double[] used = model.tensors(values);
    double rough =
        sigmas(Vectors.of(lost.length, i -> lost[i] + Math.abs(exact[i] - used[i])), sigma);
    double low = BModeTable.hz(END_NODES);
    double high = BModeTable.hz(BModeTable.NODES - 1 - END_NODES);
    double ends =
        sigmas(
            fine.angularPower(
                Vectors.of(
                    power.length, i -> fine.hz()[i] < low || fine.hz()[i] > high ? power[i] : 0)),
            sigma);

    List<String> warnings = new ArrayList<>();
    if (rough > TOLERANCE) {
      warnings.add(
          "%s, P_t has a feature that is too sharp for the CMB's kernel, which is tabulated in steps of %s in ln k; its area counts, but the ripples that it leaves in C_l do not, and that can move a parameter by up to %s sigma; widen it to 0.05 or more"
              .formatted(where, BModeTable.STEP, Numbers.significant(rough, 2)));
    }
    if (ends > TOLERANCE) {
      warnings.add(
          "%s, the B modes depend on P_t at an end of the CMB's kernel, which is tabulated from k = %s to %s/Mpc, by %s sigma; the power beyond is left out"
              .formatted(
                  where,
                  Numbers.brief(BModeTable.LOWEST_K),
                  Numbers.significant(
                      BModeTable.hz(BModeTable.NODES - 1) / TensorPower.HZ_PER_WAVENUMBER, 1),
                  Numbers.significant(ends, 2)));
    }
    return warnings;
  }

  private static double sigmas(double[] error, double[] sigma) {
    return Math.sqrt(Vectors.sum(Vectors.of(error.length, i -> Math.pow(error[i] / sigma[i], 2))));
  }
}
