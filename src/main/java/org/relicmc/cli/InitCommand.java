package org.relicmc.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.InputException;
import org.relicmc.support.Resources;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes a run file and a prior to start from. */
@Command(
    description = "Write a commented run file and prior to start from.",
    footer = {"", "Example:", "  relicmc init my-forecast"})
final class InitCommand implements Callable<Integer> {
  private static final List<String> FILES = List.of("relic.yaml", "relic.prior");

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "DIR",
      description = "Where to write relic.yaml and relic.prior (default: here).")
  private Path folder = Path.of("");

  @Option(names = "--force", description = "Overwrite files of these names.")
  private boolean force;

  @Override
  public Integer call() {
    for (String name : FILES) {
      if (Files.exists(folder.resolve(name)) && !force) {
        throw InputException.at(
            folder.resolve(name), 0, "this file exists; choose another folder, or use --force");
      }
    }
    try {
      Files.createDirectories(folder.toAbsolutePath());
      for (String name : FILES) {
        Files.write(folder.resolve(name), Resources.bytes("/org/relicmc/starter/" + name));
        spec.commandLine()
            .getOut()
            .println("Wrote " + TextFile.printable(folder.resolve(name).toString()));
      }
    } catch (IOException e) {
      throw OutputFolder.failure(folder, e);
    }
    return Main.DONE;
  }
}
