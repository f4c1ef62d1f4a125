package org.relicmc.cli;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.analysis.detection.SnrResult;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.results.SnrJson;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.numerics.Table;
import org.relicmc.report.plot.SpectrumPlots;
import org.relicmc.report.text.SnrTable;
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
      SnrResult result = SnrResult.of(experiment, threshold, solve);
      folder.write("snr.json", SnrJson.of(result, run.warnings())::writeTo);
      if (experiment.injected()) {
        Table growth = Detectability.growth(experiment);
        folder.writeTable("snr.csv", growth);
        output.draw(folder, List.of(SpectrumPlots.snr(growth, threshold)));
      }
      output.console().print(SnrTable.of(result));
      output.finish(folder);
      return Main.DONE;
    }
  }
}
