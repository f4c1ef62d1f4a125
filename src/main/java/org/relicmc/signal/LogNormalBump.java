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
    return Optional.of(Feature.of(bounds.lower()[2], bounds, band, 1, 2, 0));
  }

  @Override
  public Shape shapeAt(double[] hz) {
    double[] logHz = Vectors.map(hz, Math::log);
    return new Shape() {
      @Override
      public void log(double[] values, double[] out) {
        double logPeak = Math.log(values[1]);
        double curvature = -0.5 / (values[2] * values[2]);
        for (int i = 0; i < out.length; i++) {
          out[i] = curvature * (logHz[i] - logPeak) * (logHz[i] - logPeak);
        }
      }

      @Override
      public void logDerivative(double[] values, int index, double[] out) {
        double logPeak = Math.log(values[1]);
        for (int i = 0; i < out.length; i++) {
          double z = (logHz[i] - logPeak) / values[2];
          out[i] = index == 1 ? z / values[2] / values[1] : index == 2 ? z * z / values[2] : 0;
        }
      }
    };
  }
}
