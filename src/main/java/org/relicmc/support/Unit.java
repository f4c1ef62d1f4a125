package org.relicmc.support;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The kinds of quantity that a user may write with a unit. */
public enum Unit {
  NONE,
  SECONDS,
  HERTZ,
  METRES,
  /** A temperature, which is held in GeV. */
  GEV;

  public static final double YEAR_SECONDS = 365.25 * 86_400;
  public static final double LIGHT_METRES_PER_SECOND = 299_792_458;
  public static final double MEGAPARSEC_METRES = 3.085677581491367e22;

  /** The accepted spellings, each with its size in SI units. */
  public Map<String, Double> spellings() {
    return new TreeMap<>(
        switch (this) {
          case NONE -> Map.<String, Double>of();
          case SECONDS ->
              Map.of(
                  "ns",
                  1e-9,
                  "us",
                  1e-6,
                  "µs",
                  1e-6,
                  "μs",
                  1e-6,
                  "ms",
                  1e-3,
                  "s",
                  1.0,
                  "min",
                  60.0,
                  "h",
                  3600.0,
                  "d",
                  86_400.0,
                  "yr",
                  YEAR_SECONDS);
          case HERTZ -> hertz();
          case GEV -> Map.of("keV", 1e-6, "MeV", 1e-3, "GeV", 1.0, "TeV", 1e3, "PeV", 1e6);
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
    // Under any of these prefixes a base unit is a unit of its own, and no slip for another.
    return alike.length == 1 && !spelling.matches("[mMpP](s|m|Hz|eV)")
        ? OptionalDouble.of(alike[0])
        : OptionalDouble.empty();
  }

  /** Says that a spelling is no unit of this kind, and lists those that are. */
  public String unknown(String spelling, String where) {
    return "unknown unit '"
        + spelling
        + "'"
        + where
        + "; use one of "
        + String.join(", ", spellings().keySet());
  }

  private static Map<String, Double> hertz() {
    List<String> names = List.of("nHz", "uHz", "µHz", "μHz", "mHz", "Hz", "kHz", "MHz", "GHz");
    double[] sizes = {1e-9, 1e-6, 1e-6, 1e-6, 1e-3, 1, 1e3, 1e6, 1e9};
    return names.stream()
        .collect(Collectors.toMap(name -> name, name -> sizes[names.indexOf(name)]));
  }
}
