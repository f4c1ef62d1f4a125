package org.relicmc.support;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;

/** Helps with a mistyped name. */
public final class Suggestions {
  private Suggestions() {}

  /** The known name that a slip of the fingers could have turned into this one. */
  public static Optional<String> nearest(String typed, Collection<String> known) {
    return closest(typed, known).stream().findFirst();
  }

  /** The known names that are fewest edits from a typed one, if a slip could explain so many. */
  private static List<String> closest(String typed, Collection<String> known) {
    Predicate<String> isNear =
        name -> distance(typed, name) <= Math.max(1, (name.length() + 1) / 3);
    List<String> near = known.stream().filter(isNear).distinct().toList();
    int least = near.stream().mapToInt(name -> distance(typed, name)).min().orElse(0);
    return near.stream().filter(name -> distance(typed, name) == least).toList();
  }

  /** A sentence ending that offers the nearest names, or else lists them all. */
  public static String offer(String typed, Collection<String> known) {
    List<String> near = closest(typed, known);
    if (!near.isEmpty()) {
      return "; did you mean '" + String.join("' or '", near) + "'?";
    }
    return known.isEmpty() ? "" : "; choose from " + String.join(", ", known);
  }

  /** Edits between two names, ignoring case; a swap of neighbours counts once. */
  private static int distance(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    if (a.length() > 2 * b.length() + 2) {
      return a.length();
    }
    int[][] d = new int[a.length() + 1][b.length() + 1];
    Arrays.setAll(d[0], j -> j);
    for (int i = 1; i <= a.length(); i++) {
      d[i][0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        d[i][j] = Math.min(d[i - 1][j - 1] + change, 1 + Math.min(d[i - 1][j], d[i][j - 1]));
        if (i > 1 && j > 1 && a.startsWith("" + b.charAt(j - 1) + b.charAt(j - 2), i - 2)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }
}
