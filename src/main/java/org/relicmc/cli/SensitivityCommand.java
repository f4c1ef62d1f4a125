package org.relicmc.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.relicmc.analysis.DataSet;
import org.relicmc.analysis.Sensitivity;
import org.relicmc.config.RunFile;
import org.relicmc.output.folder.OutputFolder;
import org.relicmc.output.plot.Plot;
import org.relicmc.output.plot.SpectrumPlots;
import org.relicmc.output.text.Json;
import org.relicmc.output.text.TextTable;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;
import org.relicmc.support.Table;
import org.relicmc.support.Vectors;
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

  @Mixin private ThresholdOptions rates;
  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    OutputOptions.within("--points", points, 2, Limits.GRID_POINTS);
    double threshold = rates.threshold();
    RunFile run = options.read(output);
    List<DataSet> sets = run.experiment().dataSets();
    String first = RunOptions.numbered("sensitivity", 0, sets.size()) + ".csv";
    try (OutputFolder folder =
        options.open(
            "sensitivity", run, rates.with("--points", String.valueOf(points)), first, output)) {
      List<Plot> plots = new ArrayList<>();
      for (int d = 0; d < sets.size(); d++) {
        String stem = RunOptions.numbered("sensitivity", d, sets.size());
        Table table = Sensitivity.of(run.experiment(), sets.get(d), points, threshold);
        folder.writeTable(stem + ".csv", table);
        folder.write(stem + ".columns.json", out -> Json.write(table.meanings(), out));
        plots.add(SpectrumPlots.sensitivity(stem, table));
        output.console().print(best(table));
      }
      output.draw(folder, plots);
      output.finish(folder);
      return Main.DONE;
    }
  }

  private static TextTable best(Table curves) {
    TextTable table =
        new TextTable("curve", "least strain [1/√Hz]", "at [Hz]", "least Ω", "at [Hz]");
    for (String name : curves.names()) {
      if (name.endsWith(Sensitivity.STRAIN) && !name.startsWith("signal")) {
        String stem = name.substring(0, name.length() - Sensitivity.STRAIN.length());
        List<String> row = new ArrayList<>(List.of(stem));
        for (double[] curve :
            List.of(curves.column(name), curves.column(stem + Sensitivity.OMEGA))) {
          int least = Vectors.indexOfMax(Vectors.map(curve, value -> -value));
          row.addAll(
              List.of(
                  Numbers.significant(curve[least], 3),
                  Numbers.significant(curves.column("frequency")[least], 3)));
        }
        table.rows().add(row);
      }
    }
    return table;
  }
}
