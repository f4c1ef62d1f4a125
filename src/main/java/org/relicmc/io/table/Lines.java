package org.relicmc.io.table;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.StringJoiner;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;

/**
 * The lines of a table. A list in Mathematica's braces gives one line for each innermost pair,
 * however the file is wrapped.
 */
final class Lines {
  private static final Pattern OPENS_A_LIST =
      Pattern.compile("\\s*(?:\\(\\*|(?:\\w+\\s*=\\s*)?\"?\\{\\s*(?:[{\\-\\d.\"]|$))");
  private static final Pattern FRACTION = Pattern.compile("(-?\\d+)/(\\d+)");

  private final Path path;
  private final TextFile file;
  private final Deque<Line> ready = new ArrayDeque<>();
  private final StringBuilder row = new StringBuilder();
  private boolean started;
  private boolean braces;
  private boolean inRow;
  private boolean inComment;
  private int depth;

  Lines(Path path, TextFile file) {
    this.path = path;
    this.file = file;
  }

  /** The next line that is not blank, or null. */
  @Nullable Line next() {
    while (ready.isEmpty()) {
      Line line = Line.next(file);
      if (line == null && depth > 0) {
        throw InputException.at(
            path, file.line(), "a brace is never closed; is the file truncated?");
      } else if (line == null || line.comment()) {
        return line;
      }
      braces |= !started && OPENS_A_LIST.matcher(line.text()).lookingAt();
      started = started || braces || line.text().matches("\\W*\\d.*");
      if (!braces) {
        return line;
      }
      scan(line);
    }
    return ready.removeFirst();
  }

  private void scan(Line line) {
    String text = line.text().strip();
    boolean continued = text.endsWith("\\");
    for (int at = 0; at < text.length() - (continued ? 1 : 0); at++) {
      char c = text.charAt(at);
      if (text.startsWith(inComment ? "*)" : "(*", at)) {
        inComment = !inComment;
        at++;
      } else if (!inComment) {
        take(c, line.number());
      }
    }
    if (inRow && !continued) {
      row.append(' ');
    }
  }

  private void take(char c, long line) {
    if (c == '{' && row.toString().isBlank()) {
      depth++;
      inRow = true;
      row.setLength(0);
    } else if (c == '}' && depth > 0) {
      depth--;
      if (inRow) {
        ready.add(new Line(line, cells(), false, true, 0));
      }
      inRow = false;
      row.setLength(0);
    } else if (inRow && c != '{' && row.length() < Limits.LINE_CHARACTERS) {
      row.append(c);
    } else if (inRow || c == '}' || (depth > 0 && c != ',' && c > ' ')) {
      throw InputException.at(
          path, line, "expected a list of rows, as in {{1, 2}, {3, 4}}, and found '" + c + "'");
    }
  }

  /**
   * The row with semicolons, which no decimal mark can be taken for, and exact fractions as
   * numbers.
   */
  private String cells() {
    StringJoiner cells = new StringJoiner(";");
    for (String cell : Delimiter.COMMA.split(row.toString())) {
      Matcher fraction = FRACTION.matcher(cell);
      IntToDoubleFunction part = group -> Double.parseDouble(fraction.group(group));
      cells.add(
          fraction.matches() ? Numbers.exact(part.applyAsDouble(1) / part.applyAsDouble(2)) : cell);
    }
    return cells.toString();
  }
}
