package org.relicmc.cli;

import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.forecast.Bias;
import org.relicmc.api.Session;
import org.relicmc.io.folder.Job;
import org.relicmc.io.folder.Manifest;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.folder.Pending;
import org.relicmc.io.folder.Provenance;
import org.relicmc.io.results.FunctionFiles;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.io.runfile.SettingsText;
import org.relicmc.report.text.BiasText;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command on a run file, with the options that change the file. */
abstract class RunFileCommand implements Callable<Integer> {
  private static final String SETTINGS_FILE = "run.yaml";

  @Parameters(index = "0", paramLabel = "RUN", description = "The run file, in YAML or JSON.")
  private Path file;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description =
          "Override a key of the run file, as in sampler.ess=50000. An empty value removes it.")
  private List<String> overrides = new ArrayList<>();

  @Option(names = "--seed", paramLabel = "N", description = "Override the seed.")
  private @Nullable Long seed;

  /** Whether neither the run file nor the command line gave a seed. */
  boolean seedDrawn;

  /** out/NAME for the run file NAME.yaml. */
  Path usualFolder() {
    return Path.of("out", String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", ""));
  }

  Session read(OutputOptions output) {
    return read(output, usualFolder(), false);
  }

  /** Reads the run. With no seed it takes that of the results in its folder, or else draws one. */
  Session read(OutputOptions output, Path usualFolder, boolean campaign) {
    output.warmUp();
    List<String> all = new ArrayList<>(overrides);
    if (seed != null) {
      all.add("seed=" + seed);
    }
    LongSupplier fallback = () -> recordedOrNewSeed(output, output.folder(usualFolder));
    Session run = Session.of(RunFile.read(file, output.request(all, fallback, campaign)));
    run.file().notes().forEach(output.console()::note);
    run.experiment().assumptions().forEach(output.console()::note);
    output.console().warn(firstWarnings(run));
    return run;
  }

  /** The warnings that are printed before the work begins. */
  List<String> firstWarnings(Session run) {
    return run.warnings();
  }

  private long recordedOrNewSeed(OutputOptions output, Path folder) {
    seedDrawn = true;
    List<Map<String, String>> recorded = new ArrayList<>();
    if (output.resumes()) {
      Pending.settings(folder, output.command()).ifPresent(recorded::add);
    }
    Manifest manifest = Manifest.read(folder);
    if (!output.force()) {
      manifest.commands().values().forEach(entry -> recorded.add(entry.settings()));
    }
    recorded.removeIf(settings -> !settings.getOrDefault("seed", "").matches("-?\\d{1,18}"));
    return recorded.isEmpty()
        ? new SecureRandom().nextInt(Integer.MAX_VALUE)
        : Long.parseLong(recorded.get(0).getOrDefault("seed", ""));
  }

  /** The job of a command on a run, with the flags that change its results and its main files. */
  static Job job(
      String command,
      Session run,
      Map<String, String> flags,
      List<String> principal,
      boolean resume,
      OutputOptions output) {
    Map<String, String> settings = new LinkedHashMap<>(run.settings().identity());
    settings.putAll(FunctionFiles.digests(run.experiment()));
    settings.putAll(new TreeMap<>(flags));
    List<String> files = new ArrayList<>(principal);
    files.addAll(List.of(SETTINGS_FILE, Provenance.FILE));
    return new Job(command, settings, files, run.file().inputs(), resume, output.force());
  }

  /** Opens the folder of a brief command, and stages the settings and the provenance. */
  OutputFolder open(
      Session run, Map<String, String> flags, String principal, OutputOptions output) {
    String command = output.command();
    OutputFolder folder =
        output.open(usualFolder(), job(command, run, flags, List.of(principal), false, output));
    try {
      writeSettings(folder, run);
      folder.write(Provenance.FILE, Provenance.of(command, run.file().inputs())::writeTo);
      return folder;
    } catch (RuntimeException e) {
      folder.close();
      throw e;
    }
  }

  /** Stages the settings, with copies of the tables that they name as lying beside them. */
  static void writeSettings(OutputFolder folder, Session run) {
    folder.writeText(SETTINGS_FILE, SettingsText.of(run.settings().values()));
    run.settings().carried().forEach(folder::copy);
  }

  /**
   * Prints what a wrong model does to the parameters. It comes last, since no advice above it knows
   * the truth.
   */
  static void print(Bias bias, Console console) {
    BiasText.table(bias)
        .ifPresent(
            table -> {
              console.print("");
              console.print(table);
            });
    console.print(BiasText.sentences(bias));
  }

  /** The run file's warnings, and then those of the analysis. */
  static List<String> warnings(Session run, List<String> later) {
    return Stream.concat(run.warnings().stream(), later.stream()).toList();
  }
}
