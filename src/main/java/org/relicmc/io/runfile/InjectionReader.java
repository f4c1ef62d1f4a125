package org.relicmc.io.runfile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.relicmc.analysis.Hypothesis;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.Values;
import org.relicmc.input.ParameterValues;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.support.Numbers;

/**
 * Reads the key {@code injection}: the values of the truth's parameters, and of fitted ones that
 * have no prior.
 */
final class InjectionReader {
  private final Section section;
  private final Values injected;

  /** Reads it for the fitted model, and then any other that is the truth. */
  InjectionReader(Section section, List<ModelKeys> models) {
    Map<String, Parameter> parameters = new LinkedHashMap<>();
    models.forEach(model -> model.parameters.forEach(p -> parameters.put(p.name(), p)));
    for (String name : section.keys()) {
      boolean defined =
          !parameters.containsKey(name)
              && models.stream().anyMatch(model -> model.definitions.defines(name));
      section.require(
          !defined, name, "'define' sets it; inject the parameters from which it is defined");
    }
    this.section = section;
    this.injected = ParameterValues.read(section, List.copyOf(parameters.values()));
  }

  /**
   * The values of some parameters: as injected, or else as the prior fixes them, or else the
   * defaults.
   */
  Values values(List<Parameter> parameters, Values pinned) {
    List<String> names = parameters.stream().map(Parameter::name).toList();
    return Values.of(names, i -> parameters.get(i).fallback())
        .with(pinned)
        .with(injected)
        .only(names);
  }

  /** The truth of a model, with warnings of values that the prior excludes or that nothing uses. */
  Truth truth(Model model, Hypothesis fit) {
    Values pinned = fit.fixed().only(List.copyOf(fit.pinned()));
    Truth truth = new Truth(model, values(model.parameters(), pinned));
    Truth fitted = new Truth(fit.model(), truth.values().only(fit.model().names()));
    for (String name :
        fit.space().excluding(fitted.values().orStandIns(fit.model().parameters()))) {
      if (fitted.values().has(name) || fitted.complete()) {
        section.warn("the injection lies outside the prior of " + name);
      }
    }
    injected
        .byName()
        .forEach(
            (name, value) -> {
              double fixed = pinned.find(name).orElse(value);
              boolean ofTruth = model.names().contains(name);
              if (!ofTruth
                  && section.keys().contains(name)
                  && (fixed != value || fit.space().names().contains(name))) {
                section.warn(
                    "the truth has no parameter %s, so its injection has no effect"
                        .formatted(name));
              } else if (fixed != value && model.equals(fit.model())) {
                section.warn(
                    "the injection lies outside the prior of %s, which fixes it at %s"
                        .formatted(name, Numbers.exact(fixed)));
              }
            });
    warnOfOtherReferences(model, fit);
    return truth;
  }

  /** Warns of free parameters whose namesakes in the truth are defined at another frequency. */
  private void warnOfOtherReferences(Model truth, Hypothesis fit) {
    Map<String, Double> inTruth = truth.referencesHz();
    fit.model()
        .referencesHz()
        .forEach(
            (name, hz) -> {
              double trueHz = inTruth.getOrDefault(name, hz);
              if (fit.space().names().contains(name) && Math.abs(trueHz / hz - 1) > 1e-9) {
                section.warn(
                    "%s is defined at %s Hz in the truth and at %s Hz in the fit, so its bias and its coverage compare two different quantities; use one frequency in both, or another name through a suffix"
                        .formatted(name, Numbers.brief(trueHz), Numbers.brief(hz)));
              }
            });
  }
}
