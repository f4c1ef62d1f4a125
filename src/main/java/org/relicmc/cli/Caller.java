package org.relicmc.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Optional;
import org.relicmc.io.runfile.Catalogue;
import org.relicmc.support.Cancellation;

/**
 * The program on whose behalf a command runs.
 *
 * @param catalogue what its run files can name
 * @param directory where its relative paths start
 * @param progress where it wants progress drawn, whatever the command's options
 * @param cancellation by which it can stop the command
 */
public record Caller(
    Catalogue catalogue,
    Path directory,
    Optional<PrintWriter> progress,
    Cancellation cancellation) {
  /** A shell, which shares this process's directory and stops it with a signal. */
  static Caller shell(Catalogue catalogue) {
    return new Caller(catalogue, Path.of(""), Optional.empty(), new Cancellation());
  }
}
