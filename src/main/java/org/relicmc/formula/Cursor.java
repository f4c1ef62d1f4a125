package org.relicmc.formula;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A position in the text of an expression. Spaces between tokens mean nothing. */
final class Cursor {
  private static final int SHOWN = 20;

  private final String text;
  private int at;

  Cursor(String text) {
    this.text = text;
  }

  boolean more() {
    while (at < text.length()
        && (Character.isWhitespace(text.charAt(at)) || Character.isSpaceChar(text.charAt(at)))) {
      at++;
    }
    return at < text.length();
  }

  /** The column of the next token, from 1. */
  int column() {
    more();
    return at + 1;
  }

  @Nullable Matcher match(Pattern pattern) {
    Matcher matcher = pattern.matcher(text);
    if (more() && matcher.region(at, text.length()).lookingAt()) {
      at = matcher.end();
      return matcher;
    }
    return null;
  }

  boolean accept(String token) {
    boolean there = more() && text.startsWith(token, at);
    at += there ? token.length() : 0;
    return there;
  }

  void expect(String token) {
    if (!accept(token)) {
      throw unexpected();
    }
  }

  /** The inside of the string that opens here. */
  String string() {
    int end = Expression.afterString(text, at);
    if (end < 0) {
      throw error(column(), "a quotation mark is never closed");
    }
    String inside = text.substring(at + 1, end - 1);
    at = end;
    return inside;
  }

  IllegalArgumentException unexpected() {
    if (!more()) {
      return error(
          column(),
          "the expression ends too soon (a bracket may be missing; inside YAML's braces, put quotes"
              + " around anything that has a comma)");
    }
    String rest = text.substring(at, Math.min(text.length(), at + SHOWN));
    String hint =
        rest.matches("(?s)if\\b.*")
            ? "; write where(condition, a, b)"
            : at > 0
                    && rest.matches("(?s)[A-Za-z(].*")
                    && text.substring(0, at).matches("(?s).*[\\w)]\\s*")
                ? "; a product needs its *"
                : "";
    return new IllegalArgumentException("unexpected '" + rest + "' at column " + column() + hint);
  }

  static IllegalArgumentException error(int column, String cause) {
    return new IllegalArgumentException("at column " + column + ", " + cause);
  }
}
