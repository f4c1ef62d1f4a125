package org.relicmc.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.relicmc.analysis.finished.FinishedRun;
import org.relicmc.analysis.posterior.Corner;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.formula.Expression;
import org.relicmc.inference.density.Variable;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.plot.CornerFigure;
import org.relicmc.report.plot.CornerPanels;
import org.relicmc.report.plot.Figure;
import org.relicmc.report.plot.Picture;
import org.relicmc.report.plot.Plot;
import org.relicmc.support.InputException;
import org.relicmc.support.Numbers;
import org.relicmc.support.Workers;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What a user chooses of the figures and the table for a paper. */
final class FigureOptions {
  /** So many parameters are readable across one column. */
  private static final int MOST_IN_COLUMN = 3;

  private static final double READABLE_POINTS = 5;

  @Option(
      names = "--parameters",
      split = ",",
      paramLabel = "NAME",
      description =
          "The quantities to show, in order (default: the sampled ones, with nuisance parameters"
              + " last).")
  private List<String> parameters = new ArrayList<>();

  @Option(
      names = "--label",
      paramLabel = "NAME=TEXT",
      description =
          "The label of a quantity, or of a curve in the spectrum, with mathematics between dollar"
              + " signs.")
  private Map<String, String> labels = new TreeMap<>();

  @Option(
      names = "--range",
      paramLabel = "NAME=LOW:HIGH",
      description = "The ends of a quantity's axis.")
  private Map<String, String> ranges = new TreeMap<>();

  @Option(
      names = "--no-titles",
      description = "Print no constraints above the marginals, and no notes below.")
  private boolean noTitles;

  @Mixin private WidthOption width;

  @Mixin private OmegaOptions spectrum;

  /** The files that the plots were read from, beside the chains. */
  List<Path> inputs() {
    return spectrum.inputs();
  }

  /** The quantities that were asked for, or else the usual ones. */
  List<Variable> variables(List<FinishedRun> runs, List<String> usual) {
    Set<String> known = new LinkedHashSet<>();
    runs.forEach(run -> run.summary().entries().forEach(entry -> known.add(entry.name())));
    ChainCommand.requireKnown("--parameters", parameters, known);
    ChainCommand.requireKnown("--range", ranges.keySet(), known);
    known.addAll(spectrum.labelled(runs));
    ChainCommand.requireKnown("--label", labels.keySet(), known);
    List<String> names = parameters.isEmpty() ? usual : parameters;
    return names.stream().distinct().map(name -> variable(runs, name)).toList();
  }

  private Variable variable(List<FinishedRun> runs, String name) {
    List<SampleSet.Column> columns = runs.stream().flatMap(r -> r.column(name).stream()).toList();
    boolean logarithmic =
        columns.stream().anyMatch(column -> column.variable().logarithmic())
            && columns.stream().allMatch(column -> Vectors.min(column.values()) > 0);
    String label = labels.get(name);
    if (label == null) {
      return Variable.unbounded(name, columns.get(0).variable().label(), logarithmic);
    }
    return Variable.unbounded(name, isBareMath(label) ? label : Latex.ofMixed(label), logarithmic);
  }

  /** Without dollar signs, a backslash or a script can only be mathematics. */
  private static boolean isBareMath(String label) {
    return label.matches("[^$]*[\\\\^{][^$]*");
  }

  /** The name of each parameter that some run samples. */
  static List<String> sampled(List<FinishedRun> runs) {
    return runs.stream().flatMap(run -> run.parameters().stream()).distinct().toList();
  }

  /** The quantities that fit in the corner plot. A note names any parameter that is left out. */
  List<Variable> shown(List<FinishedRun> runs, List<String> usual, Console console) {
    List<Variable> shown = variables(runs, usual).stream().limit(Corner.MOST_COLUMNS).toList();
    OutputOptions.within("the number of --parameters", parameters.size(), 0, Corner.MOST_COLUMNS);
    List<String> drawn = shown.stream().map(Variable::name).toList();
    List<String> left = new ArrayList<>(sampled(runs));
    left.removeIf(name -> drawn.contains(name) || drawn.contains(SampleSet.LOGARITHM + name));
    if (!left.isEmpty()) {
      String advice = parameters.isEmpty() ? "; choose with --parameters." : ".";
      console.note("The corner plot leaves out " + String.join(", ", left) + advice);
    }
    return shown;
  }

  /** Checks the ranges and the width, and gives the plots at that width, the corner first. */
  List<Plot> plots(List<FinishedRun> runs, List<Variable> shown, OutputOptions output) {
    Map<String, double[]> ends = new HashMap<>();
    ranges.forEach((name, text) -> ends.put(name, range(shown, name, text)));
    double points = width.points(shown.size() > MOST_IN_COLUMN ? Plot.PAGE : Plot.COLUMN);
    Map<String, String> texts = new HashMap<>(labels);
    texts.replaceAll((name, label) -> isBareMath(label) ? "$" + label + "$" : label);
    Optional<Plot> omega = spectrum.plot(runs, texts, output);
    String caption = "The 68% and 95% regions and the marginals, each scaled to its peak.";
    Plot corner =
        new Plot("corner", caption, true, () -> corner(runs, shown, ends, output.workers()));
    return Stream.concat(
            Stream.of(corner.printed(points)),
            omega.map(plot -> plot.printed(width.points(Plot.COLUMN))).stream())
        .toList();
  }

  private Figure corner(
      List<FinishedRun> runs, List<Variable> shown, Map<String, double[]> ends, Workers workers) {
    Map<String, Corner> layers = new LinkedHashMap<>();
    List<String> remarks = new ArrayList<>();
    for (FinishedRun run : runs) {
      layers.put(run.label(), run.corner(shown, workers));
      if (!run.converged()) {
        String subject = runs.size() == 1 ? "The chains have" : run.label() + " has";
        remarks.add(subject + " not converged.");
      }
    }
    return CornerFigure.of(new CornerPanels(layers, shown, ends), !noTitles, remarks);
  }

  private static double[] range(List<Variable> shown, String name, String text) {
    double[] ends = Stream.of(text.split("[:,]", -1)).mapToDouble(Expression::number).toArray();
    int index = shown.stream().map(Variable::name).toList().indexOf(name);
    if (index < 0) {
      throw new InputException("--range: '" + name + "' is not drawn; add it to --parameters");
    }
    Variable variable = shown.get(index);
    if (ends.length != 2
        || !(ends[0] < ends[1])
        || !Double.isFinite(variable.toAxis(ends[0]) + ends[1])) {
      String sign = variable.logarithmic() ? " and above 0, since the axis is logarithmic" : "";
      throw new InputException("--range: write " + name + "=LOW:HIGH, with LOW below HIGH" + sign);
    }
    return ends;
  }

  static void warnOfSmallText(List<Picture> pictures, Console console) {
    double least = Vectors.min(pictures.stream().mapToDouble(Picture::tickPoints).toArray());
    if (least < READABLE_POINTS) {
      console.warn(
          "at this width the numbers on the axes have only %s points; give a greater --width, or fewer --parameters"
              .formatted(Numbers.fixed(least, 1)));
    }
  }
}
