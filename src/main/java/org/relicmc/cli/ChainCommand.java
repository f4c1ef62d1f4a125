package org.relicmc.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.finished.FinishedRun;
import org.relicmc.io.chains.ChainFiles;
import org.relicmc.io.chains.ChainJudgement;
import org.relicmc.io.chains.ChainRequest;
import org.relicmc.io.chains.GetDistFormat;
import org.relicmc.io.chains.Role;
import org.relicmc.io.folder.Job;
import org.relicmc.io.folder.Manifest;
import org.relicmc.io.results.FinishedRuns;
import org.relicmc.report.text.ChainText;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;
import org.relicmc.support.Suggestions;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command on chains, with the options that say how to read them. */
abstract class ChainCommand implements Callable<Integer> {
  @Parameters(
      arity = "1..*",
      paramLabel = "CHAINS",
      description =
          "Files, a root or a folder: ours, or of GetDist, Cobaya, CosmoSIS, MontePython,"
              + " PTMCMCSampler, PTArcade, Stan, emcee, Eryn, bilby, anesthetic, ArviZ or a nested"
              + " sampler; or any table.")
  List<Path> paths;

  @Option(
      names = "--burn-in",
      paramLabel = "X",
      description =
          "Drop the start of each chain: a share if below 1, else a number of steps (default: 0).")
  private double burnIn;

  @Option(
      names = "--walkers",
      paramLabel = "N",
      description =
          "Walkers in each text chain whose rows go step by step (default: as the files say, or"
              + " else 1).")
  private int walkers;

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "NAME",
      description =
          "A name for each column, as in a,b,weight,-. '-' skips one, and a final * marks it as"
              + " derived.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--group",
      paramLabel = "NAME",
      description = "The group of an HDF5 file (default: its only one, or mcmc).")
  private String group = "";

  @Option(
      names = "--model",
      paramLabel = "N",
      description =
          "Keep one model of a product-space chain, by its index, such as nmodel (default: all).")
  private @Nullable Integer model;

  /** Reads the chains, and says what was read. */
  ChainFiles read(Console console) {
    ChainFiles chains = read(List.of(paths)).get(0);
    ChainText.reading(chains).forEach(console::note);
    return chains;
  }

  /** Reads each list of paths as one run. The reading of our chains is not described. */
  List<ChainFiles> readForFigure(List<List<Path>> runs, Console console) {
    List<ChainFiles> all = read(runs);
    all.stream()
        .filter(chains -> !chains.format().equals(GetDistFormat.OURS))
        .forEach(chains -> ChainText.reading(chains).forEach(console::note));
    return all;
  }

  /**
   * The finished run of some chains, with every warning about them.
   *
   * @param prefix what each warning of their judgement starts with
   */
  static FinishedRun finished(
      ChainFiles chains, OutputOptions output, String prefix, Consumer<String> warnings) {
    ChainJudgement judgement = ChainJudgement.of(chains);
    FinishedRun run =
        FinishedRuns.of(chains, judgement.faults(), output.storedRun(false), warnings);
    ChainText.warnings(judgement, run.converged() ? List.of() : run.summary().shortfalls())
        .forEach(warning -> warnings.accept(prefix + warning));
    return run;
  }

  /** Refuses a name, given with an option, that is none of the chains' columns. */
  static void requireKnown(String option, Collection<String> names, Collection<String> known) {
    for (String name : names) {
      if (!known.contains(name)) {
        String offer = Suggestions.offer(name, known);
        throw new InputException(option + ": the chains have no '" + name + "'" + offer);
      }
    }
  }

  private List<ChainFiles> read(List<List<Path>> runs) {
    if (!(burnIn >= 0) || (burnIn >= 1 && burnIn != Math.rint(burnIn))) {
      throw new InputException(
          "--burn-in must be a share from 0 to below 1, or a whole number of steps");
    }
    int count = OutputOptions.within("--walkers", walkers, 0, Limits.WALKERS);
    List<String> names = columns.stream().map(String::strip).toList();
    OptionalInt index = model == null ? OptionalInt.empty() : OptionalInt.of(model);
    ChainRequest request = new ChainRequest(burnIn, count, names, group, index);
    List<ChainFiles> all = runs.stream().map(run -> ChainFiles.read(run, request)).toList();
    if (model != null && all.stream().noneMatch(chains -> chains.roles().containsKey(Role.MODEL))) {
      throw new InputException(
          "--model needs a column that numbers the models, and the chains have none; --columns can"
              + " name one nmodel");
    }
    return all;
  }

  /** The default folder: with {@code besideRun} that of our run's chains, but never another's. */
  static Path usualFolder(ChainFiles chains, boolean besideRun, OutputOptions output) {
    Path source = Objects.requireNonNullElse(chains.files().get(0).getParent(), Path.of("."));
    Path usual = Path.of("out", chains.name());
    if (output.named()) {
      return usual;
    } else if (besideRun && holdsRun(source)) {
      return source;
    } else if (holdsRun(usual)
        && !usual.toAbsolutePath().normalize().equals(source.toAbsolutePath().normalize())) {
      throw InputException.in(
          usual, "it holds a run that these chains are not from; choose a folder with --out");
    }
    return usual;
  }

  private static boolean holdsRun(Path folder) {
    return Files.exists(folder.resolve("chain.paramnames"))
        && Manifest.read(folder).commands().containsKey("run");
  }

  /** The job of a command on these chains, with its options. */
  Job job(
      List<Path> inputs, Map<String, String> options, OutputOptions output, String... principal) {
    Map<String, String> settings = new TreeMap<>(options);
    settings.put("--burn-in", Numbers.exact(burnIn));
    settings.put("--walkers", String.valueOf(walkers));
    // Absent unless given, so that folders which were stored without them still match.
    if (!columns.isEmpty()) {
      settings.put("--columns", String.join(",", columns));
    }
    if (!group.isEmpty()) {
      settings.put("--group", group);
    }
    if (model != null) {
      settings.put("--model", model.toString());
    }
    Stream<String> absolute = inputs.stream().map(path -> "" + path.toAbsolutePath().normalize());
    settings.put(Job.CHAINS, absolute.collect(Collectors.joining(", ")));
    return new Job(output.command(), settings, List.of(principal), inputs, false, output.force());
  }
}
