package org.relicmc.io.table;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.relicmc.io.text.TextFile;

/**
 * A line of a table that is not blank.
 *
 * @param terminated whether it had a line ending
 * @param emptyAbove how many rows of empty cells stood just above it
 */
record Line(long number, String text, boolean comment, boolean terminated, long emptyAbove) {
  /** A cell such as #DIV/0! or #N/A, which starts a damaged row and not a comment. */
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#(N/A|NV|[A-Z]+(/0)?[!?]|#{3,})\"?\\s*([,;\t|]|(?<= )[-+.\\d]).*\\d.*");

  /** The text without the mark of a comment. */
  String unmarked() {
    return (comment ? text.strip().replaceFirst("^\"?[#%]+", "") : text).strip();
  }

  /** The next line that is not blank, or null. A row of delimiters alone is blank. */
  static @Nullable Line next(TextFile file) {
    long empty = 0;
    for (String text = file.readLine(); text != null; text = file.readLine()) {
      int at = 0;
      while (at < text.length() && " \t,;|\"\u001A".indexOf(text.charAt(at)) >= 0) {
        at++;
      }
      if (at < text.length()) {
        boolean comment =
            (text.charAt(at) == '#' || text.charAt(at) == '%')
                && text.substring(0, at).replace('"', ' ').isBlank()
                && !SPREADSHEET_ERROR.matcher(text.substring(at)).matches();
        return new Line(file.line(), text, comment, file.terminated(), empty);
      }
      empty += text.replaceAll("[ \u001A]", "").isEmpty() ? 0 : 1;
    }
    return null;
  }
}
