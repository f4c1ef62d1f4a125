package org.relicmc.signal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.GivenValues;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Knots;
import org.relicmc.signal.user.NamedFunction;
import org.relicmc.support.Numbers;

/**
 * One component of a signal, Ω(f). Its methods see only the values of its parameters, in their
 * order. Only {@link #parameters} and {@link #at} are required. Of a spectrum that gives no more,
 * nothing is assumed: its derivatives and features are measured, and its Ω is checked.
 */
public interface Spectrum {
  /** Ω is held below this, so that its square is finite. */
  double GREATEST_OMEGA = 1e50;

  List<Parameter> parameters();

  /** The spectrum at fixed frequencies, with whatever depends on them alone computed once. */
  Evaluator at(double[] hz);

  /**
   * Its primordial tensor power, if it has one: a spectrum of the same parameters whose values are
   * P_t in place of Ω. That spectrum takes each mode by its frequency today, f = ck/2π.
   */
  default Optional<Spectrum> primordial() {
    return Optional.empty();
  }

  /**
   * The caller's function that computes it, if one does. Such a spectrum may fail outside the
   * prior, and a later command may lack it.
   */
  default Optional<NamedFunction> function() {
    return Optional.empty();
  }

  /**
   * Quantities to report beside the parameters.
   *
   * @param bestHz where the data measure this component best, once that is known
   */
  default List<Derived> derived(OptionalDouble bestHz) {
    return List.of();
  }

  /**
   * The sharpest feature in a band that values within these bounds can give. If it is empty, the
   * feature is measured.
   */
  default Optional<Feature> sharpest(Bounds bounds, Band band) {
    return Optional.empty();
  }

  /** Whether nothing is known beforehand of what its parameters do. */
  default boolean userDefined() {
    return true;
  }

  /** Says at which of these frequencies Ω is negative or not finite, if it is at any. */
  default Optional<String> fault(double[] values, double[] hz) {
    double[] omega = new double[hz.length];
    at(hz).omega(values, omega);
    return firstFault("omega", omega, hz);
  }

  /** Names the first value of a quantity that is negative or not finite, with its frequency. */
  static Optional<String> firstFault(String quantity, double[] given, double[] hz) {
    return IntStream.range(0, hz.length)
        .filter(i -> !(given[i] >= 0 && Double.isFinite(given[i])))
        .mapToObj(
            i ->
                "%s is %s at %s"
                    .formatted(
                        quantity,
                        Double.isFinite(given[i])
                            ? "negative, " + Numbers.brief(given[i]) + ","
                            : Double.isNaN(given[i]) ? "not finite (NaN)" : "not finite (infinite)",
                        quantity.equals(TensorPower.KEY)
                            ? "k = " + Numbers.brief(hz[i] / TensorPower.HZ_PER_WAVENUMBER) + "/Mpc"
                            : "f = " + Numbers.brief(hz[i]) + " Hz"))
        .findFirst();
  }

  /** Whether it is a foreground unless the user says otherwise. */
  default boolean foreground() {
    return false;
  }

  /** The band in which it is known for all values. Where it is unknown, it is taken as zero. */
  default Band knownBand() {
    return Band.ALL;
  }

  /** The band outside which it is zero for all values. */
  default Band support() {
    return knownBand();
  }

  /** Its knots, if each of its parameters in turn is log10 Ω at one of them. */
  default Optional<Knots> omegaKnots() {
    return Optional.empty();
  }

  /**
   * The frequencies in Hz at which its first parameters are defined, in their order: a reference
   * frequency, a pivot, or knots.
   */
  default List<Double> referencesHz() {
    return List.of();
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
   * The ways in which its values can break its model's assumptions, given the bands of the data.
   */
  default List<Violation> violations(List<Band> bands) {
    return List.of();
  }

  /**
   * If it is interpolated between tables, pairs of spectra whose difference estimates the error of
   * that.
   *
   * @param bounds of its values, which are equal for one that is fixed
   */
  default List<Refinement> refinements(Bounds bounds) {
    return List.of();
  }

  /**
   * A spectrum as it is interpolated, and by a rule of higher order.
   *
   * @param remedy what the user can do if the data tell them apart
   */
  record Refinement(Spectrum used, Spectrum finer, String remedy) {}

  /**
   * Values that a model's assumptions exclude.
   *
   * @param what what they have, and why that is wrong
   * @param holds whether some values are among them
   */
  record Violation(String what, Predicate<double[]> holds) {}

  /** A spectrum at fixed frequencies, for one thread. */
  @FunctionalInterface
  interface Evaluator {
    /** Writes Ω at each frequency. */
    void omega(double[] values, double[] out);

    /**
     * Writes ∂Ω by the value at an index. By default it takes finite differences.
     *
     * @param parameter the parameter at that index, whose domain no difference leaves
     * @param omega Ω at these values
     */
    default void derivative(
        double[] values, int index, Parameter parameter, double[] omega, double[] out) {
      double[] slope = new NumericalDerivative(this, values, index, parameter, omega).slope();
      System.arraycopy(slope, 0, out, 0, out.length);
    }
  }

  /** An evaluator for which one call at many points costs less than many calls at one. */
  @FunctionalInterface
  interface BatchEvaluator extends Evaluator {
    /** Writes Ω for each array of values to the array at the same index of {@code out}. */
    void omega(List<double[]> points, List<double[]> out);

    @Override
    default void omega(double[] values, double[] out) {
      omega(List.of(values), List.of(out));
    }
  }

  /**
   * Structure that a coarse grid could miss, with the free parameters that act on it, where those
   * are known.
   *
   * @param logWidth its least width in ln f
   * @param moves whether the parameters move it in frequency, or change it by more than a factor
   * @param position the parameter that sets its frequency
   * @param width the parameter that widens it, from {@code logWidth}
   * @param amplitude the parameter that raises it
   */
  record Feature(
      double logWidth,
      boolean moves,
      Optional<Role> position,
      Optional<Role> width,
      Optional<Role> amplitude) {
    public static final Feature NONE = new Feature(Double.POSITIVE_INFINITY, false);

    /**
     * The width in ln f that a step counts as having, to which integrals then resolve its position.
     */
    static final double STEP_WIDTH = 1e-3;

    /** A feature whose parameters are not named. */
    public Feature(double logWidth, boolean moves) {
      this(logWidth, moves, Optional.empty(), Optional.empty(), Optional.empty());
    }

    /**
     * A feature in a band whose frequency in Hz is the value at one index, and whose width and
     * height are proportional to those at two others.
     */
    public static Feature of(
        double logWidth, Bounds bounds, Band band, int frequency, int width, int amplitude) {
      Optional<Role> position = Role.proportional(frequency, bounds, band.lowHz(), band.highHz());
      return new Feature(
          logWidth,
          position.isPresent(),
          position,
          Role.proportional(width, bounds, 0, Double.POSITIVE_INFINITY),
          Role.proportional(amplitude, bounds, 0, Double.POSITIVE_INFINITY));
    }
  }

  /**
   * What the parameter at an index does to a feature's frequency, width or height: as it goes from
   * one value to another, the logarithm of that property grows evenly, by {@code logRatio}. The
   * parameter goes in its logarithm if both values are positive.
   */
  record Role(int index, double from, double to, double logRatio) {
    /**
     * The role of a parameter that is the property itself, between limits; empty if it is fixed.
     */
    static Optional<Role> proportional(int index, Bounds bounds, double least, double greatest) {
      double low = bounds.lower()[index];
      double high = bounds.upper()[index];
      double from = Math.max(low, Math.min(high, least));
      double to = Math.max(low, Math.min(high, greatest));
      return Optional.of(new Role(index, from, to, Math.log(to / from))).filter(role -> low < high);
    }

    /** A copy of some values, with this parameter a fraction of the way. */
    public double[] set(double[] values, double fraction) {
      double[] set = values.clone();
      set[index] =
          from > 0 && to > 0 ? from * Math.pow(to / from, fraction) : from + (to - from) * fraction;
      return set;
    }

    /** By how much the logarithm of the property has grown at these values. */
    double logGrowth(double[] values) {
      double x = values[index];
      return logRatio
          * (from > 0 && to > 0
              ? Math.log(x / from) / Math.log(to / from)
              : (x - from) / (to - from));
    }
  }

  /**
   * What a spectrum may ask of the run.
   *
   * @param suffix what its parameters' names end with in the run
   */
  record Context(Cosmology cosmology, GivenValues given, String suffix) {
    /** Whether the user gave a prior, a value or a definition to its parameter of some name. */
    public Predicate<String> named() {
      return name -> given.has(Parameter.suffixedName(name, suffix));
    }
  }
}
