package org.relicmc.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Runs the usual commands on the main example in one JVM. The launcher has Java record which
 * classes they load, so that later starts are quicker.
 */
public final class Rehearsal {
  private Rehearsal() {}

  /**
   * Works in the empty folder that the one argument names, and exits with 0 if every command
   * succeeded.
   */
  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    System.exit(in(Path.of(arguments[0])) ? Main.DONE : Main.FAILED);
  }

  static boolean in(Path folder) {
    String run = folder.resolve("lisa-segmented.yaml").toString();
    String out = folder.resolve("out").toString();
    Path data = folder.resolve("data");
    return succeeds("init", folder.toString(), "--template", "lisa-segmented")
        && succeeds("simulate", run, "--out", data.toString())
        && succeeds(
            "run",
            run,
            "--out",
            out,
            "--set",
            "data.source=" + withoutComments(data.resolve("data.csv")))
        && succeeds("calibrate", run, "--out", out, "--force", "--no-plots", "--injections", "2");
  }

  private static boolean succeeds(String... command) {
    PrintWriter silent = new PrintWriter(Writer.nullWriter());
    return Main.execute(silent, silent, command) == Main.DONE;
  }

  /** A copy of a table that, like most users' tables, does not state its {@code segment_model}. */
  private static Path withoutComments(Path table) {
    try {
      List<String> rows =
          Files.readAllLines(table).stream().filter(line -> !line.startsWith("#")).toList();
      return Files.write(table.resolveSibling("bare.csv"), rows);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
