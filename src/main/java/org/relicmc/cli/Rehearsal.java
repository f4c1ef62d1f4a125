package org.relicmc.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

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
    PrintWriter silent = new PrintWriter(Writer.nullWriter());
    return Stream.of(
            List.of("init", folder.toString(), "--template", "lisa-segmented"),
            List.of("simulate", run, "--out", folder.resolve("data").toString()),
            List.of("run", run, "--out", out, "--set", "data.source=data/data.csv"),
            List.of("calibrate", run, "--out", out, "--force", "--no-plots", "--injections", "2"))
        .allMatch(
            command -> Main.execute(silent, silent, command.toArray(new String[0])) == Main.DONE);
  }
}
