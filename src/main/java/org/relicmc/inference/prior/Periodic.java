package org.relicmc.inference.prior;

import java.util.Optional;
import org.relicmc.numerics.Vectors;

/**
 * Flat on a circle, which is cut open at the two bounds: bilby's Uniform with a periodic boundary.
 */
public final class Periodic extends BoundedPrior {
  private final Uniform flat;

  public Periodic(double minimum, double maximum) {
    super(minimum, maximum);
    this.flat = new Uniform(minimum, maximum);
  }

  public double period() {
    return maximum - minimum;
  }

  /** The same circle, cut open at a new lower bound. */
  public Periodic from(double cut) {
    return new Periodic(cut, cut + period());
  }

  /** A value, shifted by whole periods to lie as near as it can to another. */
  public double near(double value, double other) {
    return value - period() * Math.rint((value - other) / period());
  }

  /** A value, shifted by whole periods to lie within the bounds. */
  public double wrap(double value) {
    return near(value, quantile(0.5));
  }

  /**
   * The mean of some values as unit vectors.
   *
   * @param value its direction, as a value within the bounds
   * @param length from 0 for values that have no direction, to 1 for equal ones
   */
  public record CircularMean(double value, double length) {}

  public CircularMean mean(double[] values) {
    double radians = 2 * Math.PI / period();
    double sine = Vectors.mean(Vectors.map(values, value -> Math.sin(radians * value)));
    double cosine = Vectors.mean(Vectors.map(values, value -> Math.cos(radians * value)));
    return new CircularMean(wrap(Math.atan2(sine, cosine) / radians), Math.hypot(sine, cosine));
  }

  @Override
  public double logDensity(double value) {
    return flat.logDensity(value);
  }

  @Override
  public double quantile(double fraction) {
    return flat.quantile(fraction);
  }

  @Override
  public Optional<String> spelling() {
    return flat.spelling().map(call -> call.replace(")", ", boundary='periodic')"));
  }

  @Override
  public Prior positivePart() {
    throw new IllegalArgumentException(
        "a periodic boundary is only for a parameter that may take any value");
  }
}
