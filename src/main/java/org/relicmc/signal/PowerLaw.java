package org.relicmc.signal;

import java.util.List;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.Parameter.Domain;
import org.relicmc.input.Options;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Unit;

/** Ω = Ω_ref (f / f_ref)^α. */
record PowerLaw(double referenceHz) implements ScaledShape, KnownSpectrum {
  static PowerLaw from(Options options, Context context) {
    return new PowerLaw(options.positive("reference_frequency", Unit.HERTZ));
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("omega_ref", "\\Omega_\\mathrm{ref}", Domain.AMPLITUDE),
        new Parameter("alpha", "\\alpha", Domain.REAL));
  }

  @Override
  public List<Double> referencesHz() {
    return List.of(referenceHz);
  }

  @Override
  public Shape shapeAt(double[] hz) {
    double[] u = Vectors.map(hz, f -> Math.log(f / referenceHz));
    return new Shape() {
      @Override
      public void log(double[] values, double[] out) {
        times(values[1], out);
      }

      @Override
      public void logDerivative(double[] values, int index, double[] out) {
        times(index == 1 ? 1 : 0, out);
      }

      private void times(double factor, double[] out) {
        for (int i = 0; i < out.length; i++) {
          out[i] = factor * u[i];
        }
      }
    };
  }
}
