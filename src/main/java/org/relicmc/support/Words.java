package org.relicmc.support;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Pieces of English sentences. */
public final class Words {
  private static final int LONGEST_PLAIN_LIST = 8;
  private static final int LONGEST_ABRIDGED_LIST = 40;
  private static final Pattern NUMBERED = Pattern.compile("((?:ln )?\\w*?_)(\\d{1,4})(_\\w+)?");

  private Words() {}

  /**
   * One or more items, as in "a, b and c". In a long list, names that count upwards become a range,
   * as in "ln_pos_1 to ln_pos_9".
   */
  public static String list(List<String> all) {
    List<String> items = all.size() > LONGEST_PLAIN_LIST ? inRanges(all) : all;
    int last = items.size() - 1;
    String others = last == 0 ? "" : String.join(", ", items.subList(0, last)) + " and ";
    return others + items.get(last);
  }

  /** Items between commas, with a count in place of those beyond the first forty. */
  public static String abridged(List<String> items) {
    int shown = Math.min(LONGEST_ABRIDGED_LIST, items.size());
    return String.join(", ", items.subList(0, shown))
        + (items.size() > shown ? " and " + (items.size() - shown) + " more" : "");
  }

  private static List<String> inRanges(List<String> names) {
    List<String> ranges = new ArrayList<>();
    int first = 0;
    for (int end = 1; end <= names.size(); end++) {
      if (end == names.size() || !names.get(end).equals(successor(names.get(end - 1)))) {
        ranges.addAll(
            end - first > 2
                ? List.of(names.get(first) + " to " + names.get(end - 1))
                : names.subList(first, end));
        first = end;
      }
    }
    return ranges;
  }

  /** A name with its number raised by one; empty if it has none. */
  private static String successor(String name) {
    Matcher parts = NUMBERED.matcher(name);
    return parts.matches()
        ? parts.group(1) + (Integer.parseInt(parts.group(2)) + 1) + name.substring(parts.end(2))
        : "";
  }

  /** A text with its first letter in upper case. */
  public static String capitalised(String text) {
    return Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }
}
