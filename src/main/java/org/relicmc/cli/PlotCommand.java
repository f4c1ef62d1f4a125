package org.relicmc.cli;

import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.relicmc.analysis.finished.FinishedRun;
import org.relicmc.inference.density.Variable;
import org.relicmc.io.chains.ChainFiles;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.results.FinishedRuns;
import org.relicmc.report.plot.OmegaPlot;
import org.relicmc.report.plot.Plot;
import org.relicmc.report.text.FinishedTables;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Draws a finished run again. */
@Command(
    description =
        "Draw a finished run again for a paper, with a LaTeX table of the same quantities.",
    footer = {
      "",
      "Example:",
      "  relicmc plot out/lisa-aet --parameters omega_ref,alpha --no-titles --out figure"
    })
final class PlotCommand implements Callable<Integer> {
  @Mixin private ChainOptions source;
  @Mixin private FigureOptions figure;
  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    Console console = output.console();
    ChainFiles chains = source.readForFigure(source.paths(), console);
    FinishedRun run = FinishedRuns.of(chains, output.storedRun(false), console::warn);
    List<FinishedRun> runs = List.of(run);
    List<Variable> shown = figure.shown(runs, run.parameters(), console);
    List<Plot> plots =
        figure.plots(
            runs,
            shown,
            run.omega()
                .map(band -> OmegaPlot.of(run.setup().orElseThrow().experiment().signal(), band)),
            output.workers());
    // The options are no part of the job, so that trying others needs no --force.
    try (OutputFolder folder =
        output.open(
            ChainOptions.usualFolder(chains, true, output),
            source.job("plot", chains.inputs(), Map.of(), List.of("constraints.tex"), output))) {
      console.warn(
          run.converged()
              ? List.of()
              : List.of("the chains have not converged, and the figure and the table say so"));
      folder.writeText(
          "constraints.tex", FinishedTables.latex(run, figure.variables(runs, run.parameters())));
      FigureOptions.warnOfSmallText(output.draw(folder, plots), console);
      console.print(
          folder.files().stream().map(name -> folder.path().resolve(name).toString()).toList());
      output.finish(folder);
      return Main.DONE;
    }
  }
}
