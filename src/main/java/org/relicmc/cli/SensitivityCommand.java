package org.relicmc.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.relicmc.analysis.detection.Sensitivity;
import org.relicmc.data.DataSet;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.io.text.Json;
import org.relicmc.numerics.Table;
import org.relicmc.report.plot.Plot;
import org.relicmc.report.plot.SensitivityPlots;
import org.relicmc.report.text.SensitivityTable;
import org.relicmc.support.Limits;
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
    RunFile run = options.read(output);
    List<DataSet> sets = run.experiment().dataSets();
    int[] drawn =
        IntStream.range(0, sets.size())
            .filter(d -> sets.get(d).estimator().densities().isEmpty())
            .toArray();
    if (drawn.length == 0) {
      run.requireFisher("model of the noise");
    } else if (drawn.length < sets.size()) {
      output.console().note("A free spectrum has no model of the noise, so it gets no curves.");
    }
    String first = run.experiment().numbered("sensitivity", drawn[0]) + ".csv";
    try (OutputFolder folder =
        options.open(
            "sensitivity", run, rates.with("--points", String.valueOf(points)), first, output)) {
      List<Plot> plots = new ArrayList<>();
      for (int d : drawn) {
        String stem = run.experiment().numbered("sensitivity", d);
        Sensitivity curves = Sensitivity.of(run.experiment(), sets.get(d), points, threshold);
        if (d == drawn[0]
            && curves.backgroundLevel().isEmpty()
            && !run.experiment().signal().foregrounds().parts().isEmpty()) {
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
