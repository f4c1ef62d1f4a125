package org.relicmc.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.relicmc.io.chains.ChainFiles;
import org.relicmc.io.folder.Job;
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
          "One of our folders, a GetDist or Cobaya root, or files: text chains, Stan CSV or emcee"
              + " HDF5.")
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
          "Walkers in each text chain whose rows go step by step (default: 1, or as our folder"
              + " says).")
  private int walkers;

  ChainFiles read(Console console) {
    if (!(burnIn >= 0) || (burnIn >= 1 && burnIn != Math.rint(burnIn))) {
      throw new InputException(
          "--burn-in must be a share from 0 to below 1, or a whole number of steps");
    }
    ChainFiles chains =
        ChainFiles.read(
            paths, burnIn, (int) OutputOptions.within("--walkers", walkers, 0, Limits.WALKERS));
    chains.notes().forEach(console::note);
    return chains;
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
    settings.put(
        "chains",
        inputs.stream()
            .map(path -> path.toAbsolutePath().normalize().toString())
            .collect(Collectors.joining(", ")));
    return new Job(command, settings, principal, inputs, false, output.force());
  }
}
