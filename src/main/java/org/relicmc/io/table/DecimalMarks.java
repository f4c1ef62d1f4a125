package org.relicmc.io.table;

import java.util.Optional;
import java.util.regex.Pattern;

/** Notices a table in which a mark could separate thousands, as in 1.000 beside 2,5. */
final class DecimalMarks {
  private static final Pattern COULD_BE_THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  private boolean comma;
  private boolean point;
  private String doubtful = "";

  /** Takes each number in turn, and returns a doubtful one once both marks have been seen. */
  Optional<String> ambiguous(String number) {
    comma |= number.indexOf(',') >= 0;
    point |= number.indexOf('.') >= 0;
    if (doubtful.isEmpty()
        && number.length() <= 8
        && number.length() >= 5
        && number.charAt(number.length() - 4) < '0'
        && COULD_BE_THOUSANDS.matcher(number).matches()) {
      doubtful = number;
    }
    return comma && point && !doubtful.isEmpty() ? Optional.of(doubtful) : Optional.empty();
  }
}
