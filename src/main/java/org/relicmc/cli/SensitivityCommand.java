package org.relicmc.cli;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Supplier;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.detection.Sensitivity;
import org.relicmc.api.Session;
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
    footer = "  relicmc sensitivity runs/lisa-segmented.yaml --set data.detector.arm_length=2.6e11")
final class SensitivityCommand extends RunFileCommand {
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
    Session run = read(output);
    SortedMap<Integer, Supplier<Sensitivity>> drawn =
        run.studies().sensitivities(points, threshold);
    Experiment experiment = run.experiment();
    Console console = output.console();
    Set<String> missing = new LinkedHashSet<>();
    for (int d : experiment.where(set -> set.measurement().snr().isEmpty())) {
      var surrogate = experiment.dataSets().get(d).measurement().surrogate();
      missing.add(Words.capitalised(surrogate.map(Surrogate::name).orElse("data set " + (d + 1))));
    }
    missing.forEach(
        name -> console.note(name + " has no model of the noise, so it gets no curves."));
    String first = experiment.numbered("sensitivity", drawn.firstKey()) + ".csv";
    Map<String, String> flags = rates.with("--points", String.valueOf(points));
    try (OutputFolder folder = open(run, flags, first, output)) {
      List<Plot> plots = new ArrayList<>();
      for (var set : drawn.entrySet()) {
        int d = set.getKey();
        String stem = experiment.numbered("sensitivity", d);
        Sensitivity curves = set.getValue().get();
        boolean foregrounds = !experiment.truth().signal().foregrounds().parts().isEmpty();
        if (foregrounds && d == drawn.firstKey() && curves.backgroundLevel().isEmpty()) {
          console.warn(
              "these curves leave the foregrounds out, since a parameter of theirs has neither"
                  + " an injection nor a prior");
        }
        Table table = SensitivityTable.of(curves);
        folder.writeTable(stem + ".csv", table);
        folder.write(stem + ".columns.json", out -> Json.write(table.meanings(), out));
        Sensitivity shown = all ? curves : curves.configured();
        plots.add(SensitivityPlots.of(stem, shown));
        console.print(SensitivityTable.best(SensitivityTable.of(shown)));
      }
      output.draw(folder, () -> plots);
      return output.finish(folder);
    }
  }
}
