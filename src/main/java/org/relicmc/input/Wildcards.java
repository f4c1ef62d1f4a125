package org.relicmc.input;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.support.Unit;

/**
 * The keys of a map by parameters' names, in which {@code *} stands for any run of characters. An
 * exact name wins over a pattern, and a pattern with more fixed characters over one with fewer.
 */
public final class Wildcards {
  private Wildcards() {}

  public static boolean isPattern(String key) {
    return key.contains("*");
  }

  /** Whether a key is this name, or a pattern for it. */
  public static boolean matches(String key, String name) {
    String[] pieces = key.split("\\*", -1);
    int last = pieces.length - 1;
    if (last == 0 || !name.startsWith(pieces[0])) {
      return key.equals(name);
    }
    int from = pieces[0].length();
    for (int p = 1; p < last; p++) {
      int found = name.indexOf(pieces[p], from);
      if (found < 0) {
        return false;
      }
      from = found + pieces[p].length();
    }
    return name.substring(from).endsWith(pieces[last]);
  }

  /** The key of a map that speaks for a name, if any does. It fails if two patterns tie. */
  public static Optional<String> keyOf(Options section, String name) {
    List<String> best =
        section.keys().contains(name)
            ? List.of(name)
            : section.keys().stream()
                .filter(key -> matches(key, name))
                .sorted(Comparator.comparingInt(key -> -fixedCharacters(key)))
                .toList();
    if (best.size() > 1 && fixedCharacters(best.get(0)) == fixedCharacters(best.get(1))) {
      throw section.error(
          best.get(1),
          "both it and %s match %s; give that parameter an entry of its own"
              .formatted(best.get(0), name));
    }
    return best.stream().findFirst();
  }

  private static int fixedCharacters(String key) {
    return key.replace("*", "").length();
  }

  /**
   * The unit of the first parameter that a key matches. With no match it is Hz, so that a mistyped
   * name is what is refused.
   */
  public static Unit unitOf(String key, List<Parameter> parameters) {
    return parameters.stream()
        .filter(p -> matches(key, p.name()))
        .findFirst()
        .map(Parameter::unit)
        .orElse(Unit.HERTZ);
  }

  /** The cause of the error for a key that speaks for none of some parameters. */
  public static String unmatched(String key, List<Parameter> parameters) {
    return isPattern(key)
        ? "this pattern matches no parameter; the run has "
            + parameters.stream().map(Parameter::name).collect(Collectors.joining(", "))
        : Parameter.unknown(key, parameters);
  }
}
