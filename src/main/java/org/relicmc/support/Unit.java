package org.relicmc.support;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The kinds of quantity that a user may write with a unit. */
public enum Unit {
  NONE,
  SECONDS,
  HERTZ,
  METRES,
  RADIANS,
  /** A temperature, which is held in GeV. */
  GEV,
  /** An angle, which is held in arcminutes. */
  ARCMINUTES,
  /** The depth of a map, which is held in µK·arcmin. */
  MICROKELVIN_ARCMINUTES;

  public static final double YEAR_SECONDS = 365.25 * 86_400;
  public static final double LIGHT_METRES_PER_SECOND = 299_792_458;
  public static final double MEGAPARSEC_METRES = 3.085677581491367e22;

  /** The accepted spellings, each with its size in SI units. */
  public Map<String, Double> spellings() {
    return switch (this) {
      case NONE -> new TreeMap<>();
      case SECONDS ->
          table(
              "ns us µs μs ms s min h d yr",
              new double[] {1e-9, 1e-6, 1e-6, 1e-6, 1e-3, 1, 60, 3600, 86_400, YEAR_SECONDS});
      case HERTZ ->
          table(
              "nHz uHz µHz μHz mHz Hz kHz MHz GHz",
              new double[] {1e-9, 1e-6, 1e-6, 1e-6, 1e-3, 1, 1e3, 1e6, 1e9});
      case GEV -> table("keV MeV GeV TeV PeV", 1e-6, 1e-3, 1, 1e3, 1e6);
      case ARCMINUTES -> table("arcsec arcmin deg", 1.0 / 60, 1, 60);
      case MICROKELVIN_ARCMINUTES -> table("uK-arcmin µK-arcmin μK-arcmin", 1, 1, 1);
      case RADIANS -> table("rad deg", 1, Math.PI / 180);
      case METRES -> table("m km Gm", 1, 1e3, 1e9);
    };
  }

  private static Map<String, Double> table(String spellings, double... sizes) {
    String[] names = spellings.split(" ", -1);
    Map<String, Double> table = new TreeMap<>();
    IntStream.range(0, sizes.length).forEach(i -> table.put(names[i], sizes[i]));
    return table;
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
    known.keySet().removeIf(name -> !name.equalsIgnoreCase(spelling));
    double[] alike = known.values().stream().mapToDouble(size -> size).distinct().toArray();
    // Under any of these prefixes a base unit is a distinct unit, and no slip for another.
    boolean slip = alike.length == 1 && !spelling.matches("[mMpP](s|m|Hz|eV)");
    return slip ? OptionalDouble.of(alike[0]) : OptionalDouble.empty();
  }

  /** Says that a spelling is no unit of this kind, and lists those that are. */
  public String unknown(String spelling, String where) {
    String known = String.join(", ", spellings().keySet());
    return "unknown unit '" + spelling + "'" + where + "; use one of " + known;
  }
}
