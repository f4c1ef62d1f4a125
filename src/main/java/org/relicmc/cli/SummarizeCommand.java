package org.relicmc.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.Comparison;
import org.relicmc.analysis.posterior.Corner;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.inference.prior.Values;
import org.relicmc.io.chains.ChainFiles;
import org.relicmc.io.chains.ChainJudgement;
import org.relicmc.io.chains.CovmatFile;
import org.relicmc.io.folder.Job;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.folder.Provenance;
import org.relicmc.io.results.CornerFiles;
import org.relicmc.io.results.SummaryJson;
import org.relicmc.io.text.Json;
import org.relicmc.report.html.HtmlPage;
import org.relicmc.report.html.Reports;
import org.relicmc.report.plot.ChainPlots;
import org.relicmc.report.plot.Picture;
import org.relicmc.report.text.ChainText;
import org.relicmc.report.text.ConstraintText;
import org.relicmc.report.text.Explanation;
import org.relicmc.report.text.ResultTables;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Diagnostics and corner output for anyone's chains. */
@Command(
    description =
        "Diagnose, summarise and plot anyone's chains, and judge anyone's Fisher forecast against"
            + " them.",
    footer =
        "  relicmc summarize chains/planck --burn-in 0.3 --covmat fisher.covmat --centre"
            + " ns=0.96,tau=0.06")
final class SummarizeCommand extends ChainCommand {
  @Option(
      names = "--parameters",
      split = ",",
      paramLabel = "NAME",
      description = "The columns to plot (default: the first 12 that are not derived).")
  private List<String> parameters = new ArrayList<>();

  @Option(
      names = "--ess",
      paramLabel = "N",
      description =
          "The ESS below which the chains count as not converged (default: ${DEFAULT-VALUE}).")
  private int ess = Summary.ENOUGH_ESS;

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
    ChainFiles chains = read(console);
    SampleSet samples = chains.samples();
    Forecast forecast = covmat == null ? null : CovmatFile.read(covmat, centre, chains);
    List<SampleSet.Column> shown = shown(samples, console);
    Map<String, String> flags =
        new HashMap<>(Map.of("--parameters", "" + parameters, "--ess", "" + ess));
    flags.put("--covmat", Objects.toString(covmat, ""));
    flags.put("--centre", centre.toString());
    List<Path> inputs = Stream.concat(chains.inputs().stream(), Stream.ofNullable(covmat)).toList();
    Job job = job(inputs, flags, output, SummaryJson.FILE, HtmlPage.FILE);
    try (OutputFolder folder = output.open(usualFolder(chains, false, output), job)) {
      ChainJudgement judgement = ChainJudgement.of(chains);
      Summary summary = judgement.summary(ess, output.workers());
      Comparison comparison = forecast == null ? null : Comparison.of(samples, forecast);
      List<String> explanation =
          comparison == null ? List.of() : Explanation.of(comparison, summary.converged());
      List<String> warnings = ChainText.warnings(judgement, summary);
      Corner corner = Corner.of(summary, shown, forecast, Values.NONE, output.workers());
      CornerFiles.write(folder, summary, List.of(corner), output.workers());
      Json json = SummaryJson.of(summary, comparison, explanation, warnings);
      folder.write(SummaryJson.FILE, json.put("source", source(chains))::writeTo);
      folder.write(Provenance.FILE, Provenance.of("summarize", inputs)::writeTo);
      folder.writeText("constraints.tex", ConstraintText.latexTable(summary));
      folder.commit();

      console.warn(warnings);
      console.print(ResultTables.constraints(summary, null));
      console.print(ChainText.verdict(summary));
      if (comparison != null) {
        console.print(Explanation.verdictLine(comparison));
        console.print(explanation);
      }
      List<Picture> pictures = output.draw(folder, () -> ChainPlots.of(summary, shown, corner));
      List<String> reading = ChainText.reading(chains);
      output.finish(folder, Reports.of(summary, comparison, warnings, pictures, reading));
      return summary.converged() ? Main.DONE : Main.NOT_CONVERGED;
    }
  }

  private static Json source(ChainFiles chains) {
    Json columns = new Json();
    chains.roles().forEach((role, all) -> columns.put(role.name().toLowerCase(Locale.ROOT), all));
    return new Json()
        .put("format", chains.format())
        .put("weighted_draws", chains.samples().independent())
        .put("columns", columns);
  }

  private List<SampleSet.Column> shown(SampleSet samples, Console console) {
    if (parameters.isEmpty()) {
      if (samples.parameters().size() > Corner.MOST_COLUMNS) {
        console.note(
            "The plots show the first %s of %s parameters; choose others with --parameters."
                .formatted(Corner.MOST_COLUMNS, samples.parameters().size()));
      }
      return Corner.usualColumns(samples);
    }
    OutputOptions.within("the number of --parameters", parameters.size(), 1, Corner.MOST_COLUMNS);
    List<String> known = samples.columns().stream().map(SampleSet.Column::name).toList();
    requireKnown("--parameters", parameters, known);
    return parameters.stream().distinct().flatMap(name -> samples.column(name).stream()).toList();
  }
}
