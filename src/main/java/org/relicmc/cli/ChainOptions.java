package org.relicmc.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relicmc.io.chains.ChainFiles;
import org.relicmc.io.chains.ChainRequest;
import org.relicmc.io.chains.GetDistFormat;
import org.relicmc.io.folder.Job;
import org.relicmc.io.folder.Manifest;
import org.relicmc.report.text.ChainText;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The chains to read. */
final class ChainOptions {
  @Parameters(
      arity = "1..*",
      paramLabel = "CHAINS",
      description =
          "Files, a root or a folder: ours, or of GetDist, Cobaya, CosmoSIS, MontePython,"
              + " PTMCMCSampler, Stan, emcee, bilby, ArviZ or a nested sampler; or any table.")
  private List<Path> paths;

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

  /** Reads the chains, and says what was read. */
  ChainFiles read(Console console) {
    ChainFiles chains = read(paths);
    ChainText.reading(chains).forEach(console::note);
    return chains;
  }

  List<Path> paths() {
    return paths;
  }

  /** Reads some of them, with any warnings. Of a run's own chains there is nothing more to say. */
  ChainFiles readForFigure(List<Path> some, Console console) {
    ChainFiles chains = read(some);
    if (!chains.format().equals(GetDistFormat.OURS)) {
      ChainText.reading(chains).forEach(console::note);
    }
    console.warn(
        Stream.concat(chains.findings().warnings().stream(), chains.findings().faults().stream())
            .toList());
    return chains;
  }

  private ChainFiles read(List<Path> some) {
    if (!(burnIn >= 0) || (burnIn >= 1 && burnIn != Math.rint(burnIn))) {
      throw new InputException(
          "--burn-in must be a share from 0 to below 1, or a whole number of steps");
    }
    return ChainFiles.read(
        some,
        new ChainRequest(
            burnIn,
            (int) OutputOptions.within("--walkers", walkers, 0, Limits.WALKERS),
            columns.stream().map(String::strip).toList(),
            group));
  }

  /**
   * Where results go without --out. They are never put beside another run.
   *
   * @param besideRun whether those of one of our runs go into its own folder
   */
  static Path usualFolder(ChainFiles chains, boolean besideRun, OutputOptions output) {
    Path own = Objects.requireNonNullElse(chains.files().get(0).getParent(), Path.of("."));
    Path usual = Path.of("out", chains.name());
    if (output.named()) {
      return usual;
    } else if (besideRun && holdsRun(own)) {
      return own;
    } else if (holdsRun(usual)
        && !usual.toAbsolutePath().normalize().equals(own.toAbsolutePath().normalize())) {
      throw InputException.at(
          usual, 0, "it holds a run that these chains are not from; choose a folder with --out");
    }
    return usual;
  }

  private static boolean holdsRun(Path folder) {
    return Files.exists(folder.resolve("chain.paramnames"))
        && Manifest.read(folder).commands().containsKey("run");
  }

  /** The job of a command on these chains, with its own options. */
  Job job(
      String command,
      List<Path> inputs,
      Map<String, String> options,
      List<String> principal,
      OutputOptions output) {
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
    settings.put(
        Job.CHAINS,
        inputs.stream()
            .map(path -> path.toAbsolutePath().normalize().toString())
            .collect(Collectors.joining(", ")));
    return new Job(command, settings, principal, inputs, false, output.force());
  }
}
