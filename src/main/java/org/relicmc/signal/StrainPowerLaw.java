package org.relicmc.signal;

import java.util.List;
import java.util.Optional;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.Options;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/**
 * The pulsar-timing convention: h_c = A (f × 1 yr)^((3 − γ)/2), where h_c² = 2 f S_h.
 *
 * @param cutoffHz above which it is zero
 */
record StrainPowerLaw(Cosmology cosmology, double cutoffHz) implements KnownSpectrum {
  private static final double LOG_TEN = Math.log(10);

  /** The binaries that pulsars see have merged below this. */
  private static final double PULSARS_END_HZ = 1e-5;

  static StrainPowerLaw from(Options options, Context context) {
    return new StrainPowerLaw(
        context.cosmology(),
        options.optionalPositive("cutoff_frequency", Unit.HERTZ).orElse(Double.POSITIVE_INFINITY));
  }

  @Override
  public List<String> caveats(Band band) {
    return Double.isFinite(cutoffHz) || band.highHz() < PULSARS_END_HZ
        ? List.of()
        : List.of(
            "the strain-power-law goes on to %s Hz, far above the pulsars' band; to end it, give it a cutoff_frequency"
                .formatted(Numbers.brief(band.highHz())));
  }

  @Override
  public Optional<Feature> sharpest(Bounds bounds, Band band) {
    return Optional.of(
        band.lowHz() < cutoffHz && cutoffHz < band.highHz()
            ? new Feature(Feature.STEP_WIDTH, false)
            : Feature.NONE);
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("log10_A", "\\log_{10} A", Parameter.Domain.REAL),
        new Parameter("gamma", "\\gamma", Parameter.Domain.REAL));
  }

  @Override
  public Evaluator at(double[] hz) {
    double[] u = Vectors.map(hz, f -> Math.log(f * Unit.YEAR_SECONDS));
    double[] logOfUnitStrain =
        Vectors.map(
            hz,
            f ->
                f > cutoffHz
                    ? Double.NEGATIVE_INFINITY
                    : -Math.log(2 * f * cosmology.strainPowerPerOmega(f)));
    return new Evaluator() {
      @Override
      public void omega(double[] values, double[] out) {
        double slope = 3 - values[1];
        for (int i = 0; i < out.length; i++) {
          out[i] = logOfUnitStrain[i] + slope * u[i];
        }
        ArrayMath.exp(out, 2 * LOG_TEN * values[0], ScaledShape.LARGEST_LOG);
      }

      @Override
      public void derivative(
          double[] values, int index, Parameter parameter, double[] omega, double[] out) {
        for (int i = 0; i < out.length; i++) {
          out[i] = omega[i] * (index == 0 ? 2 * LOG_TEN : -u[i]);
        }
      }
    };
  }
}
