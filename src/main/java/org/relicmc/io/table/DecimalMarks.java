package org.relicmc.io.table;

import java.util.regex.Pattern;

/** Notices a table in which a mark could separate thousands, as in 1.000 beside 2,5. */
final class DecimalMarks {
  private static final Pattern COULD_BE_THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  private boolean comma;
  private boolean point;
  private String doubtful = "";

  /** Takes each number in turn, and returns a doubtful number once both marks are seen, else "". */
  String ambiguous(String number) {
    comma |= number.indexOf(',') >= 0;
    point |= number.indexOf('.') >= 0;
    int length = number.length();
    boolean possible = length >= 5 && length <= 8 && number.charAt(length - 4) < '0';
    if (doubtful.isEmpty() && possible && COULD_BE_THOUSANDS.matcher(number).matches()) {
      doubtful = number;
    }
    return comma && point ? doubtful : "";
  }
}
