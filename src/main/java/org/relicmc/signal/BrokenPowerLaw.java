package org.relicmc.signal;

import java.util.List;
import java.util.Optional;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.Parameter.Domain;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;

/** Ω = Ω_b x^α1 [(1 + x^(1/Δ))/2]^((α2 − α1) Δ) with x = f/f_b: slope α1 below f_b, α2 above. */
record BrokenPowerLaw() implements ScaledShape, KnownSpectrum {
  private static final double LOG_TWO = Math.log(2);

  /** ln(1 + exp(y)) without overflow. */
  static double softPlus(double y) {
    return Math.max(y, 0) + Math.log(1 + Math.exp(-Math.abs(y)));
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("omega_break", "\\Omega_b", Domain.AMPLITUDE),
        Parameter.frequency("break_frequency", "f_b"),
        new Parameter("alpha_low", "\\alpha_1", Domain.REAL),
        new Parameter("alpha_high", "\\alpha_2", Domain.REAL),
        new Parameter("smoothness", "\\Delta", Domain.POSITIVE).withFallback(1));
  }

  @Override
  public Optional<Feature> sharpest(Bounds bounds, Band band) {
    return Optional.of(Feature.of(2 * bounds.lower()[4], bounds, band, 1, 4, 0));
  }

  @Override
  public Shape shapeAt(double[] hz) {
    double[] logHz = Vectors.map(hz, Math::log);
    double[] work = new double[hz.length];
    return new Shape() {
      @Override
      public void log(double[] values, double[] out) {
        double logBreak = Math.log(values[1]);
        double low = values[2];
        double change = values[3] - values[2];
        double smoothness = values[4];
        // The soft-plus, in loops that the JIT vectorises.
        for (int i = 0; i < out.length; i++) {
          work[i] = Math.abs(logHz[i] - logBreak) * (-1 / smoothness);
        }
        ArrayMath.exp(work);
        for (int i = 0; i < out.length; i++) {
          work[i] += 1;
        }
        ArrayMath.log(work, out);
        for (int i = 0; i < out.length; i++) {
          double u = logHz[i] - logBreak;
          out[i] = low * u + change * ((u + Math.abs(u)) * 0.5 + smoothness * (out[i] - LOG_TWO));
        }
      }

      @Override
      public void logDerivative(double[] values, int index, double[] out) {
        double logBreak = Math.log(values[1]);
        double change = values[3] - values[2];
        for (int i = 0; i < out.length; i++) {
          double u = logHz[i] - logBreak;
          double bend = softPlus(u / values[4]) - LOG_TWO;
          double above = 1 / (1 + Math.exp(-u / values[4]));
          out[i] =
              switch (index) {
                case 1 -> -(values[2] + change * above) / values[1];
                case 2 -> u - values[4] * bend;
                case 3 -> values[4] * bend;
                case 4 -> change * (bend - above * u / values[4]);
                default -> 0;
              };
        }
      }
    };
  }
}
