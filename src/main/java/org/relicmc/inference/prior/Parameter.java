package org.relicmc.inference.prior;

import java.util.List;
import java.util.OptionalDouble;
import org.relicmc.support.Suggestions;

/**
 * A parameter of a model.
 *
 * @param label LaTeX without dollar signs
 * @param fallback its value when the user gives none
 */
public record Parameter(String name, String label, Domain domain, OptionalDouble fallback) {
  /** The values that make sense. All but REAL are sampled in their logarithm. */
  public enum Domain {
    REAL,
    POSITIVE,
    /** Positive, or zero for no signal. */
    AMPLITUDE
  }

  public Parameter(String name, String label, Domain domain) {
    this(name, label, domain, OptionalDouble.empty());
  }

  public Parameter withFallback(double value) {
    return new Parameter(name, label, domain, OptionalDouble.of(value));
  }

  public boolean allows(double value) {
    return Double.isFinite(value)
        && (domain == Domain.REAL || value > 0 || (value == 0 && domain == Domain.AMPLITUDE));
  }

  /** The same parameter of another component or detector; an empty suffix changes nothing. */
  public Parameter suffixed(String suffix) {
    return new Parameter(
        suffixedName(name, suffix), suffixedLabel(label, suffix), domain, fallback);
  }

  public static String suffixedName(String name, String suffix) {
    return suffix.isEmpty() ? name : name + "_" + suffix;
  }

  public static String suffixedLabel(String label, String suffix) {
    return suffix.isEmpty() ? label : label + "\\,(\\mathrm{" + suffix.replace("_", "\\_") + "})";
  }

  /** Says that no parameter has this name, and offers the nearest. */
  public static String unknown(String name, List<Parameter> known) {
    return "this run has no parameter '%s'%s"
        .formatted(name, Suggestions.offer(name, known.stream().map(Parameter::name).toList()));
  }
}
