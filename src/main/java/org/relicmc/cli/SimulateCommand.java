package org.relicmc.cli;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.relicmc.analysis.Experiment;
import org.relicmc.api.Session;
import org.relicmc.data.DataSet;
import org.relicmc.data.Observation;
import org.relicmc.data.SeriesDraw;
import org.relicmc.input.Effort;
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
    footer = {"", "Example:", "  relicmc simulate runs/lisa-segmented.yaml --seed 7 --out sky7"})
final class SimulateCommand implements Callable<Integer> {
  private static final String REDUCED = "reduced.yaml";
  private static final String DRAWN = "series.yaml";

  @Mixin private RunOptions options;

  @Option(
      names = "--series",
      description = "Draw a time series of the injection, and write a run file that reads it.")
  private boolean series;

  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    Session run = options.read(output);
    return series ? drawSeries(run) : writeTables(run);
  }

  private int writeTables(Session run) {
    Experiment experiment = run.experiment();
    List<DataSet> sets = experiment.dataSets();
    int[] made = run.computedDataSets();
    IntFunction<String> name = d -> experiment.numbered("data", d) + ".csv";
    try (OutputFolder folder =
        options.open("simulate", run, Map.of(), name.apply(made[0]), output)) {
      List<Observation> observations = run.observations();
      TextTable written = new TextTable("file", "rows", "columns");
      Map<Integer, Consumer<Map<Object, Object>>> changes = new HashMap<>();
      for (int d : made) {
        boolean reduced = sets.get(d).reduction().isPresent();
        Table table = reduced ? SeriesSettings.table(sets.get(d)) : observations.get(d).table();
        folder.writeTable(name.apply(d), table);
        written.add(name.apply(d), String.valueOf(table.rows()), String.join(",", table.names()));
        if (reduced) {
          changes.put(
              d,
              SeriesSettings.reduced(
                  sets.get(d), String.valueOf(folder.pathOf(name.apply(d)).getFileName())));
        }
      }
      output.console().print(written);
      if (!changes.isEmpty()) {
        writeRun(folder, REDUCED, run, changes, "the reduced data, and gives the same results");
        output.draw(
            folder,
            SeriesPlot.of(
                experiment,
                experiment.truth().orNoiseAlone(),
                experiment.injected() ? "the injection and the noise" : "the noise"));
      }
      output.finish(folder);
      return Main.DONE;
    }
  }

  private void writeRun(
      OutputFolder folder,
      String name,
      Session run,
      Map<Integer, Consumer<Map<Object, Object>>> changes,
      String reads) {
    folder.writeText(
        name, SettingsText.of(SeriesSettings.changing(run.settings().values(), changes)));
    output
        .console()
        .print(List.of("The run file " + folder.pathOf(name) + " reads " + reads + "."));
  }

  private int drawSeries(Session run) {
    Experiment experiment = run.experiment();
    SortedMap<Integer, Supplier<SeriesDraw>> draws = run.series();
    IntFunction<String> name = d -> experiment.numbered("series", d) + ".npy";
    try (OutputFolder folder =
        options.open(
            "simulate", run, Map.of("--series", "true"), name.apply(draws.firstKey()), output)) {
      TextTable written = new TextTable("file", "rows", "interval [s]", "columns");
      Map<Integer, Consumer<Map<Object, Object>>> changes = new HashMap<>();
      for (var made : draws.entrySet()) {
        int d = made.getKey();
        DataSet set = experiment.dataSets().get(d);
        SeriesDraw draw = made.getValue().get();
        try (Effort.Meter meter = output.effort().meters().apply("Drawing rows", draw.rows())) {
          folder.write(
              name.apply(d),
              out -> NumpySeries.write(draw.names(), draw.rows(), draw.pieces(), meter::show, out));
        }
        written.add(
            name.apply(d),
            String.valueOf(draw.rows()),
            Numbers.brief(draw.intervalSeconds()),
            String.join(",", draw.names()));
        changes.put(
            d,
            SeriesSettings.drawn(set, String.valueOf(folder.pathOf(name.apply(d)).getFileName())));
      }
      output.console().print(written);
      writeRun(folder, DRAWN, run, changes, "the series");
      output.finish(folder);
      return Main.DONE;
    }
  }
}
