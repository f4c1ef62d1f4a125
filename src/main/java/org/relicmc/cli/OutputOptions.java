package org.relicmc.cli;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.relicmc.input.Effort;
import org.relicmc.io.folder.Job;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.folder.Pending;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.io.text.Json;
import org.relicmc.report.plot.Picture;
import org.relicmc.report.plot.Plot;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Workers;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of every command that writes a folder. */
final class OutputOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The output folder (default: out/<name of the input>).")
  private @Nullable Path out;

  @Option(
      names = "--force",
      description = "Replace results of other settings in the output folder.")
  private boolean force;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "The number of threads (default: one a core). Results do not depend on it.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--no-plots", description = "Draw no pictures.")
  private boolean noPlots;

  @Option(names = "--quiet", description = "Print only warnings and errors.")
  private boolean quiet;

  @Option(
      names = "--json",
      description =
          "Print the command's JSON file on standard output, or else the names of its files, and"
              + " nothing more.")
  private boolean json;

  private @Nullable Workers workers;

  Console console() {
    return new Console(
        json ? new PrintWriter(Writer.nullWriter()) : spec.commandLine().getOut(),
        spec.commandLine().getErr(),
        quiet);
  }

  /** The same each time, so that all the command's tasks together keep to {@code --threads}. */
  synchronized Workers workers() {
    if (workers == null) {
      workers = new Workers((int) within("--threads", threads, 1, Limits.THREADS));
    }
    return workers;
  }

  static long within(String option, long value, long least, long most) {
    if (value < least || value > most) {
      throw new InputException(
          option + " must be from " + least + " to " + most + ", not " + value);
    }
    return value;
  }

  boolean force() {
    return force;
  }

  /** Whether the user named the folder. */
  boolean named() {
    return out != null;
  }

  /** The settings of the unfinished job that --resume would carry on beside older results. */
  Optional<Map<String, String>> pending(Path usual) {
    return spec.commandLine().getParseResult().hasMatchedOption("--resume")
        ? Pending.settings(folder(usual), spec.name())
        : Optional.empty();
  }

  Path folder(Path usual) {
    return out == null ? usual : out;
  }

  /** Opens the folder, after checking the options that are left. */
  OutputFolder open(Path usual, Job job) {
    within("--threads", threads, 1, Limits.THREADS);
    return OutputFolder.open(folder(usual), job);
  }

  /** Draws the plots and stages their files, unless they are not wanted or there are no fonts. */
  List<Picture> draw(OutputFolder folder, List<Plot> plots) {
    return draw(folder, () -> plots);
  }

  /** The same for plots that take time even to list. */
  List<Picture> draw(OutputFolder folder, Supplier<List<Plot>> listed) {
    if (noPlots) {
      return List.of();
    } else if (!Plot.canDraw()) {
      console()
          .warn(
              "no plots were drawn, because Java finds no fonts; install fontconfig,"
                  + " libharfbuzz0b and fonts-dejavu-core, or your system's equivalents");
      return List.of();
    }
    List<Plot> plots = listed.get();
    return workers().map(plots.size(), p -> plots.get(p).write(folder));
  }

  /** Moves the staged files into place, and says where they are. */
  void finish(OutputFolder folder) {
    folder.commit();
    folder
        .outdated()
        .forEach(
            command ->
                console()
                    .note(
                        "The files of '"
                            + command
                            + "' were made from the earlier chains, and are removed."));
    console().note("Results are in " + folder.path());
    if (json) {
      spec.commandLine().getOut().print(jsonOf(folder));
    }
  }

  private static String jsonOf(OutputFolder folder) {
    Optional<Path> own =
        folder.files().stream()
            .filter(name -> name.matches("(summary|snr|calibration|compare)(\\.\\w+)?\\.json"))
            .map(folder.path()::resolve)
            .findFirst();
    try {
      ByteArrayOutputStream listing = new ByteArrayOutputStream();
      new Json()
          .put("folder", folder.path().toString())
          .put("files", folder.files())
          .writeTo(listing);
      return own.isPresent()
          ? Files.readString(own.get())
          : listing.toString(StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw OutputFolder.failure(folder.path(), e);
    }
  }

  /** How to read a run file, with this command's threads and progress bars. */
  RunFile.Request request(List<String> overrides, LongSupplier fallbackSeed, boolean campaign) {
    return new RunFile.Request(overrides, fallbackSeed, campaign, effort(), Main.catalogue(spec));
  }

  /** How to read the run.yaml of a folder, which has its seed. */
  RunFile.Request storedRun(boolean campaign) {
    return request(List.of(), () -> 0, campaign);
  }

  /** The threads and the progress bars of a long reading. */
  Effort effort() {
    return new Effort(
        workers(),
        (task, steps) ->
            new Effort.Meter() {
              private final ProgressMeter meter = new ProgressMeter(console(), steps);

              @Override
              public void show(long done) {
                meter.show(task, done);
              }

              @Override
              public void close() {
                meter.close();
              }
            });
  }
}
