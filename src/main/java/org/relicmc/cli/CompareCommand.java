package org.relicmc.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.relicmc.analysis.finished.AlignedPhases;
import org.relicmc.analysis.finished.BayesFactor;
import org.relicmc.analysis.finished.FinishedRun;
import org.relicmc.inference.density.Variable;
import org.relicmc.io.chains.ChainFiles;
import org.relicmc.io.folder.Job;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.results.CompareJson;
import org.relicmc.io.text.Json;
import org.relicmc.report.html.HtmlPage;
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
    footer = "  relicmc compare out/lisa out/taiji --labels LISA Taiji")
final class CompareCommand extends ChainCommand {
  /** Each has a different colour. */
  private static final int MOST_RUNS = 7;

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
    OutputOptions.within("the number of runs to compare", paths.size(), 2, MOST_RUNS);
    List<ChainFiles> chains =
        readForFigure(paths.stream().map(path -> List.of(path)).toList(), console);
    List<String> names = names(chains);
    List<String> warnings = new ArrayList<>();
    List<FinishedRun> read = new ArrayList<>();
    for (int k = 0; k < chains.size(); k++) {
      FinishedRun run = finished(chains.get(k), output, names.get(k) + ": ", warnings::add);
      read.add(run.labelled(names.get(k)));
    }
    List<FinishedRun> runs = AlignedPhases.of(read, output.workers());
    runs.stream()
        .filter(run -> !run.converged())
        .forEach(run -> warnings.add(run.label() + " has not converged"));
    List<String> all = new ArrayList<>(FigureOptions.sampled(runs));
    all.sort(Comparator.comparing(name -> runs.stream().anyMatch(run -> run.isNuisance(name))));
    List<Variable> rows = figure.variables(runs, all);
    List<Variable> shown = figure.shown(runs, comparable(runs, all), console);
    List<Plot> plots = figure.plots(runs, shown, output);
    List<BayesFactor> factors = BayesFactor.among(runs);
    List<Path> inputs = chains.stream().flatMap(files -> files.inputs().stream()).toList();
    Job job =
        job(inputs, Map.of(), output, CompareJson.FILE, HtmlPage.FILE).alsoReading(figure.inputs());
    try (OutputFolder folder = output.open(Path.of("out", "compare"), job)) {
      List<String> sentences = factors.stream().map(FinishedTables::sentence).toList();
      Json json = CompareJson.of(runs, factors, FinishedTables::reason, warnings);
      folder.write(CompareJson.FILE, json::writeTo);
      folder.writeText("constraints.tex", FinishedTables.latex(runs, rows, factors));
      console.warn(warnings);
      console.print(FinishedTables.plain(runs, rows));
      console.print(sentences);
      List<Picture> pictures = output.draw(folder, () -> plots);
      FigureOptions.warnOfSmallText(pictures, console);
      HtmlPage page = new HtmlPage("relicmc: comparison").table(FinishedTables.plain(runs, rows));
      page.paragraphs(sentences).warnings(warnings).pictures(pictures);
      return output.finish(folder, page);
    }
  }

  /** The parameters that runs have in common, if each run has one of the signal's; or else all. */
  private static List<String> comparable(List<FinishedRun> runs, List<String> all) {
    List<String> common = new ArrayList<>(all);
    common.removeIf(name -> runs.stream().filter(run -> run.column(name).isPresent()).count() < 2);
    Predicate<FinishedRun> hasSignal =
        run ->
            common.stream().anyMatch(name -> run.column(name).isPresent() && !run.isNuisance(name));
    return runs.stream().allMatch(hasSignal) ? common : all;
  }

  private List<String> names(List<ChainFiles> chains) {
    List<String> given = labels;
    if (labels.size() == 1) {
      given = Stream.of(labels.get(0).split("(?<!\\\\),", -1)).map(String::strip).toList();
    }
    List<String> names = given.isEmpty() ? chains.stream().map(ChainFiles::name).toList() : given;
    if (given.isEmpty() && new HashSet<>(names).size() < names.size()) {
      names = paths.stream().map(Path::toString).toList();
    }
    if (new HashSet<>(names).size() != chains.size() || names.size() != chains.size()) {
      String need = "--labels needs " + chains.size() + " different names, one for each run";
      throw new InputException(given.isEmpty() ? "a run is named twice" : need);
    }
    return names;
  }
}
