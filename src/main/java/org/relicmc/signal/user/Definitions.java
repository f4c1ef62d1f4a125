package org.relicmc.signal.user;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.relicmc.formula.Formula;
import org.relicmc.formula.NameLabel;
import org.relicmc.formula.Program;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.GivenValues;
import org.relicmc.input.Options;
import org.relicmc.signal.Binding;
import org.relicmc.signal.Cosmology;
import org.relicmc.signal.Defined;
import org.relicmc.signal.Derived;
import org.relicmc.signal.SignalPart;
import org.relicmc.signal.Spectrum;

/**
 * The run file's {@code define}. A name that a component or a detector has as a parameter is set
 * from the formula; every name is reported as a derived quantity.
 */
public final class Definitions {
  private final Options section;
  private final Spectrum.Context context;
  private final FormulaKeys keys;
  private final Map<String, Formula> formulas;

  /** The parameters of components and of detectors that are defined. */
  private final Map<String, Parameter> replaced = new LinkedHashMap<>();

  /** The quantities that the components derive, which definitions may use. */
  private final Map<String, Defined> builtIn = new HashMap<>();

  /** The derived quantities that need the data's best frequency, which is not yet known. */
  private final Set<String> dataDependent = new HashSet<>();

  /** The quantities that the run derives from all its components. */
  private final Set<String> ofRun = new HashSet<>();

  public Definitions(Options section, Cosmology cosmology, GivenValues given) {
    this.section = section;
    this.context = new Spectrum.Context(cosmology, given, "");
    this.keys = new FormulaKeys(context);
    this.formulas = keys.readNamed(section);
    if (keys.isUsed(Formula.FREQUENCY)) {
      throw keys.error(
          Formula.FREQUENCY,
          "is the frequency, which only a signal's or a noise factor's formula knows");
    }
  }

  /** Lets definitions use a quantity that the run derives from all its components. */
  public void declare(String name) {
    ofRun.add(name);
  }

  public boolean defines(String name) {
    return formulas.containsKey(name);
  }

  /** Whether the formula of some definition reads a name. */
  public boolean reads(String name) {
    return formulas.values().stream().anyMatch(formula -> formula.names().contains(name));
  }

  /**
   * Adds the parameters on which these components depend to a list, and binds them to their indices
   * in it.
   */
  public List<SignalPart> bind(List<SignalPart> parts, List<Parameter> parameters) {
    for (SignalPart part : parts) {
      for (Parameter parameter : part.parameters()) {
        if (defines(parameter.name())) {
          replaced.put(parameter.name(), parameter);
        } else {
          parameters.add(parameter);
        }
      }
      part.derived(OptionalDouble.of(1)).forEach(derived -> dataDependent.add(derived.name()));
    }
    for (String target : replaced.keySet()) {
      for (String name : formula(target).names()) {
        if (dataDependent.contains(name) || name.matches("noise_(pos|acc)(_.*)?")) {
          throw keys.error(
              name,
              "is %s, and cannot set the parameter %s"
                  .formatted(
                      dataDependent.contains(name) ? "derived from a component" : "a detector's",
                      target));
        }
        adopt(name, parameters);
      }
    }
    List<String> names = names(parameters);
    List<SignalPart> bound =
        parts.stream()
            .map(part -> part.bound(Binding.of(names(part.parameters()), names, formulas)))
            .toList();
    for (SignalPart part : bound) {
      part.derived(OptionalDouble.empty())
          .forEach(
              derived ->
                  builtIn.put(derived.name(), new Defined(derived, part.binding().inputs())));
    }
    dataDependent.removeAll(builtIn.keySet());
    return bound;
  }

  /** What a formula may ask of the run, if its parameters' names take this suffix. */
  public Spectrum.Context context(String suffix) {
    return new Spectrum.Context(context.cosmology(), context.given(), suffix);
  }

  /**
   * Adds the parameters on which some of a detector's depend to a list, unless they are there, and
   * binds the detector's to their indices in it.
   */
  public Binding bindNoise(List<Parameter> arguments, List<Parameter> parameters) {
    for (Parameter parameter : arguments) {
      int index = names(parameters).indexOf(parameter.name());
      if (defines(parameter.name())) {
        replaced.put(parameter.name(), parameter);
      } else if (index < 0) {
        parameters.add(parameter);
      } else if (parameter.fallback().isPresent()) {
        // A definition may have named it before its detector was read.
        parameters.set(index, parameter);
      }
    }
    for (String target : names(arguments).stream().filter(this::defines).toList()) {
      for (String name : formula(target).names()) {
        if (builtIn.containsKey(name) || dataDependent.contains(name)) {
          throw keys.error(
              name, "is derived from a component, and cannot set the parameter " + target);
        }
        adopt(name, parameters);
      }
    }
    return Binding.of(names(arguments), names(parameters), formulas);
  }

  /** Adds the names that only derived quantities use, once the data have added their parameters. */
  public void complete(List<Parameter> parameters) {
    for (String name : formulas.keySet()) {
      if (ofRun.contains(name)) {
        throw section.error(name, "the run derives a quantity of this name; choose another");
      } else if (!replaced.containsKey(name)
          && (builtIn.containsKey(name) || dataDependent.contains(name))) {
        throw section.error(name, "a component derives a quantity of this name; choose another");
      }
      for (String used : formula(name).names()) {
        if (dataDependent.contains(used)) {
          throw keys.error(used, "needs the relic's band_frequency");
        }
        if (!builtIn.containsKey(used) && !ofRun.contains(used)) {
          adopt(used, parameters);
        }
      }
    }
  }

  /** Adds a name to a list as a plain parameter, unless it is there. */
  public void adopt(String name, List<Parameter> parameters) {
    if (!names(parameters).contains(name)) {
      parameters.add(keys.parameter(name, false, false));
    }
  }

  private Formula formula(String name) {
    return Objects.requireNonNull(formulas.get(name));
  }

  private static List<String> names(List<Parameter> parameters) {
    return parameters.stream().map(Parameter::name).toList();
  }

  /**
   * The defined quantities, as functions of the values of these parameters.
   *
   * @param onLogAxis the names that are positive, and not drawn on a linear axis
   * @param declared the quantities that were declared, which come first in the result
   */
  public List<Defined> quantities(
      List<Parameter> parameters, Predicate<String> onLogAxis, List<Defined> declared) {
    declared.forEach(quantity -> builtIn.put(quantity.derived().name(), quantity));
    List<String> names = names(parameters);
    List<Defined> quantities = new ArrayList<>(declared);
    formulas.forEach(
        (name, formula) -> {
          List<Defined> inputs =
              formula.names().stream()
                  .map(
                      used ->
                          builtIn.getOrDefault(used, Defined.valueAt(used, names.indexOf(used))))
                  .toList();
          Program program = formula.compile(formula.names());
          Parameter parameter = replaced.get(name);
          boolean logarithmic =
              formula.isPositive(
                  used ->
                      builtIn.containsKey(used)
                          ? builtIn.get(used).derived().logarithmic()
                          : onLogAxis.test(used));
          quantities.add(
              new Defined(
                  new Derived(
                      name,
                      parameter == null ? NameLabel.of(name) : parameter.label(),
                      logarithmic,
                      OptionalDouble.empty(),
                      () -> evaluator(program, inputs)),
                  inputs.stream()
                      .flatMapToInt(input -> Arrays.stream(input.inputs()))
                      .distinct()
                      .toArray()));
        });
    return quantities;
  }

  private static ToDoubleFunction<double[]> evaluator(Program program, List<Defined> inputs) {
    List<ToDoubleFunction<double[]>> functions =
        inputs.stream().map(input -> input.derived().function().get()).toList();
    ToDoubleFunction<double[]> scalar = program.scalar();
    double[] arguments = new double[functions.size()];
    return values -> {
      for (int k = 0; k < arguments.length; k++) {
        arguments[k] = functions.get(k).applyAsDouble(values);
      }
      return scalar.applyAsDouble(arguments);
    };
  }
}
