package org.relicmc.io.results;

import java.util.List;
import org.relicmc.analysis.forecast.GoodnessOfFit;
import org.relicmc.analysis.forecast.Misfit;
import org.relicmc.io.text.Json;
import org.relicmc.support.Keys;

/** The {@code goodness_of_fit} part of summary.json. */
final class GoodnessJson {
  private GoodnessJson() {}

  static Json of(GoodnessOfFit goodness) {
    boolean judged =
        goodness.fails()
            || !Double.isNaN(goodness.pValue())
            || !Double.isNaN(goodness.expectedExcess());
    return new Json()
        .put("fits", judged ? (Boolean) !goodness.fails() : null)
        .put("p_value", goodness.pValue())
        .put("expected_excess", goodness.expectedExcess())
        .put("expected_p_value", goodness.expectedPValue())
        .put("untested", goodness.untested().orElse(null))
        .put("largest_residual", goodness.largest().map(GoodnessJson::of).orElse(null));
  }

  private static Json of(Misfit misfit) {
    return new Json()
        .put("data_set", misfit.dataSet() + 1)
        .put("series", misfit.series().name())
        .put("axis", Keys.of(misfit.series().axis()))
        .put("band", List.of(misfit.where().low(), misfit.where().high()))
        .put("sigmas", misfit.sigmas())
        .put("ratio", misfit.ratio());
  }
}
