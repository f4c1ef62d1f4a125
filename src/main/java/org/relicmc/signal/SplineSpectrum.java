package org.relicmc.signal;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.KnotKeys;
import org.relicmc.input.Options;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Knots;
import org.relicmc.numerics.Vectors;

/** A spectrum with no template: log10 Ω is a curve in ln f through one parameter at each knot. */
record SplineSpectrum(Knots curve) implements KnownSpectrum {
  private static final double LOG_TEN = Math.log(10);

  /** How many times Ω may change by a factor of e between two knots, and still be followed. */
  private static final double FOLDS = 6;

  static SplineSpectrum from(Options options, Context context) {
    return new SplineSpectrum(KnotKeys.read(options));
  }

  @Override
  public List<Parameter> parameters() {
    return IntStream.rangeClosed(1, curve.size())
        .mapToObj(
            k ->
                new Parameter(
                    "log10_omega_" + k, "\\log_{10}\\Omega_{" + k + "}", Parameter.Domain.REAL))
        .toList();
  }

  @Override
  public List<Double> referencesHz() {
    return curve.hz();
  }

  @Override
  public Optional<Knots> omegaKnots() {
    return Optional.of(curve);
  }

  @Override
  public Optional<Feature> sharpest(Bounds bounds, Band band) {
    return Optional.of(new Feature(curve.finestLogStep() / FOLDS, false));
  }

  @Override
  public Evaluator at(double[] hz) {
    List<double[]> basis =
        curve.basis(hz).stream().map(one -> Vectors.times(LOG_TEN, one)).toList();
    return new Evaluator() {
      @Override
      public void omega(double[] values, double[] out) {
        ArrayMath.combine(values, basis, out);
        ArrayMath.exp(out, 0, ScaledShape.LARGEST_LOG);
      }

      @Override
      public void derivative(
          double[] values, int index, Parameter parameter, double[] omega, double[] out) {
        double[] logSlope = basis.get(index);
        for (int i = 0; i < out.length; i++) {
          out[i] = omega[i] * logSlope[i];
        }
      }
    };
  }
}
