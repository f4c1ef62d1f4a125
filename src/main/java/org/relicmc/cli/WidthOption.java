package org.relicmc.cli;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.relicmc.report.plot.Plot;
import org.relicmc.support.InputException;
import org.relicmc.support.NumberText;
import picocli.CommandLine.Option;

/** The width at which a figure is to be printed. */
final class WidthOption {
  private static final Pattern LENGTH = Pattern.compile("([\\d.]+)\\s*(cm|mm|in|pt)");
  private static final Map<String, Double> POINTS =
      Map.of("cm", 72 / 2.54, "mm", 72 / 25.4, "in", 72.0, "pt", 1.0);

  @Option(
      names = "--width",
      paramLabel = "WIDTH",
      description =
          "column (8.6 cm), page (17.8 cm), or a length such as 3.4in (default: column, or page for"
              + " a figure of many panels).")
  private String width = "";

  /** The width in points, or else the usual one. */
  double points(double usual) {
    if (width.isEmpty() || width.equals("column") || width.equals("page")) {
      return width.isEmpty() ? usual : width.equals("page") ? Plot.PAGE : Plot.COLUMN;
    }
    Matcher length = LENGTH.matcher(width);
    double unit = length.matches() ? POINTS.getOrDefault(length.group(2), 0.0) : 0;
    double points = unit > 0 ? NumberText.parse(length.group(1)).orElse(0) * unit : 0;
    if (!(points >= Plot.COLUMN / 3 && points <= 6 * Plot.PAGE)) {
      throw new InputException(
          "--width must be column, page, or a length from 3cm to 100cm, in cm, mm, in or pt");
    }
    return points;
  }
}
