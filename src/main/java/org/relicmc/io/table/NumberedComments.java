package org.relicmc.io.table;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.relicmc.input.Field;
import org.relicmc.input.Heading;
import org.relicmc.support.Unit;

/** Comments that name a table's columns by their numbers, as in "Column 2: c". */
final class NumberedComments {
  private static final List<String> ORDINALS =
      List.of("first", "second", "third", "fourth", "fifth", "sixth");
  private static final String COLUMN = "col(?:umn)?\\.?";
  private static final String ORDINAL =
      "(?:the )?(\\d{1,4}(?=st|nd|rd|th)|" + String.join("|", ORDINALS) + ")\\w* " + COLUMN;
  private static final Pattern ENTRY =
      Pattern.compile(
          ("(?i)(?:(?:%1$s\\s*)?[(\\[]?(\\d{1,4})\\s*[:=)\\].–-]+|(?:%1$s\\s*#?(\\d{1,4})\\b|%2$s)\\s*(?:[:=]|is\\b|holds\\b)?)"
               + "\\s*((?:\\D|\\d[\\s*]*[sσ]).*?)[,;\\s]*")
              .formatted(COLUMN, ORDINAL));

  /** Where the next entry starts on the same line. */
  private static final Pattern BETWEEN =
      Pattern.compile(
          "(?i)(?:[,;]\\s*|(?<!column|col|col\\.|the)\\s+)(?=%s\\s*\\d+\\s*[:=]|[(\\[]?\\d+(?:[)\\]]\\s|[:=])\\s*\\D|%s\\s*[:=])"
              .formatted(COLUMN, ORDINAL));

  private NumberedComments() {}

  /**
   * What the comments call each of so many columns, counted from 0 or 1. It is empty unless they
   * name every column, and one as a frequency or a time, which a numbered list of remarks does not.
   */
  static List<String> names(List<Line> above, int width) {
    TreeMap<Integer, String> described = new TreeMap<>();
    for (Line line : above) {
      String text = text(line);
      List<String> parts = List.of(BETWEEN.split(text, -1));
      boolean several = parts.size() > 1 && parts.size() == width;
      for (String part : several ? parts : List.of(text)) {
        Matcher entry = ENTRY.matcher(part);
        if (entry.matches()) {
          String number =
              Stream.of(1, 2, 3)
                  .map(entry::group)
                  .filter(Objects::nonNull)
                  .findFirst()
                  .orElseThrow();
          int ordinal = ORDINALS.indexOf(number.toLowerCase(Locale.ROOT));
          described.put(ordinal < 0 ? Integer.parseInt(number) : ordinal + 1, entry.group(4));
        }
      }
    }
    int first = described.containsKey(0) ? 0 : 1;
    List<String> names = List.copyOf(described.subMap(first, first + width).values());
    boolean complete = described.size() == width && names.size() == width;
    return complete && names.stream().anyMatch(NumberedComments::isAxis) ? names : List.of();
  }

  private static String text(Line line) {
    return line.unmarked().replaceFirst("(?i)^columns?\\s*:\\s*", "");
  }

  /** Whether a line starts with the number of a column. */
  static boolean isEntry(Line line) {
    return ENTRY.matcher(text(line)).matches();
  }

  /** Whether a name is that of a frequency or a time. */
  static boolean isAxis(String name) {
    return new Heading(name).isFrequency()
        || Field.of(Unit.SECONDS, "t", "time", "duration").matches(name);
  }
}
