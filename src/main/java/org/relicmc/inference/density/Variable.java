package org.relicmc.inference.density;

/**
 * How a quantity is named, bounded and drawn. Its <em>axis coordinate</em> is ln of its value when
 * {@code logarithmic}, and otherwise the value itself.
 *
 * @param label LaTeX without dollar signs
 * @param minimum a hard bound, which may be infinite; so may {@code maximum}
 */
public record Variable(
    String name, String label, boolean logarithmic, double minimum, double maximum) {
  public static Variable unbounded(String name, String label, boolean logarithmic) {
    double minimum = logarithmic ? 0 : Double.NEGATIVE_INFINITY;
    return new Variable(name, label, logarithmic, minimum, Double.POSITIVE_INFINITY);
  }

  double axisMinimum() {
    return toAxis(minimum);
  }

  double axisMaximum() {
    return toAxis(maximum);
  }

  public double toAxis(double value) {
    return logarithmic ? Math.log(value) : value;
  }

  /** The value at an axis coordinate. Rounding never carries it past a bound that it is on. */
  public double fromAxis(double coordinate) {
    if (!logarithmic) {
      return coordinate;
    }
    double value = coordinate == axisMaximum() ? maximum : Math.exp(coordinate);
    return coordinate == axisMinimum() ? minimum : value;
  }

  /** d value / d axis coordinate. */
  public double jacobian(double value) {
    return logarithmic ? value : 1;
  }

  /** The name of its axis in a file. */
  public String axis() {
    return logarithmic ? "log" : "linear";
  }
}
