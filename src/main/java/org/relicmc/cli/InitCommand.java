package org.relicmc.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.runfile.Templates;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes a run file to start from, with the files that it names. */
@Command(
    description = "Write a commented run file to start from, with the files that it needs.",
    footer = {"  relicmc init my-forecast", "  relicmc init --template sound-waves my-forecast"})
final class InitCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "DIR",
      description = "Where to write them (default: here).")
  private Path folder = Path.of("");

  @Option(
      names = "--template",
      paramLabel = "NAME",
      description = "The example or signal to start from (default: relic).")
  private String template = Templates.STARTER;

  @Option(names = "--list", description = "List the templates, and write nothing.")
  private boolean list;

  @Option(names = "--force", description = "Overwrite files of these names.")
  private boolean force;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    Templates templates = new Templates();
    if (list) {
      templates.descriptions().forEach((name, text) -> out.printf("%-23s %s%n", name, text));
      return Main.DONE;
    }
    Map<String, String> files = templates.files(template);
    for (String name : files.keySet()) {
      Path path = folder.resolve(name);
      if (Files.exists(path) && !force) {
        throw InputException.in(path, "this file exists; choose another folder, or use --force");
      }
    }
    try {
      for (var file : files.entrySet()) {
        Path path = folder.resolve(file.getKey());
        Files.createDirectories(Objects.requireNonNull(path.toAbsolutePath().getParent()));
        Files.writeString(path, file.getValue());
        out.println("Wrote " + TextFile.printable(path.toString()));
      }
    } catch (IOException e) {
      throw OutputFolder.failure(folder, e);
    }
    return Main.DONE;
  }
}
