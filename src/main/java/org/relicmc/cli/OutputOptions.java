package org.relicmc.cli;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.relicmc.input.Effort;
import org.relicmc.io.folder.Job;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.io.text.Json;
import org.relicmc.report.html.HtmlPage;
import org.relicmc.report.plot.Picture;
import org.relicmc.report.plot.Plot;
import org.relicmc.report.plot.Rendering;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Workers;
import picocli.CommandLine;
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

  private final Set<String> warned = ConcurrentHashMap.newKeySet();
  private @Nullable Workers workers;

  Console console() {
    CommandLine line = spec.commandLine();
    PrintWriter results = json || quiet ? new PrintWriter(Writer.nullWriter()) : line.getOut();
    // Only the launcher knows if standard error is a terminal.
    boolean terminal = !quiet && Boolean.getBoolean("relicmc.terminal");
    Optional<PrintWriter> progress = terminal ? Optional.of(line.getErr()) : caller().progress();
    return new Console(results, line.getErr(), progress, quiet, warned);
  }

  Caller caller() {
    return Main.caller(spec);
  }

  /** The name of the command that has these options. */
  String command() {
    return spec.name();
  }

  /** One pool for all the command's tasks, so that together they keep to {@code --threads}. */
  synchronized Workers workers() {
    if (workers == null) {
      workers = new Workers(within("--threads", threads, 1, Limits.THREADS));
    }
    return workers;
  }

  static int within(String option, long value, long least, long most) {
    if (value < least || value > most) {
      throw new InputException(
          "%s must be from %s to %s, not %s".formatted(option, least, most, value));
    }
    return Math.toIntExact(value);
  }

  boolean force() {
    return force;
  }

  /** Whether the user named the folder. */
  boolean named() {
    return out != null;
  }

  /** Whether the command was given --resume. */
  boolean resumes() {
    return spec.commandLine().getParseResult().matchedOptionValue("--resume", false);
  }

  Path folder(Path usual) {
    return out == null ? usual : out;
  }

  /** Opens the folder, after checking the options that are left. */
  OutputFolder open(Path usual, Job job) {
    within("--threads", threads, 1, Limits.THREADS);
    return OutputFolder.open(folder(usual), job).warningTo(console()::warn);
  }

  /** Gets ready for {@link #draw} on a second thread, if there is one. */
  void warmUp() {
    if (!noPlots && threads > 1) {
      Rendering.warmUp();
    }
  }

  /** Lists, draws and stages the plots, unless they are not wanted or Java cannot draw. */
  List<Picture> draw(OutputFolder folder, Supplier<List<Plot>> listed) {
    if (noPlots) {
      return List.of();
    } else if (!Rendering.available()) {
      console()
          .warn(
              "no plots were drawn, because this Java lacks the native libraries of java.desktop;"
                  + " install a full one");
      return List.of();
    }
    List<Plot> plots = listed.get();
    return workers().map(plots.size(), p -> plots.get(p).write(folder));
  }

  /** Stages the report, and then finishes with the exit code of success. */
  int finish(OutputFolder folder, HtmlPage report) {
    folder.write(HtmlPage.FILE, report::writeTo);
    return finish(folder);
  }

  /** Moves the staged files into place, says where they are, and gives the code of success. */
  int finish(OutputFolder folder) {
    folder.commit();
    Console console = console();
    for (String command : folder.outdated()) {
      console.note(
          "The files of '" + command + "' were made from the earlier chains, and are removed.");
    }
    console.note("Results are in " + folder.path());
    if (json) {
      spec.commandLine().getOut().print(jsonOf(folder));
    }
    return Main.DONE;
  }

  private static String jsonOf(OutputFolder folder) {
    try {
      for (String name : folder.files()) {
        if (name.matches("(summary|profile|snr|calibration|compare)(\\.\\w+)?\\.json")) {
          return Files.readString(folder.path().resolve(name));
        }
      }
      ByteArrayOutputStream listing = new ByteArrayOutputStream();
      new Json().put("folder", "" + folder.path()).put("files", folder.files()).writeTo(listing);
      return listing.toString(StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw OutputFolder.failure(folder.path(), e);
    }
  }

  /** This command's threads and progress bars. */
  Effort effort() {
    return new Effort(workers(), (task, all) -> new ProgressMeter(console(), task, all));
  }

  /** How to read a run file, with this command's threads and progress bars. */
  RunFile.Request request(List<String> overrides, LongSupplier fallbackSeed, boolean campaign) {

    return new RunFile.Request(
        overrides, fallbackSeed, campaign, effort(), caller().catalogue(), caller().directory());
  }

  /** How to read the run.yaml of a folder, which has its seed. */
  RunFile.Request storedRun(boolean campaign) {
    return request(List.of(), () -> 0, campaign);
  }
}
