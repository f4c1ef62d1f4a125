package org.relicmc.signal.user;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.relicmc.formula.Formula;
import org.relicmc.formula.Program;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.Options;
import org.relicmc.signal.Spectrum;
import org.relicmc.signal.TensorPower;
import org.relicmc.support.Limits;
import org.relicmc.support.Unit;

/**
 * A spectrum that a user wrote as a formula; that of a tensor_power gives P_t in place of Ω. Ω is
 * NaN where the formula is negative or NaN. As for the other models it is held below 1e50, and it
 * is 0 below 1e-130.
 */
public final class FormulaSpectrum implements Spectrum {

  private static final String WAVENUMBER = "k";

  private final String quantity;
  private final List<Parameter> parameters;
  private final Program written;
  private final Program omega;
  private final List<Program> derivatives;

  private FormulaSpectrum(
      String quantity, Formula written, Formula omega, List<Parameter> parameters) {
    List<String> names = parameters.stream().map(Parameter::name).toList();
    this.quantity = quantity;
    this.parameters = List.copyOf(parameters);
    this.written = written.compile(names);
    this.omega =
        omega.compile(
            names,
            parameters.stream()
                .filter(one -> one.domain() == Parameter.Domain.POSITIVE)
                .map(Parameter::name)
                .collect(Collectors.toSet()));
    this.derivatives = names.stream().map(name -> omega.derivative(name).compile(names)).toList();
  }

  public static Spectrum from(Options options, Context context) {
    Quantity given = Quantity.read(options, "a formula");
    return read(options, given.key(), given, options.has("let"), context);
  }

  /** The formula under a key that names no form of Ω. It is evaluated as it is written. */
  public static Spectrum asWritten(Options options, String key, Context context) {
    return read(options, key, Quantity.OMEGA, false, context);
  }

  private static Spectrum read(
      Options options, String quantity, Quantity given, boolean hasParts, Context context) {
    FormulaKeys keys = new FormulaKeys(context);
    Set<String> parts =
        hasParts ? keys.readNamed(options.optionalSection("let")).keySet() : Set.of();
    Formula written = keys.read(options, quantity);
    parts.stream()
        .filter(name -> !keys.isUsed(name))
        .forEach(name -> options.warn("'let' names '" + name + "', which its formula never uses"));
    boolean primordial = given == Quantity.TENSOR_POWER;
    List<Parameter> parameters = new ArrayList<>();
    for (String name : written.names()) {
      if (!name.equals(Formula.FREQUENCY) && !(primordial && name.equals(WAVENUMBER))) {
        boolean frequency = written.treatsAlike(Formula.FREQUENCY, name);
        boolean wavenumber = primordial && written.treatsAlike(WAVENUMBER, name);
        parameters.add(
            keys.parameter(name, written.scalesWith(name), frequency || wavenumber)
                .inUnit(frequency ? Unit.HERTZ : Unit.NONE));
      }
    }
    try {
      if (parameters.size() > Limits.DEFINITIONS) {
        throw new IllegalArgumentException(
            "more parameters than the limit of " + Limits.DEFINITIONS);
      }
      Formula wavenumber = Formula.parse("f * " + 1 / TensorPower.HZ_PER_WAVENUMBER, List.of());
      Formula ofHz = primordial ? written.with(Map.of(WAVENUMBER, wavenumber)) : written;
      Formula omega = given.toOmega(ofHz, context.cosmology());
      return given.background(
          new FormulaSpectrum(quantity, ofHz, omega, parameters), context.cosmology());
    } catch (IllegalArgumentException e) {
      throw options.error(quantity, String.valueOf(e.getMessage()));
    }
  }

  @Override
  public List<Parameter> parameters() {
    return parameters;
  }

  @Override
  public Optional<String> fault(double[] values, double[] hz) {
    double[] given = new double[hz.length];
    written.at(hz).evaluate(values, given);
    return Spectrum.firstFault(quantity, given, hz);
  }

  @Override
  public Evaluator at(double[] hz) {
    Program.Evaluator value = omega.at(hz);
    Program.Evaluator[] slopes = new Program.Evaluator[derivatives.size()];
    return new Evaluator() {
      @Override
      public void omega(double[] values, double[] out) {
        value.evaluate(values, out);
        for (int i = 0; i < out.length; i++) {
          out[i] = Quantity.bounded(out[i]);
        }
      }

      @Override
      public void derivative(
          double[] values, int index, Parameter parameter, double[] omega, double[] out) {
        if (slopes[index] == null) {
          slopes[index] = derivatives.get(index).at(hz);
        }
        slopes[index].evaluate(values, out);
        for (int i = 0; i < out.length; i++) {
          // Far out on a cut-off an intermediate value may overflow, where Ω and its slope are 0.
          if (omega[i] == GREATEST_OMEGA || (omega[i] == 0 && Double.isNaN(out[i]))) {
            out[i] = 0;
          }
        }
      }
    };
  }
}
