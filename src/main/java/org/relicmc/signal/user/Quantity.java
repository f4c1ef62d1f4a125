package org.relicmc.signal.user;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.relicmc.formula.Formula;
import org.relicmc.input.Options;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Cosmology;
import org.relicmc.signal.Spectrum;
import org.relicmc.signal.TensorPower;

/** What a user's formula or function gives, and how Ω follows from that. */
enum Quantity {
  OMEGA,
  H2_OMEGA,
  CHARACTERISTIC_STRAIN,
  /** P_t, which stands in place of Ω until {@link #background} applies the transfer. */
  TENSOR_POWER;

  /** Ω below this counts as 0. */
  private static final double LEAST_OMEGA = 1e-130;

  /** The quantity whose key is given, for a model that is named in errors as {@code subject}. */
  static Quantity read(Options options, String subject) {
    List<Quantity> given = Stream.of(values()).filter(one -> options.has(one.key())).toList();
    if (given.size() != 1) {
      throw options.error(
          given.isEmpty() ? "model" : given.get(1).key(),
          subject
              + " needs exactly one of the keys omega, h2_omega, characteristic_strain and"
              + " tensor_power");
    }
    return given.get(0);
  }

  /** Its key in a run file. */
  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * Ω as a formula of the frequency and of this quantity. The strain, for which h_c² = 2 f S_h,
   * keeps its sign, so that a negative one is noticed.
   */
  Formula toOmega(Formula given, Cosmology cosmology) {
    if (this == OMEGA || this == TENSOR_POWER) {
      return given;
    }
    boolean strain = this == CHARACTERISTIC_STRAIN;
    double factor =
        strain ? 0.5 / cosmology.strainPowerPerOmega(1) : 1 / cosmology.littleHSquared();
    return Formula.parse(strain ? "y * abs(y) * (k * f^2)" : "k * y", List.of())
        .with(Map.of("y", given, "k", Formula.of(factor)));
  }

  /** The background of a spectrum that was made from this quantity by {@link #toOmega}. */
  Spectrum background(Spectrum given, Cosmology cosmology) {
    return this == TENSOR_POWER ? new TensorPower(given, cosmology) : given;
  }

  /** What a function of this quantity is given for frequencies in Hz: those, or k in 1/Mpc. */
  double[] abscissae(double[] hz) {
    return this == TENSOR_POWER ? Vectors.times(1 / TensorPower.HZ_PER_WAVENUMBER, hz) : hz;
  }

  /** Ω at frequencies in Hz where this quantity is 1. */
  double[] omegaPerUnit(double[] hz, Cosmology cosmology) {
    double[] omega = new double[hz.length];
    toOmega(Formula.of(1), cosmology).compile(List.of()).at(hz).evaluate(new double[0], omega);
    return omega;
  }

  /** Ω for a value of this quantity, given {@link #omegaPerUnit} at its frequency. */
  double omega(double value, double perUnit) {
    return bounded(perUnit * (this == CHARACTERISTIC_STRAIN ? value * Math.abs(value) : value));
  }

  /** Ω held below 1e50, and 0 below 1e-130; NaN if it is negative. */
  static double bounded(double omega) {
    if (omega >= LEAST_OMEGA && omega <= Spectrum.GREATEST_OMEGA) {
      return omega;
    }
    return omega > Spectrum.GREATEST_OMEGA ? Spectrum.GREATEST_OMEGA : omega >= 0 ? 0 : Double.NaN;
  }
}
