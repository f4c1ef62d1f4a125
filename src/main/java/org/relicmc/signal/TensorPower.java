package org.relicmc.signal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.transfer.EvolvedTransfer;
import org.relicmc.signal.user.NamedFunction;
import org.relicmc.support.Unit;

/**
 * The background of a primordial tensor power: h²Ω(f) = P_t(2πf/c) 𝒯(f), with the evolved
 * transfer. Below the range of that transfer, Ω serves only for figures.
 *
 * @param power a spectrum whose values are P_t, at the frequency that each mode has today
 */
public record TensorPower(Spectrum power, Cosmology cosmology) implements Spectrum {
  /** The key under which a user gives P_t. */
  public static final String KEY = "tensor_power";

  /** The frequency today, in Hz, of a mode with the comoving wavenumber k = 1/Mpc. */
  public static final double HZ_PER_WAVENUMBER =
      Unit.LIGHT_METRES_PER_SECOND / Unit.MEGAPARSEC_METRES / (2 * Math.PI);

  private static final int POINTS_IN_BAND = 256;

  /** Ω_m h² of Planck 2018, and the wavenumber H100/c in 1/Mpc. */
  private static final double MATTER = 0.143;

  private static final double HUBBLE_WAVENUMBER = 1e5 / Unit.LIGHT_METRES_PER_SECOND;

  /**
   * Ω / P_t at a frequency in Hz. Below the evolved transfer's range it is rough: that transfer's
   * last value, plus (3/128) (Ω_m H0/ck)² for the modes that entered the horizon in the matter era.
   */
  public static double transfer(double hz, Cosmology cosmology) {
    double matter =
        EvolvedTransfer.covers(hz)
            ? 0
            : 3.0 / 128 * Math.pow(MATTER * HUBBLE_WAVENUMBER * HZ_PER_WAVENUMBER / hz, 2);
    return (EvolvedTransfer.at(Math.max(EvolvedTransfer.LOWEST_HZ, hz)) + matter)
        / cosmology.littleHSquared();
  }

  @Override
  public List<Parameter> parameters() {
    return power.parameters();
  }

  @Override
  public Optional<Spectrum> primordial() {
    return Optional.of(power);
  }

  @Override
  public Optional<NamedFunction> function() {
    return power.function();
  }

  @Override
  public List<Refinement> refinements(Bounds bounds) {
    return power.refinements(bounds).stream()
        .map(
            pair ->
                new Refinement(
                    new TensorPower(pair.used(), cosmology),
                    new TensorPower(pair.finer(), cosmology),
                    pair.remedy()))
        .toList();
  }

  @Override
  public Optional<Feature> sharpest(Bounds bounds, Band band) {
    return power.sharpest(bounds, band);
  }

  @Override
  public Optional<String> fault(double[] values, double[] hz) {
    return power.fault(values, hz);
  }

  @Override
  public Optional<String> refusal(Band band) {
    return EvolvedTransfer.covers(band.lowHz()) ? power.refusal(band) : Optional.of(Relic.TOO_LOW);
  }

  @Override
  public List<String> caveats(Band band) {
    return power.caveats(band);
  }

  @Override
  public List<Violation> violations(List<Band> bands) {
    double[] hz =
        bands.stream().flatMapToDouble(band -> Arrays.stream(band.grid(POINTS_IN_BAND))).toArray();
    if (hz.length == 0) {
      return List.of();
    }
    Evaluator evaluator = power.at(hz);
    double[] work = new double[hz.length];
    return List.of(
        new Violation(
            Relic.NONLINEAR.formatted(""),
            values -> {
              evaluator.omega(values, work);
              return Vectors.max(work) > 1;
            }));
  }

  @Override
  public Evaluator at(double[] hz) {
    Evaluator inner = power.at(hz);
    double[] transfer = Vectors.map(hz, f -> transfer(f, cosmology));
    return inner instanceof BatchEvaluator many
        ? new Batch(many, transfer)
        : new Scaled(inner, transfer);
  }

  /** P_t times a transfer. */
  private static class Scaled implements Evaluator {
    private final Evaluator power;
    private final double[] transfer;

    Scaled(Evaluator power, double[] transfer) {
      this.power = power;
      this.transfer = transfer;
    }

    final void scale(double[] out) {
      for (int i = 0; i < out.length; i++) {
        out[i] *= transfer[i];
      }
    }

    @Override
    public void omega(double[] values, double[] out) {
      power.omega(values, out);
      scale(out);
    }

    @Override
    public void derivative(
        double[] values, int index, Parameter parameter, double[] omega, double[] out) {
      power.derivative(
          values, index, parameter, Vectors.of(omega.length, i -> omega[i] / transfer[i]), out);
      scale(out);
    }
  }

  /** P_t times a transfer, for a P_t that is computed at many points in one call. */
  private static final class Batch extends Scaled implements BatchEvaluator {
    private final BatchEvaluator many;

    Batch(BatchEvaluator many, double[] transfer) {
      super(many, transfer);
      this.many = many;
    }

    @Override
    public void omega(List<double[]> points, List<double[]> out) {
      many.omega(points, out);
      out.forEach(this::scale);
    }
  }
}
