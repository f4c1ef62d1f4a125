package org.relicmc.support;

import java.util.List;

/** Pieces of English sentences. */
public final class Words {
  private Words() {}

  /** One or more items, as in "a, b and c". */
  public static String list(List<String> items) {
    int last = items.size() - 1;
    String others = last == 0 ? "" : String.join(", ", items.subList(0, last)) + " and ";
    return others + items.get(last);
  }

  /** A text with its first letter in upper case. */
  public static String capitalised(String text) {
    return Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }
}
