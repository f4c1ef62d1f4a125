package org.relicmc.signal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.GivenValues;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;

/** One component of a signal, Ω(f). Its methods see only its own parameters, in their order. */
public interface Spectrum {
  List<Parameter> parameters();

  /** The spectrum at fixed frequencies, with whatever depends on them alone computed once. */
  Evaluator at(double[] hz);

  /**
   * Quantities to report beside the parameters.
   *
   * @param bestHz where the data measure this component best, once that is known
   */
  default List<Derived> derived(OptionalDouble bestHz) {
    return List.of();
  }

  /** The sharpest feature that parameters within these bounds can give. */
  default Feature sharpest(Bounds bounds) {
    return Feature.NONE;
  }

  /** The same within a band, for a spectrum that has to look. */
  default Feature sharpest(Bounds bounds, Band band) {
    return sharpest(bounds);
  }

  /** Whether it is a user's own, so that nothing is known beforehand of what its parameters do. */
  default boolean opaque() {
    return false;
  }

  /** Why it has no Ω at one of these frequencies, if it can fail and does. */
  default Optional<String> fault(double[] own, double[] hz) {
    return Optional.empty();
  }

  /** Whether it is a foreground unless the user says otherwise. */
  default boolean foreground() {
    return false;
  }

  /** The band outside which it is unknown, and taken as zero. */
  default Band knownBand() {
    return Band.ALL;
  }

  /** Why it cannot be used in a band of data, if it cannot. */
  default Optional<String> refusal(Band band) {
    return Optional.empty();
  }

  /** What a reader must know about its use in a band of data. */
  default List<String> caveats(Band band) {
    return List.of();
  }

  /**
   * The ways in which its parameters can leave the physics behind it, given the bands of the data.
   */
  default List<Breach> breaches(List<Band> bands) {
    return List.of();
  }

  /**
   * Values that the model's own assumptions exclude.
   *
   * @param what what they have, and why that is wrong
   */
  record Breach(String what, Predicate<double[]> holds) {}

  /** For one thread. */
  interface Evaluator {
    void omega(double[] own, double[] out);

    /** ∂Ω/∂parameter, given Ω at the same values. */
    void derivative(double[] own, int parameter, double[] omega, double[] out);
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
   * What a spectrum may ask of the run.
   *
   * @param suffix that of its parameters' names in the run
   */
  record Context(Cosmology cosmology, GivenValues given, String suffix) {
    /** Whether the user gave a prior, a value or a definition to its parameter of some name. */
    public Predicate<String> named() {
      return name -> given.names().contains(Parameter.suffixedName(name, suffix));
    }
  }
}
