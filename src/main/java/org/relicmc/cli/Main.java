package org.relicmc.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.relicmc.formula.Expression;
import org.relicmc.io.folder.Provenance;
import org.relicmc.io.runfile.Catalogue;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.Format;
import org.relicmc.support.InputException;
import org.relicmc.support.RunFailure;
import org.relicmc.support.Stopped;
import org.relicmc.support.Suggestions;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The program's entry point. */
@Command(
    name = "relicmc",
    description = "Bayesian inference for the relic gravitational-wave background.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    usageHelpWidth = 100,
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = "  relicmc init && relicmc run relic.yaml")
public final class Main {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;
  static final int NOT_CONVERGED = 3;

  private static final List<Map.Entry<String, Supplier<Object>>> COMMANDS =
      List.of(
          Map.entry("run", RunCommand::new),
          Map.entry("fisher", FisherCommand::new),
          Map.entry("profile", ProfileCommand::new),
          Map.entry("simulate", SimulateCommand::new),
          Map.entry("calibrate", CalibrateCommand::new),
          Map.entry("scan", ScanCommand::new),
          Map.entry("merge", MergeCommand::new),
          Map.entry("summarize", SummarizeCommand::new),
          Map.entry("plot", PlotCommand::new),
          Map.entry("compare", CompareCommand::new),
          Map.entry("export", ExportCommand::new),
          Map.entry("snr", SnrCommand::new),
          Map.entry("sensitivity", SensitivityCommand::new),
          Map.entry("spectrum", SpectrumCommand::new),
          Map.entry("validate", ValidateCommand::new),
          Map.entry("init", InitCommand::new),
          Map.entry("completion", Completion::new),
          Map.entry("help", CommandLine.HelpCommand::new));

  private final Caller caller;

  private Main(Caller caller) {
    this.caller = caller;
  }

  /** The program on whose behalf a command runs. */
  static Caller caller(CommandSpec command) {
    return ((Main) command.root().userObject()).caller;
  }

  /** Runs one command, and exits with its code. */
  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    System.exit(execute(writer(FileDescriptor.out), writer(FileDescriptor.err), arguments));
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(
        new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8), true);
  }

  static int execute(PrintWriter out, PrintWriter err, String... arguments) {
    return execute(Catalogue.BUILT_IN, out, err, arguments);
  }

  static int execute(Catalogue catalogue, PrintWriter out, PrintWriter err, String... arguments) {
    return execute(Caller.shell(catalogue), out, err, arguments);
  }

  /** Runs one command for another program, and returns its exit code. */
  public static int execute(Caller caller, PrintWriter out, PrintWriter err, String... arguments) {
    try {
      int code =
          commandLine(arguments.length == 0 ? "" : arguments[0], caller)
              .setOut(out)
              .setErr(err)
              .setParameterExceptionHandler((e, unused) -> misused(e))
              .setExecutionExceptionHandler((e, line, unused) -> failed(e, err))
              .execute(arguments);
      // A PrintWriter throws nothing when it cannot write.
      if (out.checkError()) {
        err.println("error: cannot write to standard output, which is full or closed");
        return FAILED;
      }
      return code;
    } catch (OutOfMemoryError e) {
      return failed(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** The parser. Reading annotations takes time, so only those of a named command are read. */
  static CommandLine commandLine(String first, Caller caller) {
    boolean listsAll = first.equals("help") || first.equals("completion");
    var named = COMMANDS.stream().filter(command -> command.getKey().equals(first)).toList();
    CommandLine line = new CommandLine(new Main(caller));
    for (var command : listsAll || named.isEmpty() ? COMMANDS : named) {
      line.addSubcommand(command.getKey(), command.getValue().get());
    }
    return line.registerConverter(Double.class, Main::number)
        .registerConverter(double.class, Main::number)
        .registerConverter(Path.class, caller.directory()::resolve)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true);
  }

  private static Double number(String text) {
    double value = Expression.number(text);
    if (Double.isNaN(value)) {
      throw new CommandLine.TypeConversionException("'" + text + "' is not a number");
    }
    return value;
  }

  private static int misused(CommandLine.ParameterException e) {
    CommandLine line = e.getCommandLine();
    line.getErr().println("error: " + TextFile.printable(String.valueOf(e.getMessage())));
    if (e instanceof CommandLine.UnmatchedArgumentException unmatched) {
      Set<String> known = new TreeSet<>(line.getCommandSpec().optionsMap().keySet());
      known.addAll(line.getSubcommands().keySet());
      unmatched.getUnmatched().stream()
          .findFirst()
          .flatMap(typed -> Suggestions.nearest(typed, known))
          .ifPresent(name -> line.getErr().println("Did you mean '" + name + "'?"));
    }
    line.getErr().println("See '" + line.getCommandSpec().qualifiedName() + " --help'.");
    return BAD_INPUT;
  }

  /** Says why some work failed, and returns the exit code for that. */
  public static int failed(Throwable e, PrintWriter err) {
    if (e instanceof Stopped) {
      return FAILED;
    } else if (e instanceof OutOfMemoryError) {
      err.println(
          "error: out of memory; give Java more, as in RELICMC_OPTS=-Xmx8g, or ask for less");
      return FAILED;
    } else if (e instanceof InputException || e instanceof RunFailure) {
      err.println("error: " + TextFile.printable(String.valueOf(e.getMessage())));
      return e instanceof InputException ? BAD_INPUT : FAILED;
    }
    err.println(
        "error: this is a fault in relicmc; please report it with the run file and what follows");
    e.printStackTrace(err);
    return FAILED;
  }

  /** The text of {@code --version}. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"relicmc " + Provenance.version() + " (format " + Format.VERSION + ")"};
    }
  }

  /** Prints a completion script. */
  @Command(
      description = "Print a completion script for bash or zsh.",
      footer = "  source <(relicmc completion)")
  static final class Completion implements Runnable {
    @Spec private CommandSpec spec;

    @Override
    public void run() {
      spec.commandLine().getOut().println(AutoComplete.bash("relicmc", spec.root().commandLine()));
    }
  }
}
