package org.relicmc.signal;

import java.util.List;
import java.util.Optional;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.Parameter.Domain;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;

/** Ω = Ω_p exp(−ln²(f/f_p) / (2σ²)). */
record LogNormalBump() implements ScaledShape, KnownSpectrum {
  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("omega_peak", "\\Omega_p", Domain.AMPLITUDE),
        Parameter.frequency("peak_frequency", "f_p"),
        new Parameter("peak_width", "\\sigma_p", Domain.POSITIVE));
  }

  @Override
  public Optional<Feature> sharpest(Bounds bounds, Band band) {
    return Optional.of(new Feature(bounds.lower()[2], bounds.lower()[1] < bounds.upper()[1]));
  }

  @Override
  public Shape shapeAt(double[] hz) {
    double[] logHz = Vectors.map(hz, Math::log);
    return new Shape() {
      @Override
      public void log(double[] own, double[] out) {
        double logPeak = Math.log(own[1]);
        double curvature = -0.5 / (own[2] * own[2]);
        for (int i = 0; i < out.length; i++) {
          out[i] = curvature * (logHz[i] - logPeak) * (logHz[i] - logPeak);
        }
      }

      @Override
      public void logDerivative(double[] own, int parameter, double[] out) {
        double logPeak = Math.log(own[1]);
        for (int i = 0; i < out.length; i++) {
          double z = (logHz[i] - logPeak) / own[2];
          out[i] = parameter == 1 ? z / own[2] / own[1] : parameter == 2 ? z * z / own[2] : 0;
        }
      }
    };
  }
}
