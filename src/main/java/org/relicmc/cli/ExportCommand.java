package org.relicmc.cli;

import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.io.chains.ChainFiles;
import org.relicmc.io.chains.ChainJudgement;
import org.relicmc.io.chains.EmceeFormat;
import org.relicmc.io.chains.StanFormat;
import org.relicmc.io.folder.Job;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.report.text.ChainText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes chains in other programs' formats. */
@Command(
    description = "Write chains as emcee HDF5 and as Stan CSV, for emcee, corner.py, ArviZ and R.",
    footer = "  relicmc export out/lisa-segmented --format emcee")
final class ExportCommand extends ChainCommand {
  /** The formats on offer. */
  enum Layout {
    EMCEE,
    STAN
  }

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
    Console console = output.console();
    ChainFiles chains = read(console);
    SampleSet all = chains.samples();
    SampleSet samples = all.ofOneLength();
    ChainJudgement judgement = ChainJudgement.of(chains);
    console.warn(
        ChainText.warnings(
            judgement, judgement.summary(Summary.ENOUGH_ESS, output.workers()).shortfalls()));
    if (all.weights().values() != null) {
      console.warn(
          "these formats have no weights, so each row is repeated in proportion to its weight");
    }
    if (samples.chains() < all.chains() || samples.steps() < all.steps()) {
      console.warn(
          "these formats need chains of one length, so they hold the last %s steps of %s of the %s chains"
              .formatted(samples.steps(), samples.chains(), all.chains()));
    }
    Job job = job(chains.inputs(), Map.of(), output, "chain.h5", "stan_1.csv");
    try (OutputFolder folder = output.open(usualFolder(chains, true, output), job)) {
      if (wanted.contains(Layout.EMCEE)) {
        EmceeFormat.write(
            samples, chains.logPosterior(), chains.logLikelihood(), folder, "chain.h5");
      }
      if (wanted.contains(Layout.STAN)) {
        StanFormat.write(samples, chains.logPosterior(), chains.logLikelihood(), folder, "stan");
      }
      return output.finish(folder);
    }
  }
}
