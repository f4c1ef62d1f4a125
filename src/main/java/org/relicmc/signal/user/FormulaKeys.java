package org.relicmc.signal.user;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.relicmc.formula.Formula;
import org.relicmc.formula.MathFunction;
import org.relicmc.formula.NameLabel;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.Options;
import org.relicmc.signal.Spectrum;
import org.relicmc.signal.transfer.EvolvedTransfer;
import org.relicmc.signal.transfer.ThermalHistory;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Suggestions;
import org.relicmc.support.Unit;

/** Reads the keys that hold formulas, and says what kind of parameter each name in them is. */
final class FormulaKeys {
  /** The register of the functions of cosmology, which formulas may call as they do any other. */
  private static final List<MathFunction> FUNCTIONS =
      List.of(
          ofHistory("g_rho", ThermalHistory::energy, ThermalHistory::energySlope),
          ofHistory("g_s", ThermalHistory::entropy, ThermalHistory::entropySlope),
          ofHistory("entry_frequency", ThermalHistory::entryHz, ThermalHistory::entrySlope),
          withLogSlope("transfer", EvolvedTransfer::at, EvolvedTransfer::slope));

  private static final String HUBBLE = "h";

  private final Spectrum.Context context;
  private final Map<String, Formula> parts = new HashMap<>();

  /** Where each name is first used. */
  private final Map<String, Use> uses = new HashMap<>();

  private record Use(Options options, String key, int column) {}

  FormulaKeys(Spectrum.Context context) {
    this.context = context;
    parts.put(HUBBLE, Formula.of(context.cosmology().hubbleKmPerSecondPerMpc() / 100));
  }

  private static MathFunction ofHistory(
      String name, ToDoubleFunction<ThermalHistory> value, ToDoubleFunction<ThermalHistory> slope) {
    return withLogSlope(
        name,
        gev -> value.applyAsDouble(ThermalHistory.at(gev)),
        gev -> slope.applyAsDouble(ThermalHistory.at(gev)));
  }

  /** A function whose slope is given as d ln y/d ln x. */
  private static MathFunction withLogSlope(
      String name, DoubleUnaryOperator value, DoubleUnaryOperator slope) {
    return new MathFunction(name, value, x -> value.applyAsDouble(x) * slope.applyAsDouble(x) / x);
  }

  /** Reads a formula, with the parts that have been named so far written out. */
  Formula read(Options options, String key) {
    try {
      Formula written = Formula.parse(options.text(key), FUNCTIONS);
      written
          .names()
          .forEach(name -> uses.putIfAbsent(name, new Use(options, key, written.column(name))));
      return written.with(parts);
    } catch (IllegalArgumentException e) {
      throw options.error(key, String.valueOf(e.getMessage()));
    }
  }

  /** Reads a map of names to formulas, each of which may use those above it. */
  Map<String, Formula> readNamed(Options section) {
    Map<String, Formula> named = new LinkedHashMap<>();
    for (String name : section.keys()) {
      if (named.size() == Limits.DEFINITIONS) {
        throw section.error(name, "more names than the limit of " + Limits.DEFINITIONS);
      } else if (!Formula.isName(name) || name.equals(HUBBLE) || name.equals(Formula.FREQUENCY)) {
        throw section.error(
            name,
            "a name is a letter and then up to 59 letters, digits or underscores, and is not f, h"
                + " or pi");
      }
      Formula formula = read(section, name);
      if (uses.containsKey(name)) {
        throw error(name, "is used before it is defined; each line may use only those above it");
      }
      named.put(name, formula);
      parts.put(name, formula);
    }
    return named;
  }

  boolean isUsed(String name) {
    return uses.containsKey(name);
  }

  /** An error that points at the first use of a name. */
  InputException error(String name, String cause) {
    Use use = Objects.requireNonNull(uses.get(name));
    return use.options.error(use.key, "at column %s, '%s' %s".formatted(use.column, name, cause));
  }

  /**
   * The parameter that a name of a formula stands for. It is taken as positive only if both its use
   * and the values given to it say so.
   */
  Parameter parameter(String name, boolean amplitude, boolean frequency) {
    String full = Parameter.suffixedName(name, context.suffix());
    if (!context.named().test(name)) {
      context
          .given()
          .suspect(
              full,
              error(
                  name,
                  "has no prior or value%s, so it is likely a typo%s"
                      .formatted(full.equals(name) ? "" : " as '" + full + "'", hint(name, full))));
    }
    double least = context.given().least(full);

    Parameter.Domain domain =
        frequency && !(least <= 0)
            ? Parameter.Domain.POSITIVE
            : amplitude && !(least < 0) ? Parameter.Domain.AMPLITUDE : Parameter.Domain.REAL;
    return new Parameter(name, NameLabel.of(name), domain)
        .inUnit(frequency ? Unit.HERTZ : Unit.NONE);
  }

  private String hint(String name, String full) {
    if (name.equals("e")) {
      return "; for Euler's number write exp(x) or np.e";
    }
    return Suggestions.nearest(full, context.given().names().stream().sorted().toList())
        .or(
            () ->
                Suggestions.nearest(
                    name,
                    Stream.concat(
                            parts.keySet().stream().sorted(), Stream.of(Formula.FREQUENCY, "pi"))
                        .filter(other -> other.length() > 1 || other.equalsIgnoreCase(name))
                        .toList()))
        .map(near -> "; did you mean '" + near + "'?")
        .orElse("; if it is a parameter, give it a prior or an injection");
  }
}
