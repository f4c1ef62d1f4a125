package org.relicmc.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.analysis.detection.SnrGrid;
import org.relicmc.analysis.detection.SnrResult;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.results.SnrJson;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.numerics.Table;
import org.relicmc.report.plot.Plot;
import org.relicmc.report.plot.SnrPlots;
import org.relicmc.report.text.SnrTable;
import org.relicmc.support.InputException;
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
          "Find every range of this parameter that is detectable, with the others as injected.")
  private @Nullable String solve;

  @Option(
      names = "--grid",
      arity = "1",
      paramLabel = GridText.FORM,
      description =
          "Repeat the SNR, or with --solve the limit, at these values of a parameter. Give it once"
              + " or twice.")
  private List<String> grids = new ArrayList<>();

  @Mixin private ThresholdOptions rates;
  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    double threshold = rates.threshold();
    RunFile run = options.read(output);
    run.requireFisher("SNR");
    Experiment experiment = run.experiment();
    String gridText = GridText.joined(grids.stream());
    ParameterGrid grid = grids.isEmpty() ? null : GridText.parse(experiment.model(), gridText);
    List<String> supplied = new ArrayList<>(grid == null ? List.of() : grid.names());
    if (solve != null && supplied.contains(solve)) {
      throw new InputException(
          "--solve and --grid need different parameters, and both name " + solve);
    }
    Stream.ofNullable(solve).forEach(supplied::add);
    supplied.forEach(experiment.model()::indexOf);
    run.requireInjection(supplied);
    Map<String, String> own = new HashMap<>(rates.with("--solve", Objects.toString(solve, "")));
    if (grid != null) {
      grid.requireSpectra(experiment);
      own.put("--grid", gridText);
    }
    try (OutputFolder folder = options.open("snr", run, own, "snr.json", output)) {
      SnrResult result = SnrResult.of(experiment, threshold, solve, grid, output.workers());
      folder.write("snr.json", SnrJson.of(result, run.warnings())::writeTo);
      output.console().print(SnrTable.of(result));
      SnrTable.pairs(result).forEach(output.console()::print);
      output.console().print(SnrTable.negativeShares(result));
      List<Plot> plots = new ArrayList<>();
      if (experiment.injected()) {
        Table growth = Detectability.growth(experiment);
        folder.writeTable("snr.csv", growth);
        plots.add(SnrPlots.growth(growth, threshold));
      }
      SnrGrid along = result.grid();
      if (along != null) {
        String subject = SnrTable.subject(experiment.signal(), along.points().get(0).ranges());
        folder.writeTable("snr_grid.csv", along.table());
        plots.add(SnrPlots.grid(along, threshold, subject));
        output.console().print(List.of("Along the grid, for " + subject + ":"));
        output.console().print(SnrTable.of(along));
      }
      output.draw(folder, plots);
      output.finish(folder);
      return Main.DONE;
    }
  }
}
