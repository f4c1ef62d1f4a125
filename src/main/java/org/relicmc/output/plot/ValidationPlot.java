package org.relicmc.output.plot;

import java.awt.Color;
import java.util.List;
import org.relicmc.analysis.Validation;
import org.relicmc.support.Latex;

/** Our numbers over the paper's. */
public final class ValidationPlot {
  private ValidationPlot() {}

  public static Plot of(Validation validation) {
    return new Plot(
        "validation",
        "Our numbers over the paper's.",
        false,
        () -> {
          List<Validation.Outcome> outcomes = validation.outcomes();
          List<String> tables =
              outcomes.stream().map(outcome -> outcome.claim().table()).distinct().toList();
          double[] ratios =
              outcomes.stream()
                  .mapToDouble(outcome -> outcome.ours() / outcome.claim().paper())
                  .toArray();
          Legend legend = new Legend();
          tables.forEach(
              table -> legend.dot(table, Pen.series(tables.indexOf(table), 1).color(), true));
          Sheet.Chart chart =
              new Sheet.Chart(
                  "",
                  Scale.between(Latex.upright("row of the report"), false, 0, ratios.length + 1.0),
                  Scale.around(Latex.upright("ours / the paper's"), false, List.of(ratios)),
                  legend.dot("outside its tolerance", Color.BLACK, false),
                  panel -> {
                    panel.horizontal(Pen.GUIDE, 1);
                    for (int i = 0; i < ratios.length; i++) {
                      panel.dot(
                          Pen.series(tables.indexOf(outcomes.get(i).claim().table()), 1).color(),
                          i + 1,
                          ratios[i],
                          2,
                          outcomes.get(i).status().equals("ok"));
                    }
                  });
          return new Sheet(List.of(chart), 1, 400, 200);
        });
  }
}
