package org.relicmc.signal;

import java.util.Arrays;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.ArrayMath;

/**
 * A spectrum that is its first parameter, an amplitude, times a shape. Ω is 0 for an amplitude of
 * 0, where it has no derivative; otherwise it is held between 1e-130 and 1e50.
 */
public interface ScaledShape extends Spectrum {
  double LARGEST_LOG = 115;

  Shape shapeAt(double[] hz);

  /** ln of the shape, which may be minus infinity but never NaN. */
  interface Shape {
    void log(double[] values, double[] out);

    /** The derivative of {@link #log} by one parameter; always finite. */
    void logDerivative(double[] values, int index, double[] out);
  }

  /** A shape that no parameter changes. */
  static Shape fixedShape(double[] logShape) {
    return new Shape() {
      @Override
      public void log(double[] values, double[] out) {
        System.arraycopy(logShape, 0, out, 0, out.length);
      }

      @Override
      public void logDerivative(double[] values, int index, double[] out) {
        Arrays.fill(out, 0);
      }
    };
  }

  @Override
  default Evaluator at(double[] hz) {
    Shape shape = shapeAt(hz);
    return new Evaluator() {
      @Override
      public void omega(double[] values, double[] out) {
        if (values[0] == 0) {
          Arrays.fill(out, 0);
        } else {
          shape.log(values, out);
          ArrayMath.exp(out, Math.log(values[0]), LARGEST_LOG);
        }
      }

      @Override
      public void derivative(
          double[] values, int index, Parameter parameter, double[] omega, double[] out) {
        double ofAmplitude = index == 0 ? 1 / values[0] : 0;
        shape.logDerivative(values, index, out);
        for (int i = 0; i < out.length; i++) {
          out[i] = omega[i] * (out[i] + ofAmplitude);
        }
      }
    };
  }
}
