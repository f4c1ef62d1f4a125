package org.relicmc.cli;

import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.relicmc.analysis.detection.Background;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.api.Fit;
import org.relicmc.api.Session;
import org.relicmc.io.chains.CovmatFile;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.results.SummaryJson;
import org.relicmc.model.Truth;
import org.relicmc.report.plot.RunPlots;
import org.relicmc.report.plot.SeriesPlot;
import org.relicmc.report.text.DetectionText;
import org.relicmc.report.text.FisherTables;
import org.relicmc.report.text.ResultTables;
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
    Session run = options.read(output);
    Supplier<Fit> fitting = run.fitting();
    try (OutputFolder folder = options.open("fisher", run, Map.of(), SummaryJson.FILE, output)) {
      Fit fit = fitting.get();
      FisherResult fisher = fit.fisher();
      List<String> names = run.names();
      List<String> warnings = fit.warnings();
      Background background = fit.background();
      folder.write(
          SummaryJson.FILE,
          SummaryJson.of(run.experiment(), fisher, background, RunOptions.warnings(run, warnings))
              ::writeTo);
      CovmatFile.write(folder, "fisher.covmat", names, fisher.covariance());
      folder.commit();

      Console console = output.console();
      console.warn(warnings);
      console.print(FisherTables.estimates(fisher, fisher.forecast()));
      if (names.size() > 1) {
        console.print(ResultTables.correlations(names, fisher.correlation()));
        console.print(FisherTables.combinations(fisher));
      }
      console.print(
          List.of(
              "%s; rank %s of %s; %s iterations."
                  .formatted(
                      DetectionText.sentence(run.experiment(), background),
                      fisher.rank(),
                      names.size(),
                      fisher.iterations())));
      console.print(FisherTables.notes(fisher));
      console.print(FisherTables.priorNotes(fisher));
      console.print(DetectionText.undetected(run.experiment(), background).stream().toList());
      output.draw(
          folder,
          Stream.concat(
                  Stream.of(RunPlots.newtonRaphson(fisher)),
                  SeriesPlot.of(
                      run.experiment(),
                      Truth.of(run.experiment().model(), fisher.bestFit()),
                      "the best fit")
                      .stream())
              .toList());
      output.finish(folder);
      return Main.DONE;
    }
  }
}
