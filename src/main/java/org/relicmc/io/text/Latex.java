package org.relicmc.io.text;

import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Labels as LaTeX mathematics, without the dollar signs. */
public final class Latex {
  private Latex() {}

  /** Any text as mathematics that prints it literally. */
  public static String upright(String text) {
    StringBuilder out = new StringBuilder("\\mathrm{");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '#', '$', '%', '&', '_', '{', '}' -> out.append('\\').append(c);
        case '\\' -> out.append("\\backslash{}");
        case '^' -> out.append("\\wedge{}");
        case '~' -> out.append("\\sim{}");
        default ->
            out.append(
                Character.isWhitespace(c) || Character.isISOControl(c) ? "\\ " : String.valueOf(c));
      }
    }
    return out.append('}').toString();
  }

  /** Text with parts between dollar signs, as matplotlib takes it, turned into mathematics. */
  public static String ofMixed(String text) {
    String[] parts = text.split("\\$", -1);
    if (parts.length % 2 == 0) {
      return upright(text);
    }
    return IntStream.range(0, parts.length)
        .mapToObj(i -> i % 2 == 1 || parts[i].isEmpty() ? parts[i] : upright(parts[i]))
        .collect(Collectors.joining());
  }
}
