package org.relicmc.cli;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.relicmc.analysis.Experiment;
import org.relicmc.api.Session;
import org.relicmc.data.DataSet;
import org.relicmc.data.Observation;
import org.relicmc.data.SeriesDraw;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.runfile.SettingsText;
import org.relicmc.io.series.NumpySeries;
import org.relicmc.io.series.SeriesSettings;
import org.relicmc.numerics.Table;
import org.relicmc.report.plot.SeriesPlot;
import org.relicmc.report.text.TextTable;
import org.relicmc.support.Numbers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes a run's data: simulated, reduced from a time series, or drawn as one. */
@Command(
    description =
        "Write the run's data as files that 'source' can name: simulated, noise-free, or reduced"
            + " from a time series.",
    footer = "  relicmc simulate runs/lisa-segmented.yaml --seed 7 --out sky7")
final class SimulateCommand extends RunFileCommand {

  @Option(
      names = "--series",
      description = "Draw a time series of the injection, and write a run file that reads it.")
  private boolean series;

  @Mixin private OutputOptions output;

  /** What makes the settings of a data set, by its index, read the file that was written for it. */
  private final Map<Integer, Consumer<Map<Object, Object>>> changes = new HashMap<>();

  @Override
  public Integer call() {
    Session run = read(output);
    return series ? drawSeries(run) : writeTables(run);
  }

  private int writeTables(Session run) {
    Experiment experiment = run.experiment();
    List<DataSet> sets = experiment.dataSets();
    int[] made = run.studies().computedDataSets();
    IntFunction<String> name = d -> experiment.numbered("data", d) + ".csv";
    try (OutputFolder folder = open(run, Map.of(), name.apply(made[0]), output)) {
      List<Observation> observations = run.observations();
      TextTable written = new TextTable("file", "rows", "columns");
      for (int d : made) {
        boolean reduced = sets.get(d).reduction().isPresent();
        Table table = reduced ? SeriesSettings.table(sets.get(d)) : observations.get(d).table();
        folder.writeTable(name.apply(d), table);
        written.add(name.apply(d), String.valueOf(table.rows()), String.join(",", table.names()));
        if (reduced) {
          changes.put(d, SeriesSettings.reduced(sets.get(d), stored(folder, name.apply(d))));
        }
      }
      output.console().print(written);
      if (!changes.isEmpty()) {
        writeRun(folder, "reduced.yaml", run, "the reduced data, and gives the same results");
        String model = experiment.injected() ? "the injection and the noise" : "the noise";
        output.draw(
            folder, () -> SeriesPlot.of(experiment, experiment.truth().orNoiseAlone(), model));
      }
      return output.finish(folder);
    }
  }

  /** The name that a file has in the folder, where another command may have taken its usual one. */
  private static String stored(OutputFolder folder, String name) {
    return String.valueOf(folder.pathOf(name).getFileName());
  }

  private void writeRun(OutputFolder folder, String name, Session run, String reads) {
    folder.writeText(
        name, SettingsText.of(SeriesSettings.changing(run.settings().values(), changes)));
    output.console().print("The run file " + folder.pathOf(name) + " reads " + reads + ".");
  }

  private int drawSeries(Session run) {
    Experiment experiment = run.experiment();
    SortedMap<Integer, Supplier<SeriesDraw>> draws = run.studies().series();
    String first = experiment.numbered("series", draws.firstKey()) + ".npy";
    try (OutputFolder folder = open(run, Map.of("--series", "true"), first, output)) {
      TextTable written = new TextTable("file", "rows", "interval [s]", "columns");
      for (var made : draws.entrySet()) {
        int d = made.getKey();
        String name = experiment.numbered("series", d) + ".npy";
        SeriesDraw draw = made.getValue().get();
        try (var meter = new ProgressMeter(output.console(), "Drawing rows", draw.rows())) {
          folder.write(
              name,
              out -> NumpySeries.write(draw.names(), draw.rows(), draw.pieces(), meter::show, out));
        }
        String interval = Numbers.brief(draw.intervalSeconds());
        written.add(name, String.valueOf(draw.rows()), interval, String.join(",", draw.names()));
        changes.put(d, SeriesSettings.drawn(experiment.dataSets().get(d), stored(folder, name)));
      }
      output.console().print(written);
      writeRun(folder, "series.yaml", run, "the series");
      return output.finish(folder);
    }
  }
}
