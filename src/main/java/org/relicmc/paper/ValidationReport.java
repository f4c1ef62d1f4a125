package org.relicmc.paper;

import java.awt.Color;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.relicmc.io.text.Latex;
import org.relicmc.report.plot.ChartBuilder;
import org.relicmc.report.plot.Pen;
import org.relicmc.report.plot.Plot;
import org.relicmc.report.plot.Scale;
import org.relicmc.report.plot.Sheet;
import org.relicmc.report.text.TextTable;
import org.relicmc.support.Numbers;

/** The paper's numbers beside ours. */
public final class ValidationReport {
  private ValidationReport() {}

  public static Plot plot(Validation validation) {
    String caption = "Our numbers over the paper's.";
    return new Plot("validation", caption, false, () -> ratios(validation.outcomes()));
  }

  private static Sheet ratios(List<Validation.Outcome> rows) {
    List<String> tables = rows.stream().map(row -> row.claim().table()).distinct().toList();
    double[] ratios = rows.stream().mapToDouble(row -> row.ours() / row.claim().paper()).toArray();
    ChartBuilder chart = new ChartBuilder();
    Function<String, Color> colour = table -> Pen.series(tables.indexOf(table), 1).color();
    tables.forEach(table -> chart.legend().dot(table, colour.apply(table), true));
    chart.legend().dot("outside its tolerance", Color.BLACK, false);
    chart.horizontal(Pen.GUIDE, 1);
    for (int i = 0; i < ratios.length; i++) {
      boolean ok = rows.get(i).status().equals("ok");
      chart.dot(colour.apply(rows.get(i).claim().table()), i + 1, ratios[i], 2, ok);
    }
    Scale x = Scale.between(Latex.upright("row of the report"), false, 0, ratios.length + 1.0);
    Scale y = Scale.around(Latex.upright("ours / the paper's"), false, List.of(ratios));
    return new Sheet(List.of(chart.build("", x, y)), 1, 400, 200);
  }

  public static TextTable table(Validation validation) {
    TextTable table =
        new TextTable(
            "table", "run", "quantity", "at", "ours", "paper", "ratio", "tolerance", "status");
    for (Validation.Outcome outcome : validation.outcomes()) {
      Validation.Claim claim = outcome.claim();
      int digits = claim.quantity().startsWith("correlation") ? 6 : 4;
      table.add(
          claim.table(),
          claim.run(),
          claim.quantity(),
          claim.injection().entrySet().stream()
              .map(value -> value.getKey() + "=" + Numbers.exact(value.getValue()))
              .collect(Collectors.joining(" ")),
          Numbers.significant(outcome.ours(), digits),
          digits == 6 ? Numbers.exact(claim.paper()) : Numbers.brief(claim.paper()),
          Numbers.fixed(outcome.ours() / claim.paper(), digits - 1),
          tolerance(claim),
          outcome.status() + (outcome.note().isEmpty() ? "" : ": " + outcome.note()));
    }
    return table;
  }

  private static String tolerance(Validation.Claim claim) {
    return switch (claim.test()) {
      case "ratio" -> Numbers.brief(100 * claim.tolerance()) + "%";
      case "factor" -> "factor " + Numbers.brief(claim.tolerance());
      case "sigmas" -> Numbers.brief(claim.tolerance()) + " sigma";
      default -> "±" + Numbers.brief(claim.tolerance());
    };
  }

  public static String total(Validation validation) {
    return "%s within tolerance, %s outside, %s skipped."
        .formatted(
            validation.count("ok"), validation.count("outside"), validation.count("skipped"));
  }

  public static String markdown(Validation validation) {
    return "# The paper's tables, recomputed\n\n"
        + "Written by `relicmc validate`. The paper is Wang and Zhang, arXiv:1808.02995."
        + " Resolutions are 1.96σ, and\n"
        + "that of r is a share of r. A recovery is one random draw, so it is held to the"
        + " truth and not to the paper's draw.\n\n"
        + "%s\n\n%s\n".formatted(total(validation), table(validation).markdown());
  }
}
