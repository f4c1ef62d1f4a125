package org.relicmc.paper;

import java.awt.Color;
import java.util.List;
import org.relicmc.io.text.Latex;
import org.relicmc.report.plot.Legend;
import org.relicmc.report.plot.Pen;
import org.relicmc.report.plot.Plot;
import org.relicmc.report.plot.Scale;
import org.relicmc.report.plot.Sheet;

/** Our numbers over the paper's. */
public final class ValidationPlot {
  private ValidationPlot() {}

  public static Plot of(Validation validation) {
    return new Plot(
        "validation", "Our numbers over the paper's.", false, () -> sheet(validation.outcomes()));
  }

  private static Sheet sheet(List<Validation.Outcome> outcomes) {

    List<String> tables =
        outcomes.stream().map(outcome -> outcome.claim().table()).distinct().toList();
    double[] ratios =
        outcomes.stream()
            .mapToDouble(outcome -> outcome.ours() / outcome.claim().paper())
            .toArray();
    Legend legend = new Legend();
    tables.forEach(table -> legend.dot(table, Pen.series(tables.indexOf(table), 1).color(), true));
    Sheet.Chart chart =
        new Sheet.Chart(
            "",
            Scale.between(Latex.upright("row of the report"), false, 0, ratios.length + 1.0),
            Scale.around(Latex.upright("ours / the paper's"), false, List.of(ratios)),
            legend.dot("outside its tolerance", Color.BLACK, false),
            axes -> {
              axes.horizontal(Pen.GUIDE, 1);
              for (int i = 0; i < ratios.length; i++) {
                Pen pen = Pen.series(tables.indexOf(outcomes.get(i).claim().table()), 1);
                axes.dot(pen.color(), i + 1, ratios[i], 2, outcomes.get(i).status().equals("ok"));
              }
            });
    return new Sheet(List.of(chart), 1, 400, 200);
  }
}
