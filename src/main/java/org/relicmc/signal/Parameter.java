package org.relicmc.signal;

/**
 * A parameter of a model.
 *
 * @param label LaTeX without dollar signs
 * @param fallback its value when the user gives none, or NaN when one must be given
 */
public record Parameter(String name, String label, Domain domain, double fallback) {
  /** The values that make sense. All but REAL are sampled in their logarithm. */
  public enum Domain {
    REAL,
    POSITIVE,
    /** Positive, or zero for no signal. */
    AMPLITUDE
  }

  public Parameter(String name, String label, Domain domain) {
    this(name, label, domain, Double.NaN);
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

  static String suffixedName(String name, String suffix) {
    return suffix.isEmpty() ? name : name + "_" + suffix;
  }

  static String suffixedLabel(String label, String suffix) {
    return suffix.isEmpty() ? label : label + "\\,(\\mathrm{" + suffix.replace("_", "\\_") + "})";
  }
}
