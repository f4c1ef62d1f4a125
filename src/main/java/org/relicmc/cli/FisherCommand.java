package org.relicmc.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.relicmc.analysis.detection.Background;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.posterior.BestEstimate;
import org.relicmc.api.Fit;
import org.relicmc.api.Session;
import org.relicmc.io.chains.CovmatFile;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.results.SummaryJson;
import org.relicmc.io.text.Json;
import org.relicmc.report.plot.BModePlot;
import org.relicmc.report.plot.HistoryPlot;
import org.relicmc.report.plot.Plot;
import org.relicmc.report.plot.ResidualPlot;
import org.relicmc.report.plot.RunPlots;
import org.relicmc.report.plot.SeriesPlot;
import org.relicmc.report.text.DetectionText;
import org.relicmc.report.text.FisherTables;
import org.relicmc.report.text.GoodnessText;
import org.relicmc.report.text.ResultTables;
import org.relicmc.report.text.ToleranceText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Newton–Raphson and the Fisher matrix alone. */
@Command(
    description =
        "Find the maximum of the likelihood and the Fisher matrix there, or map its errors.",
    footer = "  relicmc fisher runs/lisa-segmented.yaml --set data.source=noise-free")
final class FisherCommand extends RunFileCommand {
  @Mixin private FisherGridOptions grid;
  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    return grid.run(this, output).orElseGet(this::fit);
  }

  private int fit() {
    Session run = read(output);
    Supplier<Fit> fitting = run.fitting();
    try (OutputFolder folder = open(run, Map.of(), SummaryJson.FILE, output)) {
      Fit fit = fitting.get();
      BestEstimate found = fit.found();
      FisherResult fisher = found.fisher();
      List<String> names = run.names();
      Background background = found.background();
      List<String> warnings = warnings(run, fit.warnings());
      Json summary = SummaryJson.of(found, warnings);
      folder.write(SummaryJson.FILE, summary::writeTo);
      CovmatFile.write(folder, "fisher.covmat", names, fisher.covariance());
      folder.commit();

      Console console = output.console();
      console.warn(fit.warnings());
      console.print(FisherTables.estimates(fisher, fisher.forecast(), List.of()));
      if (names.size() > 1) {
        console.print(ResultTables.correlations(names, fisher.correlation()));
        console.print(FisherTables.combinations(fisher));
      }
      String snr = DetectionText.sentence(run.experiment(), background);
      String rank = "rank " + fisher.rank() + " of " + names.size();
      console.print(snr + "; " + rank + "; " + fisher.iterations() + " iterations.");
      console.print(FisherTables.notes(fisher));
      console.print(FisherTables.priorNotes(fisher));
      DetectionText.undetected(run.experiment(), background).ifPresent(console::print);
      ToleranceText.sentence(background).ifPresent(console::print);
      GoodnessText.line(found.goodness()).ifPresent(console::print);
      print(found.bias(), console);
      List<Plot> plots = new ArrayList<>(List.of(RunPlots.newtonRaphson(fisher)));
      ResidualPlot.of(run.experiment(), found.goodness()).ifPresent(plots::add);
      plots.addAll(BModePlot.atBestFit(run.experiment(), run.observations(), fisher.bestFit()));
      plots.addAll(HistoryPlot.of(fit.observed(), fisher.bestFit()));
      plots.addAll(SeriesPlot.atBestFit(run.experiment(), fisher.bestFit()));
      output.draw(folder, () -> plots);
      return output.finish(folder);
    }
  }
}
