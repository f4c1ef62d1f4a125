package org.relicmc.signal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * One term of a signal: Ω(f) = amplitude × shape(f). Its methods see only its own parameters, in
 * the order of {@link #parameters}, of which the first is the amplitude.
 */
public interface Component {
  List<Parameter> parameters();

  /** The shape at fixed frequencies, with whatever depends on them alone computed once. */
  Shape at(double[] hz);

  /**
   * Quantities to report beside the parameters.
   *
   * @param bandHz where the data measure this component best, or NaN while that is unknown
   */
  default List<Derived> derived(double bandHz) {
    return List.of();
  }

  /** The frequency to which its in-band derived quantities refer, given the best measured one. */
  default double reportedHz(double bestHz) {
    return bestHz;
  }

  /** The sharpest feature that parameters between these bounds can give. */
  default Feature sharpest(double[] lowest, double[] highest) {
    return Feature.NONE;
  }

  /** The frequencies outside which it is unknown, and taken as zero. */
  default double[] knownBandHz() {
    return new double[] {0, Double.POSITIVE_INFINITY};
  }

  /** ln of the shape, which may be minus infinity but never NaN. */
  interface Shape {
    void log(double[] own, double[] out);

    /** The derivative of {@link #log} by one parameter; always finite. */
    void logDerivative(double[] own, int parameter, double[] out);
  }

  /** A shape that no parameter changes. */
  static Shape fixedShape(double[] logShape) {
    return new Shape() {
      @Override
      public void log(double[] own, double[] out) {
        System.arraycopy(logShape, 0, out, 0, out.length);
      }

      @Override
      public void logDerivative(double[] own, int parameter, double[] out) {
        Arrays.fill(out, 0);
      }
    };
  }

  /**
   * Structure that a coarse grid could miss.
   *
   * @param logWidth its width in ln f
   * @param moves whether the parameters move it in frequency
   */
  record Feature(double logWidth, boolean moves) {
    public static final Feature NONE = new Feature(Double.POSITIVE_INFINITY, false);
  }

  /**
   * What a component may ask of the run.
   *
   * @param named whether the user gave a prior or a value to a parameter of this name
   */
  record Context(Cosmology cosmology, Predicate<String> named) {}
}
