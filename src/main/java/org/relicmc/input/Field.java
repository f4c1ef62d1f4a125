package org.relicmc.input;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.relicmc.support.Unit;

/**
 * A column that a table is expected to have.
 *
 * @param names what a header may call it; the first is the one that messages use
 */
public record Field(List<String> names, Unit unit, boolean required) {
  public static final Field FREQUENCY =
      of(Unit.HERTZ, "frequency", "f", "freq", "frequencies", "freqs");

  public static final Field LOW_EDGE = edge("low", "lo", "lower", "min", "start");
  public static final Field HIGH_EDGE = edge("high", "hi", "upper", "max", "end");

  /** Every way in which a column can hold frequencies. */
  public static final List<Field> FREQUENCIES = List.of(FREQUENCY, LOW_EDGE, HIGH_EDGE);

  private static final Pattern BRACKETED = Pattern.compile("[\\[(]([^\\[\\]]*)[\\])]\\s*$");
  private static final Pattern SEPARATED = Pattern.compile("[ _/]+(?:in )?([^ _/]+)$");

  public static Field of(Unit unit, String... names) {
    return new Field(List.of(names), unit, true);
  }

  public static Field of(String... names) {
    return of(Unit.NONE, names);
  }

  private static Field edge(String... endings) {
    Stream<String> names =
        Stream.of(endings).flatMap(end -> FREQUENCY.names.stream().map(name -> name + "_" + end));
    return new Field(names.toList(), Unit.HERTZ, true);
  }

  public Field optional() {
    return new Field(names, unit, false);
  }

  public String name() {
    return names.get(0);
  }

  /** Whether a header's cell names this column, in any case and with any unit. */
  public boolean matches(String cell) {
    String bare = cell.replaceAll("[\\[(].*", "");
    Matcher separated = SEPARATED.matcher(bare);
    boolean hasUnit = separated.find() && unit.size(separated.group(1)).isPresent();
    String stem = hasUnit ? bare.substring(0, separated.start()) : bare;
    return names.stream().anyMatch(name -> plain(name).equals(plain(stem)));
  }

  /** The unit that a header's cell gives, or an empty string. */
  public String unitIn(String cell) {
    Matcher bracketed = BRACKETED.matcher(cell);
    if (bracketed.find()) {
      return bracketed.group(1).strip();
    }
    Matcher separated = SEPARATED.matcher(cell);
    return separated.find() && unit.size(separated.group(1)).isPresent() ? separated.group(1) : "";
  }

  /** The size in SI units of a unit that a header gives. Headers also write Hz as 1/s. */
  public OptionalDouble sizeOf(String spelling) {
    boolean perSecond =
        spelling.replaceAll("[\\s^*{}()]", "").matches("1?/s(ec)?|s(ec)?([-−]1|⁻¹)");
    return unit.size(perSecond && unit == Unit.HERTZ ? "Hz" : spelling);
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
  }
}
