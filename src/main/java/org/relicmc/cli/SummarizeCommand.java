package org.relicmc.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Comparison;
import org.relicmc.analysis.Corner;
import org.relicmc.analysis.Explanation;
import org.relicmc.analysis.Forecast;
import org.relicmc.analysis.SampleSet;
import org.relicmc.analysis.Summary;
import org.relicmc.config.chains.ChainFiles;
import org.relicmc.config.chains.CovmatFile;
import org.relicmc.output.CornerFiles;
import org.relicmc.output.Page;
import org.relicmc.output.Provenance;
import org.relicmc.output.Reports;
import org.relicmc.output.ResultTables;
import org.relicmc.output.SummaryJson;
import org.relicmc.output.folder.OutputFolder;
import org.relicmc.output.plot.ChainPlots;
import org.relicmc.output.plot.Picture;
import org.relicmc.output.text.Constraints;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Suggestions;
import org.relicmc.support.Vectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Diagnostics and corner output for anyone's chains. */
@Command(
    description =
        "Diagnose, summarise and plot anyone's chains, and judge anyone's Fisher forecast against"
            + " them.",
    footer = {
      "",
      "Example:",
      "  relicmc summarize chains/planck --burn-in 0.3 --covmat fisher.covmat --centre"
          + " ns=0.96,tau=0.06"
    })
final class SummarizeCommand implements Callable<Integer> {
  @Mixin private ChainOptions source;

  @Option(
      names = "--parameters",
      split = ",",
      paramLabel = "NAME",
      description = "The columns to plot (default: the first 12 that are not derived).")
  private List<String> parameters = new ArrayList<>();

  @Option(
      names = "--ess",
      paramLabel = "N",
      description = "The ESS below which the chains count as not converged (default: 400).")
  private int ess = 400;

  @Option(
      names = "--covmat",
      paramLabel = "FILE",
      description = "A forecast's covariance, under a line '# name name ...'.")
  private @Nullable Path covmat;

  @Option(
      names = {"--centre", "--center"},
      split = ",",
      paramLabel = "NAME=VALUE",
      description = "The centre of that forecast.")
  private Map<String, Double> centre = new TreeMap<>();

  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    if (covmat == null && !centre.isEmpty()) {
      throw new InputException("--centre has no effect without --covmat");
    }
    OutputOptions.within("--ess", ess, 0, Limits.ESS);
    Console console = output.console();
    ChainFiles chains = source.read(console);
    SampleSet samples = chains.samples();
    Forecast forecast = covmat == null ? null : CovmatFile.read(covmat, centre, samples);
    List<SampleSet.Column> shown = shown(samples);
    Map<String, String> own =
        Map.of(
            "--parameters",
            parameters.toString(),
            "--ess",
            String.valueOf(ess),
            "--covmat",
            Objects.toString(covmat, ""),
            "--centre",
            centre.toString());
    List<Path> inputs = Stream.concat(chains.inputs().stream(), Stream.ofNullable(covmat)).toList();
    try (OutputFolder folder =
        output.open(
            Path.of("out", chains.name()),
            source.job("summarize", inputs, own, List.of(SummaryJson.FILE, Page.FILE), output))) {
      Summary summary = Summary.of(samples, ess, output.workers());
      Comparison comparison = forecast == null ? null : Comparison.of(samples, forecast);
      List<String> warnings = warnings(summary);
      Corner corner =
          Corner.of(
              summary, shown, forecast, Vectors.filled(shown.size(), Double.NaN), output.workers());
      CornerFiles.write(folder, summary, List.of(corner), output.workers());
      folder.write(SummaryJson.FILE, SummaryJson.of(summary, comparison, warnings)::writeTo);
      folder.write(Provenance.FILE, Provenance.of("summarize", inputs)::writeTo);
      folder.writeText("constraints.tex", Constraints.latexTable(summary));
      folder.commit();

      console.warn(warnings);
      console.print(ResultTables.constraints(summary, null));
      console.print(List.of(summary.converged() ? "Converged." : "NOT CONVERGED."));
      if (comparison != null) {
        console.print(List.of(Reports.verdictLine(comparison)));
        console.print(Explanation.of(comparison, summary.converged()));
      }
      List<Picture> pictures = output.draw(folder, ChainPlots.of(summary, shown, corner));
      folder.writeText(
          Page.FILE, Reports.of(summary, comparison, warnings, pictures, inputs).toString());
      output.finish(folder);
      return summary.converged() ? Main.DONE : Main.NOT_CONVERGED;
    }
  }

  private List<SampleSet.Column> shown(SampleSet samples) {
    if (parameters.isEmpty()) {
      if (samples.parameters().size() > RunCommand.MOST_IN_CORNER) {
        output
            .console()
            .note(
                "The plots show the first "
                    + RunCommand.MOST_IN_CORNER
                    + " of "
                    + samples.parameters().size()
                    + " parameters; choose others with --parameters.");
      }
      return samples.parameters().stream().limit(RunCommand.MOST_IN_CORNER).toList();
    }
    OutputOptions.within(
        "the number of --parameters", parameters.size(), 1, RunCommand.MOST_IN_CORNER);
    List<String> known = samples.columns().stream().map(SampleSet.Column::name).toList();
    return parameters.stream()
        .distinct()
        .map(
            name ->
                samples
                    .column(name)
                    .orElseThrow(
                        () ->
                            new InputException(
                                "--parameters: the chains have no '"
                                    + name
                                    + "'"
                                    + Suggestions.offer(name, known))))
        .toList();
  }

  private static List<String> warnings(Summary summary) {
    List<String> warnings = new ArrayList<>();
    List<String> shortfalls = summary.shortfalls();
    if (!shortfalls.isEmpty()) {
      warnings.add(
          "the chains have not converged: "
              + String.join("; ", shortfalls.subList(0, Math.min(8, shortfalls.size())))
              + (shortfalls.size() > 8 ? "; and more" : ""));
    }
    if (summary.samples().chains() == 1) {
      warnings.add(
          "there is only one independent chain or ensemble, so R-hat compares its two halves and"
              + " cannot show a missed mode");
    }
    return warnings;
  }
}
