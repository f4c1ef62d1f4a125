package org.relicmc.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.finished.BayesFactor;
import org.relicmc.analysis.finished.FinishedRun;
import org.relicmc.analysis.posterior.OmegaBand;
import org.relicmc.inference.density.Variable;
import org.relicmc.io.chains.ChainFiles;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.results.CompareJson;
import org.relicmc.io.results.FinishedRuns;
import org.relicmc.report.html.HtmlPage;
import org.relicmc.report.plot.OmegaPlot;
import org.relicmc.report.plot.Picture;
import org.relicmc.report.plot.Plot;
import org.relicmc.report.text.FinishedTables;
import org.relicmc.support.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Sets finished runs side by side. */
@Command(
    description =
        "Compare finished runs or anyone's chains: one corner plot, one plot of the spectra, one"
            + " table, and Bayes factors where the data are the same.",
    footer = {"", "Example:", "  relicmc compare out/lisa out/taiji --labels LISA Taiji"})
final class CompareCommand implements Callable<Integer> {
  /** Each has a colour of its own. */
  private static final int MOST_RUNS = 7;

  @Mixin private ChainOptions source;

  @Option(
      names = "--labels",
      arity = "1..*",
      paramLabel = "TEXT",
      description = "A name for each run (default: those of their folders).")
  private List<String> labels = new ArrayList<>();

  @Mixin private FigureOptions figure;
  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    Console console = output.console();
    OutputOptions.within("the number of runs to compare", source.paths().size(), 2, MOST_RUNS);
    List<ChainFiles> chains =
        source.paths().stream().map(path -> source.readForFigure(List.of(path), console)).toList();
    List<String> names = names(chains);
    List<String> warnings = new ArrayList<>();
    List<FinishedRun> runs =
        IntStream.range(0, chains.size())
            .mapToObj(
                k ->
                    FinishedRuns.of(chains.get(k), output.storedRun(false), warnings::add)
                        .labelled(names.get(k)))
            .toList();
    runs.stream()
        .filter(run -> !run.converged())
        .forEach(run -> warnings.add(run.label() + " has not converged"));
    List<String> all =
        runs.stream()
            .flatMap(run -> run.parameters().stream())
            .distinct()
            .sorted(
                Comparator.comparing(name -> runs.stream().anyMatch(run -> run.isNuisance(name))))
            .toList();
    List<String> shared =
        all.stream()
            .filter(name -> runs.stream().filter(run -> run.column(name).isPresent()).count() > 1)
            .toList();
    boolean signalShared =
        runs.stream()
            .allMatch(
                run ->
                    shared.stream()
                        .anyMatch(name -> run.column(name).isPresent() && !run.isNuisance(name)));
    List<Variable> rows = figure.variables(runs, all);
    List<Plot> plots =
        figure.plots(
            runs,
            figure.shown(runs, signalShared ? shared : all, console),
            omega(runs),
            output.workers());
    List<BayesFactor> factors = BayesFactor.among(runs);
    List<Path> inputs = chains.stream().flatMap(own -> own.inputs().stream()).toList();
    try (OutputFolder folder =
        output.open(
            Path.of("out", "compare"),
            source.job(
                "compare", inputs, Map.of(), List.of(CompareJson.FILE, HtmlPage.FILE), output))) {
      List<String> sentences = factors.stream().map(FinishedTables::sentence).toList();
      folder.write(
          CompareJson.FILE,
          CompareJson.of(runs, factors, FinishedTables::reason, warnings)::writeTo);
      folder.writeText("constraints.tex", FinishedTables.latex(runs, rows, factors));
      console.warn(warnings);
      console.print(FinishedTables.plain(runs, rows));
      console.print(sentences);
      List<Picture> pictures = output.draw(folder, plots);
      FigureOptions.warnOfSmallText(pictures, console);
      folder.writeText(
          HtmlPage.FILE,
          new HtmlPage("relicmc: comparison")
              .table(FinishedTables.plain(runs, rows))
              .paragraphs(sentences)
              .warnings(warnings)
              .pictures(pictures)
              .toString());
      output.finish(folder);
      return Main.DONE;
    }
  }

  private List<String> names(List<ChainFiles> chains) {
    List<String> given =
        labels.size() == 1
            ? Stream.of(labels.get(0).split("(?<!\\\\),", -1)).map(String::strip).toList()
            : labels;
    List<String> own = chains.stream().map(ChainFiles::name).toList();
    List<String> names =
        !given.isEmpty()
            ? given
            : new HashSet<>(own).size() == own.size()
                ? own
                : source.paths().stream().map(Path::toString).toList();
    if (new HashSet<>(names).size() != chains.size() || names.size() != chains.size()) {
      throw new InputException(
          given.isEmpty()
              ? "a run is named twice"
              : "--labels needs " + chains.size() + " different names, one for each run");
    }
    return names;
  }

  private static Optional<Plot> omega(List<FinishedRun> runs) {
    Map<String, Optional<Supplier<OmegaBand>>> bands = new LinkedHashMap<>();
    runs.forEach(run -> bands.put(run.label(), run.omega()));
    return Optional.of(OmegaPlot.compared(bands))
        .filter(unused -> runs.stream().anyMatch(run -> run.omega().isPresent()));
  }
}
