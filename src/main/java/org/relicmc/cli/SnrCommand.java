package org.relicmc.cli;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Detectability;
import org.relicmc.analysis.Experiment;
import org.relicmc.config.RunFile;
import org.relicmc.output.SnrOutput;
import org.relicmc.output.folder.OutputFolder;
import org.relicmc.output.plot.SpectrumPlots;
import org.relicmc.support.Table;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The SNR, and the value of a parameter at the detection threshold. */
@Command(
    description =
        "Compute the injection's SNR and time to detection, or a detection limit. Needs no prior.",
    footer = {"", "Example:", "  relicmc snr runs/lisa-segmented.yaml --solve alpha_t"})
final class SnrCommand implements Callable<Integer> {
  @Mixin private RunOptions options;

  @Option(
      names = "--solve",
      paramLabel = "NAME",
      description =
          "Find the value of this parameter at the threshold, with the others as injected.")
  private @Nullable String solve;

  @Mixin private ThresholdOptions rates;
  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    double threshold = rates.threshold();
    RunFile run = options.read(output);
    Experiment experiment = run.experiment();
    List<String> solved = Stream.ofNullable(solve).toList();
    solved.forEach(experiment.model()::indexOf);
    run.requireInjection(solved);
    try (OutputFolder folder =
        options.open(
            "snr", run, rates.with("--solve", String.join("", solved)), "snr.json", output)) {
      SnrOutput result =
          new SnrOutput(
              experiment.injected() ? Detectability.of(experiment, threshold) : null,
              threshold,
              solve,
              solve == null ? null : Detectability.limit(experiment, solve, threshold),
              solve == null
                  ? null
                  : Detectability.singleDetectorLimit(experiment, solve).orElse(null));
      folder.write("snr.json", result.json(run.warnings())::writeTo);
      if (experiment.injected()) {
        Table growth = Detectability.growth(experiment);
        folder.writeTable("snr.csv", growth);
        output.draw(folder, List.of(SpectrumPlots.snr(growth, threshold)));
      }
      output.console().print(result.table());
      output.finish(folder);
      return Main.DONE;
    }
  }
}
