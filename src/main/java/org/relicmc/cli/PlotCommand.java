package org.relicmc.cli;

import java.util.List;
import java.util.Map;
import org.relicmc.analysis.finished.FinishedRun;
import org.relicmc.inference.density.Variable;
import org.relicmc.io.chains.ChainFiles;
import org.relicmc.io.folder.Job;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.report.plot.Plot;
import org.relicmc.report.text.FinishedTables;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Draws a finished run again. */
@Command(
    description =
        "Draw a finished run again for a paper, with a LaTeX table of the same quantities.",
    footer = "  relicmc plot out/lisa-aet --parameters omega_ref,alpha --no-titles --out figure")
final class PlotCommand extends ChainCommand {
  @Mixin private FigureOptions figure;
  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    Console console = output.console();
    ChainFiles chains = readForFigure(List.of(paths), console).get(0);
    FinishedRun run = finished(chains, output, "", console::warn);
    List<FinishedRun> runs = List.of(run);
    List<Variable> shown = figure.shown(runs, run.parameters(), console);
    List<Plot> plots = figure.plots(runs, shown, output);
    // The options are no part of the job, so that trying others needs no --force.
    Job job =
        job(chains.inputs(), Map.of(), output, "constraints.tex").alsoReading(figure.inputs());
    try (OutputFolder folder = output.open(usualFolder(chains, true, output), job)) {
      if (!run.converged()) {
        console.warn("the chains have not converged, and the figure and the table say so");
      }
      folder.writeText(
          "constraints.tex", FinishedTables.latex(run, figure.variables(runs, run.parameters())));
      FigureOptions.warnOfSmallText(output.draw(folder, () -> plots), console);
      folder.files().forEach(name -> console.print(folder.path().resolve(name).toString()));
      return output.finish(folder);
    }
  }
}
