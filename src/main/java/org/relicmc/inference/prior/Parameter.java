package org.relicmc.inference.prior;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.relicmc.support.Numbers;
import org.relicmc.support.Suggestions;
import org.relicmc.support.Unit;

/**
 * A parameter of a model.
 *
 * @param label LaTeX without dollar signs
 * @param fallback its value when the user gives none
 * @param unit in which the user may write it
 * @param alternatives the names of parameters that a run can use in its place
 */
public record Parameter(
    String name,
    String label,
    Domain domain,
    OptionalDouble fallback,
    Unit unit,
    List<String> alternatives,
    Span span) {
  /** The values that make sense. All but REAL are sampled in their logarithm. */
  public enum Domain {
    REAL,
    POSITIVE,
    /** Positive, or zero for no signal. */
    AMPLITUDE
  }

  /**
   * The values for which a model is known, such as those that its tables cover.
   *
   * @param open whether the low end is only a limit, which may bound a prior but is no value
   * @param rule the same in words
   */
  public record Span(double low, double high, boolean open, String rule) {
    static final Span ALL = new Span(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false, "");

    /** The span of a table's grid. */
    public Span(double low, double high) {
      this(
          low,
          high,
          false,
          "within its table's grid, from %s to %s; a table is never extrapolated"
              .formatted(Numbers.exact(low), Numbers.exact(high)));
    }

    /** An end that is off by a rounding counts. */
    public boolean contains(double value) {
      return value >= low - 1e-12 * Math.abs(low) && value <= high + 1e-12 * Math.abs(high);
    }
  }

  public Parameter(String name, String label, Domain domain) {
    this(name, label, domain, OptionalDouble.empty(), Unit.NONE, List.of(), Span.ALL);
  }

  public static Parameter frequency(String name, String label) {
    return new Parameter(name, label, Domain.POSITIVE).inUnit(Unit.HERTZ);
  }

  /** The label of an axis, which states the unit. */
  public String axisLabel() {
    String symbol = unit == Unit.HERTZ ? "Hz" : unit == Unit.GEV ? "GeV" : "";
    return symbol.isEmpty() ? label : label + "\\ \\mathrm{[" + symbol + "]}";
  }

  public Parameter withLabel(String other) {
    return new Parameter(name, other, domain, fallback, unit, alternatives, span);
  }

  public Parameter withAlternative(String other) {
    return new Parameter(name, label, domain, fallback, unit, List.of(other), span);
  }

  public Parameter withFallback(double value) {
    return new Parameter(name, label, domain, OptionalDouble.of(value), unit, alternatives, span);
  }

  public Parameter inUnit(Unit other) {
    return new Parameter(name, label, domain, fallback, other, alternatives, span);
  }

  public Parameter within(Span other) {
    return new Parameter(name, label, domain, fallback, unit, alternatives, other);
  }

  /** An allowed value, which fills its index in an array while nothing reads it. */
  public double standIn() {
    double middle = (span.low + span.high) / 2;
    return fallback.orElse(Double.isFinite(middle) ? middle : domain == Domain.REAL ? 0 : 1);
  }

  public boolean allows(double value) {
    boolean signed =
        domain == Domain.REAL || value > 0 || (value == 0 && domain == Domain.AMPLITUDE);
    return signed
        && Double.isFinite(value)
        && span.contains(value)
        && !(span.open && value <= span.low);
  }

  /** What its values must be, in words. */
  public String rule() {
    if (!span.equals(Span.ALL)) {
      return span.rule;
    }
    return domain == Domain.POSITIVE
        ? "above 0"
        : domain == Domain.REAL ? "finite" : "finite and not negative";
  }

  /** This parameter as that of another component or detector; an empty suffix changes nothing. */
  public Parameter suffixed(String suffix) {
    List<String> others = alternatives.stream().map(other -> suffixedName(other, suffix)).toList();
    String marked = suffixedLabel(label, suffix);
    return new Parameter(suffixedName(name, suffix), marked, domain, fallback, unit, others, span);
  }

  public static String suffixedName(String name, String suffix) {
    return suffix.isEmpty() ? name : name + "_" + suffix;
  }

  public static String suffixedLabel(String label, String suffix) {
    return suffix.isEmpty() ? label : label + "\\,(\\mathrm{" + suffix.replace("_", "\\_") + "})";
  }

  /** Says that no parameter has this name, and offers the nearest. */
  public static String unknown(String name, List<Parameter> known) {
    String cause = "this run has no parameter '" + name + "'";
    List<String> names = new ArrayList<>();
    for (Parameter parameter : known) {
      if (parameter.alternatives.contains(name)) {
        return cause
            + "; it uses '%s' in its place, so name only one of the two".formatted(parameter.name);
      }
      names.add(parameter.name);
      names.addAll(parameter.alternatives);
    }
    return cause + Suggestions.offer(name, names);
  }
}
