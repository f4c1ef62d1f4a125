package org.relicmc.cli;

import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.relicmc.analysis.FisherResult;
import org.relicmc.analysis.Problem;
import org.relicmc.analysis.ResidualCheck;
import org.relicmc.config.RunFile;
import org.relicmc.output.GetDistFiles;
import org.relicmc.output.ResultTables;
import org.relicmc.output.SummaryJson;
import org.relicmc.output.folder.OutputFolder;
import org.relicmc.output.plot.RunPlots;
import org.relicmc.support.Numbers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Newton–Raphson and the Fisher matrix alone. */
@Command(
    description =
        "Find the maximum of the likelihood and the Fisher matrix there, without sampling.",
    footer = {
      "",
      "Example:",
      "  relicmc fisher runs/lisa-segmented.yaml --set data.source=noise-free"
    })
final class FisherCommand implements Callable<Integer> {
  @Mixin private RunOptions options;
  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    RunFile run = options.read(output);
    run.requirePrior(List.of());
    run.requireData();
    try (OutputFolder folder = options.open("fisher", run, Map.of(), SummaryJson.FILE, output)) {
      Problem problem = new Problem(run.experiment());
      FisherResult fisher = FisherResult.of(problem);
      List<String> names = run.experiment().space().names();
      List<String> warnings =
          Stream.concat(
                  fisher.warnings().stream(), ResidualCheck.warnings(problem, fisher).stream())
              .toList();
      folder.write(
          SummaryJson.FILE,
          SummaryJson.of(problem, fisher, RunOptions.warnings(run, warnings))::writeTo);
      GetDistFiles.writeCovariance(folder, "fisher.covmat", names, fisher.covariance());
      folder.commit();

      Console console = output.console();
      console.warn(warnings);
      console.print(ResultTables.fisher(fisher));
      if (names.size() > 1) {
        console.print(ResultTables.correlations(names, fisher.correlation()));
        console.print(ResultTables.combinations(fisher));
      }
      console.print(
          List.of(
              "SNR "
                  + Numbers.significant(problem.snr(), 5)
                  + "; rank "
                  + fisher.rank()
                  + " of "
                  + names.size()
                  + "; "
                  + fisher.iterations()
                  + " iterations."));
      console.print(ResultTables.fisherNotes(fisher));
      output.draw(folder, List.of(RunPlots.newtonRaphson(fisher)));
      output.finish(folder);
      return Main.DONE;
    }
  }
}
