package org.relicmc.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.io.chains.ChainFiles;
import org.relicmc.io.chains.EmceeFormat;
import org.relicmc.io.chains.StanFormat;
import org.relicmc.io.folder.Job;
import org.relicmc.io.folder.OutputFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes chains in other programs' formats. */
@Command(
    description = "Write chains as emcee HDF5 and as Stan CSV, for emcee, corner.py, ArviZ and R.",
    footer = {"", "Example:", "  relicmc export out/lisa-segmented --format emcee"})
final class ExportCommand implements Callable<Integer> {
  /** The formats on offer. */
  enum Layout {
    EMCEE,
    STAN
  }

  @Mixin private ChainOptions source;

  @Option(
      names = "--format",
      split = ",",
      paramLabel = "FORMAT",
      description = "emcee (chain.h5), stan (stan_N.csv), or both, the default.")
  private Set<Layout> formats = new TreeSet<>();

  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    Set<Layout> wanted = formats.isEmpty() ? Set.of(Layout.values()) : formats;
    ChainFiles chains = source.read(output.console());
    SampleSet samples = chains.samples();
    if (samples.equalRows() != null) {
      Console console = output.console();
      console.warn(
          "these formats need chains of equal weights and lengths, so each was expanded and"
              + " cut to its last "
              + samples.steps()
              + " steps");
    }
    Job job =
        source.job("export", chains.inputs(), Map.of(), List.of("chain.h5", "stan_1.csv"), output);
    try (OutputFolder folder = output.open(Path.of("out", chains.name()), job)) {

      if (wanted.contains(Layout.EMCEE)) {
        EmceeFormat.write(samples, chains.logPosterior(), folder, "chain.h5");
      }
      if (wanted.contains(Layout.STAN)) {
        StanFormat.write(samples, chains.logPosterior(), folder, "stan");
      }
      output.finish(folder);
      return Main.DONE;
    }
  }
}
