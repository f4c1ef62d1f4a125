package org.relicmc.cli;

import java.io.PrintWriter;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.relicmc.io.text.TextFile;
import org.relicmc.report.text.TextTable;

/**
 * What a command says: results on standard output, and all else on standard error.
 *
 * @param progress where progress is drawn, if it is
 * @param warned the warnings that it has given, none of which is repeated
 */
record Console(
    PrintWriter out,
    PrintWriter err,
    Optional<PrintWriter> progress,
    boolean quiet,
    Set<String> warned) {
  void print(String line) {
    out.println(TextFile.printable(line));
  }

  void print(List<String> lines) {
    lines.forEach(this::print);
  }

  void print(TextTable table) {
    out.println(table.plain() + "\n");
  }

  void note(String message) {
    if (!quiet) {
      err.println(TextFile.printable(message));
    }
  }

  void warn(String warning) {
    if (warned.add(warning)) {
      err.println("warning: " + TextFile.printable(warning));
    }
  }

  void warn(Collection<String> warnings) {
    warnings.forEach(this::warn);
  }

  boolean showsProgress() {
    return progress.isPresent();
  }
}
