package org.relicmc.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;

/**
 * One JVM that runs many commands, which saves starting and warming one for each. It is not the
 * tests' own JVM because the commands name paths from their working folder.
 *
 * <p>It reads a command a line, with a tab after each word, and answers with the exit code.
 */
final class CommandServer {
  private CommandServer() {}

  public static void main(String[] arguments) throws IOException {
    System.setProperty("java.awt.headless", "true");
    PrintWriter out = new PrintWriter(Writer.nullWriter());
    PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
    new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
        .lines()
        .forEach(line -> System.out.println(Main.execute(out, err, line.split("\t"))));
  }
}
