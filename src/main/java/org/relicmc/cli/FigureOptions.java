package org.relicmc.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.relicmc.analysis.finished.FinishedRun;
import org.relicmc.analysis.posterior.Corner;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.formula.Expression;
import org.relicmc.inference.density.Variable;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.plot.CornerFigure;
import org.relicmc.report.plot.Picture;
import org.relicmc.report.plot.Plot;
import org.relicmc.support.InputException;
import org.relicmc.support.NumberText;
import org.relicmc.support.Numbers;
import org.relicmc.support.Suggestions;
import org.relicmc.support.Workers;
import picocli.CommandLine.Option;

/** What a user chooses of the figures and the table for a paper. */
final class FigureOptions {
  /** So many parameters are readable across one column. */
  private static final int MOST_IN_COLUMN = 3;

  private static final double READABLE_POINTS = 5;
  private static final Pattern LENGTH = Pattern.compile("([\\d.]+)\\s*(cm|mm|in|pt)");
  private static final Map<String, Double> POINTS =
      Map.of("cm", 72 / 2.54, "mm", 72 / 25.4, "in", 72.0, "pt", 1.0);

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
      description = "A quantity's label, with mathematics between dollar signs.")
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

  @Option(
      names = "--width",
      paramLabel = "WIDTH",
      description =
          "column (8.6 cm), page (17.8 cm), or a length such as 3.4in (default: column, or page for"
              + " over 3 parameters).")
  private String width = "";

  /** The quantities that were asked for, or else the usual ones. */
  List<Variable> variables(List<FinishedRun> runs, List<String> usual) {
    List<String> known =
        runs.stream()
            .flatMap(run -> run.summary().entries().stream())
            .map(Summary.Entry::name)
            .distinct()
            .toList();
    Map.of("--parameters", parameters, "--label", labels.keySet(), "--range", ranges.keySet())
        .forEach(
            (option, names) ->
                names.stream()
                    .filter(name -> !known.contains(name))
                    .findFirst()
                    .ifPresent(
                        name -> {
                          throw new InputException(
                              "%s: the chains have no '%s'%s"
                                  .formatted(option, name, Suggestions.offer(name, known)));
                        }));
    return (parameters.isEmpty() ? usual : parameters)
        .stream()
            .distinct()
            .map(
                name -> {
                  List<SampleSet.Column> columns =
                      runs.stream().flatMap(run -> run.column(name).stream()).toList();
                  boolean logarithmic =
                      columns.stream().anyMatch(column -> column.variable().logarithmic())
                          && columns.stream().allMatch(column -> Vectors.min(column.values()) > 0);
                  String label = labels.get(name);
                  // Without dollar signs, a backslash or a script can only be mathematics.
                  return Variable.unbounded(
                      name,
                      label == null
                          ? columns.get(0).variable().label()
                          : label.matches("[^$]*[\\\\^{][^$]*") ? label : Latex.ofMixed(label),
                      logarithmic);
                })
            .toList();
  }

  /**
   * Those that fit in the corner plot. The user is told of any parameter that is left out unasked.
   */
  List<Variable> shown(List<FinishedRun> runs, List<String> usual, Console console) {
    List<Variable> all = variables(runs, usual);
    OutputOptions.within("the number of --parameters", parameters.size(), 0, Corner.MOST_COLUMNS);
    List<Variable> shown = all.stream().limit(Corner.MOST_COLUMNS).toList();
    List<String> left =
        runs.stream()
            .flatMap(run -> run.parameters().stream())
            .distinct()
            .filter(
                name ->
                    shown.stream()
                        .noneMatch(
                            one ->
                                one.name().equals(name)
                                    || one.name().equals(SampleSet.LOGARITHM + name)))
            .toList();
    if (!left.isEmpty()) {
      console.note(
          "The corner plot leaves out "
              + String.join(", ", left)
              + (parameters.isEmpty() ? "; choose with --parameters." : "."));
    }
    return shown;
  }

  /** Checks the ranges and the width, and gives the plots at that width, the corner first. */
  List<Plot> plots(
      List<FinishedRun> runs, List<Variable> shown, Optional<Plot> omega, Workers workers) {
    Map<String, double[]> ends = new HashMap<>();
    ranges.forEach((name, text) -> ends.put(name, range(shown, name, text)));
    double points = points(shown.size());
    List<String> remarks =
        runs.stream()
            .filter(run -> !run.converged())
            .map(
                run ->
                    runs.size() == 1
                        ? "The chains have not converged."
                        : run.label() + " has not converged.")
            .toList();
    Plot corner =
        new Plot(
            "corner",
            "The 68% and 95% regions and the marginals, each scaled to its peak.",
            true,
            () ->
                new CornerFigure(
                    runs.stream()
                        .map(run -> new CornerFigure.Layer(run.label(), run.corner(shown, workers)))
                        .toList(),
                    shown,
                    new CornerFigure.Choice(ends, !noTitles),
                    remarks));
    return Stream.concat(Stream.of(corner), omega.stream())
        .map(plot -> plot.printed(points))
        .toList();
  }

  private static double[] range(List<Variable> shown, String name, String text) {
    double[] ends = Stream.of(text.split("[:,]", -1)).mapToDouble(Expression::number).toArray();
    Variable variable =
        shown.stream()
            .filter(one -> one.name().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        "--range: '" + name + "' is not drawn; add it to --parameters"));
    if (ends.length != 2
        || !(ends[0] < ends[1])
        || !Double.isFinite(variable.toAxis(ends[0]) + ends[1])) {
      throw new InputException(
          "--range: write %s=LOW:HIGH, with LOW below HIGH%s"
              .formatted(
                  name,
                  variable.logarithmic() ? " and above 0, since the axis is logarithmic" : ""));
    }
    return ends;
  }

  private double points(int count) {
    Matcher length = LENGTH.matcher(width);
    double points =
        switch (width) {
          case "" -> count > MOST_IN_COLUMN ? Plot.PAGE : Plot.COLUMN;
          case "column" -> Plot.COLUMN;
          case "page" -> Plot.PAGE;
          default ->
              length.matches()
                  ? NumberText.parse(length.group(1)).orElse(0)
                      * Objects.requireNonNull(POINTS.get(length.group(2)))
                  : 0;
        };
    if (!(points >= Plot.COLUMN / 3 && points <= 6 * Plot.PAGE)) {
      throw new InputException(
          "--width must be column, page, or a length from 3cm to 100cm, in cm, mm, in or pt");
    }
    return points;
  }

  static void warnOfSmallText(List<Picture> pictures, Console console) {
    pictures.stream()
        .mapToDouble(Picture::tickPoints)
        .filter(points -> points < READABLE_POINTS)
        .min()
        .ifPresent(
            points ->
                console.warn(
                    "at this width the numbers on the axes have only %s points; give a greater --width, or fewer --parameters"
                        .formatted(Numbers.fixed(points, 1))));
  }
}
