package org.relicmc.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.analysis.detection.SnrGrid;
import org.relicmc.analysis.detection.SnrResult;
import org.relicmc.api.Session;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.results.SnrJson;
import org.relicmc.report.plot.ForecastMaps;
import org.relicmc.report.plot.Plot;
import org.relicmc.report.plot.SnrPlots;
import org.relicmc.report.text.SnrTable;
import org.relicmc.report.text.ToleranceText;
import org.relicmc.report.text.Warnings;
import org.relicmc.support.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The SNR, and the value of a parameter at the detection threshold. */
@Command(
    description =
        "Compute the injection's SNR and time to detection, or a detection limit. Needs no prior.",
    footer = "  relicmc snr runs/lisa-segmented.yaml --solve alpha_t")
final class SnrCommand extends RunFileCommand {
  private static final int MOST_PRINTED = 200;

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
  @Mixin private WidthOption width;
  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    double threshold = rates.threshold();
    double points = width.points(Plot.COLUMN);
    Session run = read(output);
    Experiment experiment = run.experiment();
    String gridText = GridText.joined(grids.stream());
    ParameterGrid grid = grids.isEmpty() ? null : GridText.parse(run, gridText);
    if (solve != null) {
      run.experiment().requireOfTruth(solve);
    }
    if (solve != null && grid != null && grid.names().contains(solve)) {
      throw new InputException(
          "--solve and --grid need different parameters, and both name " + solve);
    }
    Supplier<SnrResult> detection =
        run.studies().detection(threshold, solve, grid, output.effort());
    Map<String, String> flags = new HashMap<>(rates.with("--solve", Objects.toString(solve, "")));
    if (grid != null) {
      flags.put("--grid", gridText);
    }
    Console console = output.console();
    try (OutputFolder folder = open(run, flags, "snr.json", output)) {
      SnrResult result = detection.get();
      List<String> warnings = new ArrayList<>(Warnings.ofMissingResults(experiment));
      warnings.addAll(run.warningsAt(result.otherTruths()));
      folder.write("snr.json", SnrJson.of(result, warnings(run, warnings))::writeTo);
      console.warn(warnings);
      console.print(SnrTable.of(result));
      Optional.ofNullable(result.background())
          .flatMap(ToleranceText::sentence)
          .ifPresent(console::print);
      SnrTable.pairs(result).forEach(console::print);
      console.print(SnrTable.negativeFractions(result));
      List<Plot> plots = new ArrayList<>();
      result.growth().ifPresent(growth -> folder.writeTable("snr.csv", growth));
      result.growth().ifPresent(growth -> plots.add(SnrPlots.growth(growth, threshold)));
      SnrGrid along = result.grid();
      if (along != null) {
        String subject =
            SnrTable.subject(experiment.truth().signal(), along.points().get(0).ranges());
        folder.writeTable("snr_grid.csv", along.table());
        plots.add(SnrPlots.grid(along, threshold, subject));
        ForecastMaps.detection(along, threshold, subject)
            .ifPresent(map -> plots.add(map.printed(points)));
        if (along.points().size() > MOST_PRINTED) {
          console.print(
              "The " + along.points().size() + " points of the grid are in snr_grid.csv.");
        } else {
          console.print("Along the grid, for " + subject + ":");
          console.print(SnrTable.of(along));
        }
      }
      output.draw(folder, () -> plots);
      return output.finish(folder);
    }
  }
}
