package org.relicmc.cli;

import java.util.HashSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.api.Session;
import org.relicmc.formula.Expression;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.model.Model;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.NumberText;
import org.relicmc.support.Numbers;

/** The values of the option --grid. */
final class GridText {
  static final String FORM = "NAME=LOW:HIGH:COUNT[:log]";
  private static final Pattern GRID = Pattern.compile("([^=]+)=([^:]+):([^:]+):(\\d{1,9})(:log)?");

  private GridText() {}

  /** Several grids as one setting, as a manifest records it. */
  static String joined(Stream<String> grids) {
    return grids.map(grid -> grid.replace(" ", "")).collect(Collectors.joining(" "));
  }

  static ParameterGrid parse(Session run, String joined) {
    Model model = run.experiment().truth().model();
    Stream.of(joined.split(" "))
        .forEach(text -> run.experiment().requireOfTruth(text.split("=", 2)[0]));
    ParameterGrid grid =
        new ParameterGrid(Stream.of(joined.split(" ")).map(text -> axis(model, text)).toList());
    if (grid.axes().size() > 2 || new HashSet<>(grid.names()).size() < grid.axes().size()) {
      throw new InputException("--grid takes one parameter, or two different ones");
    }
    count(grid.axes().stream().mapToLong(axis -> axis.values().length).reduce(1, (a, b) -> a * b));
    return grid;
  }

  private static int count(long points) {
    return OutputOptions.within("the number of grid points", points, 1, Limits.GRID_POINTS);
  }

  /** The values of one parameter of a model. */
  static ParameterGrid.Axis axis(Model model, String grid) {
    Matcher parts = GRID.matcher(grid);
    if (!parts.matches()) {
      String form = "NAME=LOW:HIGH:COUNT, with :log after it for even steps in the logarithm";
      throw new InputException("--grid " + grid + ": expected " + form);
    }
    Parameter parameter = model.parameters().get(model.indexOf(parts.group(1)));
    double low = end(grid, parts.group(2), parameter);
    double high = end(grid, parts.group(3), parameter);
    int count = count(Long.parseLong(parts.group(4)));
    boolean logarithmic = parts.group(5) != null;
    boolean allowed = parameter.allows(low) && parameter.allows(high) && !(logarithmic && low <= 0);
    if (!allowed || (count == 1 ? low != high : low >= high)) {
      throw new InputException(
          "--grid %s: LOW and HIGH must be values that %s can take, with LOW below HIGH, or equal for one point"
              .formatted(grid, parameter.name()));
    }
    double[] values =
        logarithmic ? Vectors.logarithmic(low, high, count) : Vectors.linear(low, high, count);
    // Twelve digits turn 0.30000000000000004 back into what the user meant.
    return new ParameterGrid.Axis(
        Variable.unbounded(parameter.name(), parameter.axisLabel(), logarithmic),
        Vectors.map(values, v -> Double.parseDouble(Numbers.significant(v, 12))));
  }

  private static double end(String grid, String text, Parameter parameter) {
    try {
      return NumberText.parse(text).orElseGet(() -> Expression.quantity(text, parameter.unit()));
    } catch (IllegalArgumentException e) {
      throw new InputException("--grid " + grid + ": " + e.getMessage());
    }
  }
}
