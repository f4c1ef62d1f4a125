package org.relicmc.signal.user;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.relicmc.formula.Formula;
import org.relicmc.formula.NameLabel;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.Options;
import org.relicmc.numerics.Bounds;
import org.relicmc.signal.Cosmology;
import org.relicmc.signal.Spectrum;
import org.relicmc.signal.StepLadder;
import org.relicmc.signal.emulation.SlowSpectrum;
import org.relicmc.support.Limits;
import org.relicmc.support.Suggestions;

/**
 * A spectrum that a caller's {@link SpectrumFunction} computes. Ω is NaN where that is negative or
 * NaN.
 */
public final class FunctionSpectrum implements Spectrum {
  /** The parameters that are frequencies by their names, and may be written with a unit. */
  private static final Pattern FREQUENCY =
      Pattern.compile("(?!log|ln_)(f_?(star|peak|break|cut|cutoff|ref|min|max)|.*frequency|.*_hz)");

  private final NamedFunction function;
  private final Quantity quantity;
  private final Cosmology cosmology;
  private final List<Parameter> parameters;

  /**
   * The range of each parameter that the prior and the injection span, which no derivative leaves.
   */
  private final Bounds given;

  private FunctionSpectrum(
      String name, SpectrumFunction function, Quantity quantity, Context context) {
    this.function = new NamedFunction(name, function, quantity::abscissae, false);
    this.quantity = quantity;
    this.cosmology = context.cosmology();
    List<String> names =
        function.parameters().stream()
            .map(one -> Parameter.suffixedName(one, context.suffix()))
            .toList();
    this.given =
        new Bounds(
            names.stream().mapToDouble(context.given()::least).toArray(),
            names.stream().mapToDouble(context.given()::greatest).toArray());
    this.parameters =
        function.parameters().stream()
            .map(one -> parameter(one, function.defaults().get(one)))
            .toList();
  }

  /** Reads the keys of a component whose function is one of these, by name. */
  public static Spectrum from(
      Options options, Context context, Map<String, SpectrumFunction> functions) {
    Quantity quantity = Quantity.read(options, "a function");
    String key = quantity.key();
    String name = options.text(key);
    SpectrumFunction function = functions.get(name);
    if (function == null) {
      throw options.error(
          key,
          functions.isEmpty()
              ? "a run file runs no code, so the function '%s' must come from a Python or Java program"
                  .formatted(name)
              : "the program gave no function '"
                  + name
                  + "'"
                  + Suggestions.offer(name, new TreeSet<>(functions.keySet())));
    }
    List<String> names = function.parameters();
    options.require(
        names.size() <= Limits.DEFINITIONS,
        key,
        "more parameters than the limit of " + Limits.DEFINITIONS);
    for (String parameter : names) {
      String subject = "the function '%s' has the parameter '%s'".formatted(name, parameter);
      options.require(
          Formula.isName(parameter) && !parameter.equals(Formula.FREQUENCY),
          key,
          subject
              + ", but a name is a letter and then up to 59 letters, digits or underscores, and is"
              + " not f or pi");
      options.require(Collections.frequency(names, parameter) == 1, key, subject + " twice");
    }
    FunctionSpectrum exact = new FunctionSpectrum(name, function, quantity, context);
    return quantity.background(
        SlowSpectrum.ifAsked(options, exact, exact.given), context.cosmology());
  }

  private static Parameter parameter(String name, @Nullable Double fallback) {
    Parameter parameter =
        FREQUENCY.matcher(name).matches()
            ? Parameter.frequency(name, NameLabel.of(name))
            : new Parameter(name, NameLabel.of(name), Parameter.Domain.REAL);
    return fallback == null ? parameter : parameter.withFallback(fallback);
  }

  @Override
  public List<Parameter> parameters() {
    return parameters;
  }

  @Override
  public Optional<NamedFunction> function() {
    return Optional.of(function);
  }

  @Override
  public Optional<String> fault(double[] values, double[] hz) {
    return Spectrum.firstFault(
        quantity.key(), function.at(quantity.abscissae(hz), List.of(values)).get(0), hz);
  }

  @Override
  public BatchEvaluator at(double[] hz) {
    double[] perUnit = quantity.omegaPerUnit(hz, cosmology);
    double[] abscissae = quantity.abscissae(hz);
    return new BatchEvaluator() {
      @Override
      public void omega(List<double[]> points, List<double[]> out) {
        List<double[]> rows = function.at(abscissae, points);
        for (int p = 0; p < rows.size(); p++) {
          double[] row = rows.get(p);
          Arrays.setAll(out.get(p), i -> quantity.omega(row[i], perUnit[i]));
        }
      }

      @Override
      public void derivative(
          double[] values, int index, Parameter parameter, double[] omega, double[] out) {
        new StepLadder(this, values, index, omega, given).slope(out);
      }
    };
  }
}
