package org.relicmc.io.results;

import java.util.List;
import org.relicmc.analysis.campaign.Calibration;
import org.relicmc.analysis.posterior.GaussianCheck;
import org.relicmc.io.text.Json;

/** The contents of calibration.json. */
public final class CalibrationJson {
  private CalibrationJson() {}

  public static Json of(Calibration calibration, List<String> warnings) {
    Json parameters = new Json();
    for (Calibration.OfParameter found : calibration.parameters()) {
      Json json = new Json().put("axis", found.variable().axis());
      json.put("ranked", found.ranked()).put("ks_p_value", found.ksPValue());
      addCoverage(json, "posterior_coverage", found.posteriorCoverage());
      addCoverage(json, "fisher_coverage", found.fisherCoverage());
      json.put("fisher_bias", ComparisonJson.measurement(found.bias()));
      json.put("fisher_scatter", ComparisonJson.measurement(found.scatter()));
      parameters.put(found.variable().name(), json);
    }
    return SummaryJson.start()
        .put("from", calibration.fromPrior() ? "prior" : "injection")
        .put("injections", calibration.injections())
        .put("failed", calibration.failed())
        .put("without_fisher_estimate", calibration.withoutFisher())
        .put("parameters", parameters)
        .put("warnings", warnings);
  }

  private static void addCoverage(Json json, String key, List<GaussianCheck.Estimate> coverage) {
    json.put(key, ComparisonJson.byMass(k -> coverage.get(k).value()));
    json.put(key + "_error", ComparisonJson.byMass(k -> coverage.get(k).error()));
  }
}
