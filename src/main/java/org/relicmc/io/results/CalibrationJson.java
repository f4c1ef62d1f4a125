package org.relicmc.io.results;

import java.util.List;
import org.relicmc.analysis.campaign.Calibration;
import org.relicmc.io.text.Json;

/** The contents of calibration.json. */
public final class CalibrationJson {
  private CalibrationJson() {}

  public static Json of(Calibration calibration, List<String> warnings) {
    Json parameters = new Json();
    for (Calibration.OfParameter one : calibration.parameters()) {
      parameters.put(
          one.variable().name(),
          new Json()
              .put("axis", one.variable().axis())
              .put("ranked", one.ranked())
              .put("ks_p_value", one.ksPValue())
              .put(
                  "posterior_coverage",
                  ComparisonJson.byMass(k -> one.posteriorCoverage().get(k).value()))
              .put(
                  "posterior_coverage_error",
                  ComparisonJson.byMass(k -> one.posteriorCoverage().get(k).error()))
              .put(
                  "fisher_coverage",
                  ComparisonJson.byMass(k -> one.fisherCoverage().get(k).value()))
              .put(
                  "fisher_coverage_error",
                  ComparisonJson.byMass(k -> one.fisherCoverage().get(k).error()))
              .put("fisher_bias", ComparisonJson.measurement(one.bias()))
              .put("fisher_scatter", ComparisonJson.measurement(one.scatter())));
    }
    return SummaryJson.start()
        .put("from", calibration.fromPrior() ? "prior" : "injection")
        .put("injections", calibration.injections())
        .put("failed", calibration.failed())
        .put("without_fisher_estimate", calibration.withoutFisher())
        .put("parameters", parameters)
        .put("warnings", warnings);
  }
}
