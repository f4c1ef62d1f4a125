package org.relicmc.cli;

import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.relicmc.data.DataSet;
import org.relicmc.data.Observation;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.numerics.Table;
import org.relicmc.report.text.TextTable;
import org.relicmc.support.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Writes a run's simulated data. */
@Command(
    description = "Write the run's simulated or noise-free data, as files that 'source' can name.",
    footer = {"", "Example:", "  relicmc simulate runs/lisa-segmented.yaml --seed 7 --out sky7"})
final class SimulateCommand implements Callable<Integer> {
  @Mixin private RunOptions options;
  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    RunFile run = options.read(output);
    List<DataSet> sets = run.experiment().dataSets();
    int[] made =
        IntStream.range(0, sets.size()).filter(d -> sets.get(d).stored() == null).toArray();
    if (made.length == 0) {
      run.requireFisher("model of the noise to simulate");
      throw InputException.at(
          run.path(),
          0,
          "its data come from a file, so there is nothing to simulate; set 'source: simulated'");
    }
    run.requireData();
    IntFunction<String> name = d -> RunOptions.numbered("data", d, sets.size()) + ".csv";
    try (OutputFolder folder =
        options.open("simulate", run, Map.of(), name.apply(made[0]), output)) {
      List<Observation> observations = run.experiment().observe();
      TextTable written = new TextTable("file", "rows", "columns");
      for (int d : made) {
        Table table = observations.get(d).table();
        folder.writeTable(name.apply(d), table);
        written.add(name.apply(d), String.valueOf(table.rows()), String.join(",", table.names()));
      }
      output.console().print(written);
      output.finish(folder);
      return Main.DONE;
    }
  }
}
