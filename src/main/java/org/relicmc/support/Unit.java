package org.relicmc.support;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** The kinds of quantity that a user may write with a unit. */
public enum Unit {
  NONE,
  SECONDS,
  HERTZ,
  METRES;

  public static final double YEAR_SECONDS = 365.25 * 86_400;

  /** The accepted spellings, each with its size in SI units. */
  public Map<String, Double> spellings() {
    return new TreeMap<>(
        switch (this) {
          case NONE -> Map.<String, Double>of();
          case SECONDS ->
              Map.of("s", 1.0, "min", 60.0, "h", 3600.0, "d", 86_400.0, "yr", YEAR_SECONDS);
          case HERTZ ->
              Map.of(
                  "nHz", 1e-9, "uHz", 1e-6, "µHz", 1e-6, "μHz", 1e-6, "mHz", 1e-3, "Hz", 1.0, "kHz",
                  1e3, "MHz", 1e6, "GHz", 1e9);
          case METRES -> Map.of("m", 1.0, "km", 1e3, "Gm", 1e9);
        });
  }

  /**
   * The size of a unit in SI units. Case is ignored unless that would confuse two units, as with
   * mHz and MHz.
   */
  public OptionalDouble size(String spelling) {
    Map<String, Double> known = spellings();
    Double exact = known.get(spelling);
    if (exact != null) {
      return OptionalDouble.of(exact);
    }
    double[] alike =
        known.entrySet().stream()
            .filter(entry -> entry.getKey().equalsIgnoreCase(spelling))
            .mapToDouble(Map.Entry::getValue)
            .distinct()
            .toArray();
    return alike.length == 1 ? OptionalDouble.of(alike[0]) : OptionalDouble.empty();
  }
}
