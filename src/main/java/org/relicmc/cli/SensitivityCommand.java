package org.relicmc.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.relicmc.analysis.detection.Sensitivity;
import org.relicmc.api.Session;
import org.relicmc.data.DataSet;
import org.relicmc.data.Surrogate;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.text.Json;
import org.relicmc.numerics.Table;
import org.relicmc.report.plot.Plot;
import org.relicmc.report.plot.SensitivityPlots;
import org.relicmc.report.text.SensitivityTable;
import org.relicmc.support.Limits;
import org.relicmc.support.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Response, noise and sensitivity curves. */
@Command(
    description =
        "Compute response, noise, overlap and sensitivity curves, with the run's signal over them.",
    footer = {
      "",
      "Example:",
      "  relicmc sensitivity runs/lisa-segmented.yaml --set data.detector.arm_length=2.6e11"
    })
final class SensitivityCommand implements Callable<Integer> {
  @Mixin private RunOptions options;

  @Option(
      names = "--points",
      paramLabel = "N",
      description =
          "Frequencies across the band, spaced evenly in their logarithm (default: 2001).")
  private int points = 2001;

  @Option(
      names = "--all",
      description =
          "Also show the detector's channels and pairings that the run does not use. The file"
              + " always has them.")
  private boolean all;

  @Mixin private ThresholdOptions rates;
  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    OutputOptions.within("--points", points, 2, Limits.GRID_POINTS);
    double threshold = rates.threshold();
    Session run = options.read(output);
    SortedMap<Integer, Supplier<Sensitivity>> drawn = run.sensitivities(points, threshold);
    List<DataSet> sets = run.experiment().dataSets();
    IntStream.range(0, sets.size())
        .filter(d -> !drawn.containsKey(d))
        .mapToObj(
            d ->
                sets.get(d)
                    .measurement()
                    .surrogate()
                    .map(Surrogate::name)
                    .orElse("data set " + (d + 1)))
        .distinct()
        .forEach(
            name ->
                output
                    .console()
                    .note(
                        Words.capitalised(name)
                            + " has no model of the noise, so it gets no curves."));
    String first = run.experiment().numbered("sensitivity", drawn.firstKey()) + ".csv";
    try (OutputFolder folder =
        options.open(
            "sensitivity", run, rates.with("--points", String.valueOf(points)), first, output)) {
      List<Plot> plots = new ArrayList<>();
      for (var set : drawn.entrySet()) {
        int d = set.getKey();
        String stem = run.experiment().numbered("sensitivity", d);
        Sensitivity curves = set.getValue().get();
        if (d == drawn.firstKey()
            && curves.backgroundLevel().isEmpty()
            && !run.experiment().truth().signal().foregrounds().parts().isEmpty()) {
          output
              .console()
              .warn(
                  "these curves leave the foregrounds out, since a parameter of theirs has neither"
                      + " an injection nor a prior");
        }
        Table table = SensitivityTable.of(curves);
        folder.writeTable(stem + ".csv", table);
        folder.write(stem + ".columns.json", out -> Json.write(table.meanings(), out));
        Sensitivity shown = all ? curves : curves.configured();
        plots.add(SensitivityPlots.of(stem, shown));
        output.console().print(SensitivityTable.best(SensitivityTable.of(shown)));
      }
      output.draw(folder, plots);
      output.finish(folder);
      return Main.DONE;
    }
  }
}
