package org.relicmc.cli;

import java.io.PrintWriter;
import java.util.List;
import org.relicmc.io.text.TextFile;
import org.relicmc.report.text.TextTable;

/**
 * What a command says: results on standard output, and all else on standard error.
 *
 * @param quiet whether to say only warnings
 */
record Console(PrintWriter out, PrintWriter err, boolean quiet) {
  void print(TextTable table) {
    if (!quiet) {
      out.println(table.plain() + "\n");
    }
  }

  void print(List<String> lines) {
    if (!quiet) {
      lines.forEach(line -> out.println(TextFile.printable(line)));
    }
  }

  void note(String message) {
    if (!quiet) {
      err.println(TextFile.printable(message));
    }
  }

  void warn(String warning) {
    warn(List.of(warning));
  }

  void warn(List<String> warnings) {
    warnings.forEach(warning -> err.println("warning: " + TextFile.printable(warning)));
  }

  /**
   * Whether to draw progress. The launcher knows if standard error is a terminal; Java 17 does not.
   */
  boolean showsProgress() {
    return !quiet && Boolean.getBoolean("relicmc.terminal");
  }
}
