package org.relicmc.data.cmb;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.relicmc.data.AngularPower;
import org.relicmc.data.Measurement;
import org.relicmc.data.NoiseLimited;
import org.relicmc.data.Observation;
import org.relicmc.data.SnrWeights;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.inference.likelihood.GaussianTerm;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.ResidualSeries;
import org.relicmc.inference.likelihood.Residuals;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.SignalQuantity;
import org.relicmc.signal.TensorPower;

/**
 * An experiment that measures the power of the B modes on part of the sky. A multipole ℓ counts as
 * f_sky (2ℓ + 1) independent Gaussian amplitudes.
 *
 * @param multipoles consecutive
 * @param noise N_ℓ in µK², with the beam divided out
 * @param white whether that is white noise and a beam alone
 * @param lensingName the name of the parameter A_lens
 */
record BModes(
    int[] multipoles,
    double skyFraction,
    double[] noise,
    boolean white,
    String lensingName,
    TensorKernel kernel)
    implements NoiseLimited {

  /**
   * The comoving distance to the last scattering in Mpc, at which a multipole is the mode k =
   * ℓ/distance.
   */
  private static final double DISTANCE = 13_870;

  /** Below this multipole the tensors' B modes are those of reionisation. */
  private static final int REIONISATION = 10;

  @Override
  public SignalQuantity quantity() {
    return SignalQuantity.TENSOR_POWER;
  }

  /** The frequency today of the mode that each multipole sees best. */
  @Override
  public double[] hz() {
    return each(i -> TensorPower.HZ_PER_WAVENUMBER * multipoles[i] / DISTANCE);
  }

  @Override
  public double[] modelledHz() {
    return kernel.hz();
  }

  private double[] each(IntToDoubleFunction ofIndex) {
    return Vectors.of(multipoles.length, ofIndex);
  }

  private double modes(int index) {
    return skyFraction * (2 * multipoles[index] + 1);
  }

  private BModeModel moments(Model model) {
    return new BModeModel(
        model.signal().primordial(),
        model.indexOf(lensingName),
        kernel,
        each(i -> BModeTable.lensing(multipoles[i])),
        noise);
  }

  /** The error of each multipole's power in µK², when the whole C_ℓ is known. */
  private double[] sigma(double[] total) {
    return each(i -> total[i] * Math.sqrt(2 / modes(i)));
  }

  /** The data with these powers in µK², which include the noise. */
  Observation observe(double[] power) {
    return new Observation() {
      /** Every multipole needs all of P_t, so there is nothing to gain by compressing. */
      @Override
      public List<LikelihoodTerm> likelihood(Model model) {
        BModeModel moments = moments(model);
        double[] unit = moments.unit();
        GaussianData data =
            new GaussianData(
                each(BModes.this::modes), new double[unit.length], each(i -> power[i] / unit[i]));
        return List.of(
            new GaussianTerm(
                new Residuals(moments, data, each(i -> multipoles[i]), false)
                    .along(ResidualSeries.Axis.MULTIPOLE),
                null,
                Vectors.map(unit, Math::sqrt)));
      }

      @Override
      public Table table() {
        return new Table()
            .with(MultipoleFile.MULTIPOLE.name(), each(i -> multipoles[i]))
            .with(MultipoleFile.POWER.name(), power);
      }

      @Override
      public Optional<AngularPower> angularPower(Model model, double[] values) {
        BModeModel moments = moments(model);
        double[] lensing = Vectors.times(values[moments.lensingIndex()], moments.lensing());
        return Optional.of(
            new AngularPower(
                each(i -> multipoles[i]),
                power,
                sigma(moments.total(values)),
                moments.tensors(values),
                lensing,
                noise));
      }

      @Override
      public List<String> warningsAt(Model model, double[] bestFit) {
        return checked(model, bestFit, "at the best fit");
      }
    };
  }

  private List<String> checked(Model model, double[] values, String where) {
    BModeModel moments = moments(model);
    return KernelCheck.of(moments, multipoles, values, sigma(moments.total(values)), where);
  }

  @Override
  public List<String> warnings(Truth truth) {
    return truth.complete() ? checked(truth.model(), truth.array(), "at the injection") : List.of();
  }

  @Override
  public List<String> assumptions() {
    List<String> sentences = new ArrayList<>();
    if (white) {
      sentences.add(
          "The B modes have white noise alone, which is optimistic: foregrounds left after cleaning"
              + " are most of a real mission's error on r. A noise_file takes an N_l that includes"
              + " them.");
    }
    if (multipoles[0] < REIONISATION) {
      sentences.add(
          "The tensors' B modes below l = 10 scale about as the square of the optical depth, which"
              + " is fixed at 0.0544.");
    }
    return sentences;
  }

  @Override
  public Optional<String> sharedWith(Measurement other) {
    if (!(other instanceof BModes second)) {
      return Optional.empty();
    }
    int low = Math.max(multipoles[0], second.multipoles[0]);
    int high =
        Math.min(
            multipoles[multipoles.length - 1], second.multipoles[second.multipoles.length - 1]);
    return low > high
        ? Optional.empty()
        : Optional.of(
            "both measure the B modes from l = %s to %s, so unless they see separate parts of the sky, the run counts the same modes twice and its errors are too small"
                .formatted(low, high));
  }

  @Override
  public Observation noiseFree(Truth truth) {
    return observe(moments(truth.model()).total(truth.array()));
  }

  /** The mean square of n amplitudes is C_ℓ χ²_n / n, also where n is not whole. */
  @Override
  public Observation simulate(Truth truth, UniformRandomProvider random) {
    double[] total = moments(truth.model()).total(truth.array());
    double[] power = new double[total.length];
    for (int i = 0; i < power.length; i++) {
      double ratio =
          AhrensDieterMarsagliaTsangGammaSampler.of(random, modes(i) / 2, 2 / modes(i)).sample();
      // A small fraction of one mode can round to no power at all.
      power[i] = total[i] * Math.max(1e-100, ratio);
    }
    return observe(power);
  }

  @Override
  public SnrWeights snrWeights(Model model, double[] values) {
    double[] sigma = sigma(moments(model).total(values));
    return new SnrWeights(
        kernel.hz(),
        power -> {
          double[] tensors = kernel.angularPower(power);
          return each(i -> Math.pow(tensors[i] / sigma[i], 2));
        },
        quantity());
  }

  @Override
  public boolean gathersSteadily() {
    return false;
  }
}
