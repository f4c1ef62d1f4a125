package org.relicmc.io.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.relicmc.support.NumberText;

/** What separates the fields of a row. */
public enum Delimiter {
  SEMICOLON(';'),
  TAB('\t'),
  PIPE('|'),
  COMMA(','),
  SPACE(' ');

  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");

  private final char mark;

  Delimiter(char mark) {
    this.mark = mark;
  }

  /** The delimiter of a row of data. */
  static Delimiter of(String row) {
    String bare = QUOTED.matcher(row).replaceAll("0");
    int comment = bare.indexOf(" #");
    String text = (comment < 0 ? bare : bare.substring(0, comment)).strip();
    List<String> words = SPACE.split(text);
    if (words.size() > 1 && words.stream().allMatch(NumberText::isNumber)) {

      return text.contains("\t") && !text.contains(" ") && !text.contains("\t\t") ? TAB : SPACE;
    }
    // Among the marks that occur, the one that leaves the most numbers.
    return Stream.of(SEMICOLON, TAB, PIPE, COMMA)
        .filter(delimiter -> text.indexOf(delimiter.mark) >= 0)
        .max(Comparator.comparingDouble(delimiter -> delimiter.fractionOfNumbers(text)))
        .orElse(SPACE);
  }

  private double fractionOfNumbers(String text) {
    List<String> fields = split(text);
    double fraction = (double) fields.stream().filter(NumberText::isNumber).count() / fields.size();
    // Commas also split the decimal commas of a row that another mark separates.
    return this == COMMA && (text.contains(";") || text.contains("\t")) ? fraction / 2 : fraction;
  }

  /** The fields, trimmed and unquoted, without a trailing comment. */
  public List<String> split(String row) {
    List<String> fields = new ArrayList<>();
    boolean spaced = this == SPACE;
    for (int at = 0; at <= row.length(); ) {
      while (at < row.length() && row.charAt(at) <= ' ' && (spaced || row.charAt(at) != mark)) {
        at++;
      }
      boolean remark = !fields.isEmpty() && (row.startsWith("#", at) || row.startsWith("%", at));
      if (spaced && (at == row.length() || remark)) {
        break;
      }
      int end = at < row.length() && row.charAt(at) == '"' ? afterQuote(row, at) : at;
      while (end < row.length() && (spaced ? row.charAt(end) > ' ' : row.charAt(end) != mark)) {
        end++;
      }
      String field = row.substring(at, end);
      int comment = end == row.length() && !field.startsWith("\"") ? field.indexOf(" #") : -1;
      fields.add(unquoted((comment < 0 ? field : field.substring(0, comment)).strip()));
      at = end + 1;
    }
    return fields;
  }

  /** The fields of a header, where a name may have a unit after a space. */
  List<String> splitHeader(String row) {
    if (this != SPACE && this != TAB) {
      return split(row);
    } else if (row.strip().contains("\t")) {
      return TAB.split(row).stream().filter(name -> !name.isEmpty()).toList();
    }
    List<String> names = new ArrayList<>();
    for (String word : SPACE.split(row)) {
      boolean unit = !names.isEmpty() && (word.startsWith("[") || word.startsWith("("));
      names.add(unit ? names.remove(names.size() - 1) + " " + word : word);
    }
    return names;
  }

  private static int afterQuote(String row, int opening) {
    int at = row.indexOf('"', opening + 1);
    while (at >= 0 && at + 1 < row.length() && row.charAt(at + 1) == '"') {
      at = row.indexOf('"', at + 2);
    }
    return at < 0 ? opening : at + 1;
  }

  private static String unquoted(String field) {
    boolean quoted = field.length() >= 2 && field.startsWith("\"") && field.endsWith("\"");
    return quoted ? field.substring(1, field.length() - 1).replace("\"\"", "\"").strip() : field;
  }
}
