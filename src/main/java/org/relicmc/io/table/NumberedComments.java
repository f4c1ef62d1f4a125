package org.relicmc.io.table;

import java.util.List;
import java.util.Locale;
import java.util.Set;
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

  /** In characters. A longer line describes no column, and would be slow to match. */
  private static final int LONGEST = 1000;

  private static final String COLUMN = "col(?:umn)?\\.?";
  private static final String ORDINAL =
      "(?:the )?(\\d{1,4}(?=st|nd|rd|th)|" + String.join("|", ORDINALS) + ")\\w* " + COLUMN;
  private static final String LINK = "\\s*(?:[:=)\\].–-]+|is\\b|holds\\b)?";

  /** The ways to write a number and then a name, the plainest first. */
  private static final List<Pattern> ENTRIES =
      Stream.of(
              COLUMN + "\\s*[#(\\[]?(\\d{1,4})\\b" + LINK,
              ORDINAL + LINK,
              "[(\\[]?(\\d{1,4})\\s*[:=)\\].–-]+",
              "(\\d{1,4})\\s")
          .map(
              number ->
                  Pattern.compile("(?i)" + number + "\\s*((?:\\D|\\d[\\s*-]*[sσ]).*?)[,;\\s]*"))
          .toList();

  /** Where the next entry starts on the same line. */
  private static final Pattern BETWEEN =
      Pattern.compile(
          "(?i)(?:[,;]\\s*|(?<!column|col|col\\.|the)\\s+)(?=%s\\s*\\d+\\s*[:=]|[(\\[]?\\d+(?:[)\\]]\\s|[:=])\\s*\\D|%s\\s*[:=])"
              .formatted(COLUMN, ORDINAL));

  private NumberedComments() {}

  /**
   * What the comments call each of so many columns, counted from 0 or 1. It is empty unless they
   * name every column, and one as a frequency or a time, which a numbered list of remarks does not.
   * Of three columns, the first may go without saying.
   */
  static List<String> names(List<Line> above, int width) {
    List<String> parts = above.stream().flatMap(line -> parts(line, width)).toList();
    for (Pattern form : ENTRIES) {
      TreeMap<Integer, String> described = new TreeMap<>();
      for (Matcher entry : parts.stream().map(form::matcher).filter(Matcher::matches).toList()) {
        int ordinal = ORDINALS.indexOf(entry.group(1).toLowerCase(Locale.ROOT));
        String name = entry.group(2).strip().replaceFirst("^\\(([^()]*)\\)$", "$1");
        described.put(ordinal < 0 ? Integer.parseInt(entry.group(1)) : ordinal + 1, name);
      }
      if (width == 3 && form.equals(ENTRIES.get(0)) && described.keySet().equals(Set.of(2, 3))) {
        return Stream.concat(Stream.of(""), described.values().stream()).toList();
      }
      int first = described.containsKey(0) ? 0 : 1;
      List<String> names = List.copyOf(described.subMap(first, first + width).values());
      if (described.size() == width
          && names.size() == width
          && names.stream().anyMatch(NumberedComments::isAxis)) {
        return names;
      }
    }
    return List.of();
  }

  /** A line's text, in parts if it has an entry for every column. */
  private static Stream<String> parts(Line line, int width) {
    if (line.text().length() > LONGEST) {
      return Stream.empty();
    }
    String text = line.unmarked().replaceFirst("(?i)^columns?\\s*:\\s*", "");
    String[] parts = BETWEEN.split(text, -1);
    return parts.length == width ? Stream.of(parts) : Stream.of(text);
  }

  /** Whether a line starts with the number of a column. */
  static boolean isEntry(Line line) {
    return parts(line, 1)
        .anyMatch(text -> ENTRIES.stream().anyMatch(form -> form.matcher(text).matches()));
  }

  /** Whether a name is that of a frequency or a time. */
  static boolean isAxis(String name) {
    return new Heading(name).isFrequency()
        || Field.of(Unit.SECONDS, "t", "time", "duration").matches(name);
  }
}
