package org.relicmc.io.results;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.relicmc.analysis.finished.BayesFactor;
import org.relicmc.analysis.finished.FinishedRun;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.io.text.Json;

/** The contents of compare.json. */
public final class CompareJson {
  public static final String FILE = "compare.json";
  private static final Evidence UNKNOWN = new Evidence(Double.NaN, Double.NaN);

  private CompareJson() {}

  /** With the reason in words why a Bayes factor is missing. */
  public static Json of(
      List<FinishedRun> runs,
      List<BayesFactor> factors,
      Function<BayesFactor, String> reason,
      List<String> warnings) {
    List<Json> summaries = new ArrayList<>();
    for (FinishedRun run : runs) {
      Json json = new Json().put("label", run.label()).put("converged", run.converged());
      SummaryJson.addEvidence(json, "log_evidence", run.evidence().orElse(UNKNOWN));
      summaries.add(SummaryJson.addSamples(json, run.summary()));
    }
    List<Json> ratios = new ArrayList<>();
    for (BayesFactor factor : factors) {
      Json json =
          new Json().put("run", factor.run().label()).put("against", factor.against().label());
      SummaryJson.addEvidence(json, "log_bayes_factor", factor.value().orElse(UNKNOWN));
      ratios.add(json.put("reason", factor.value().isPresent() ? null : reason.apply(factor)));
    }
    return SummaryJson.start()
        .put("runs", summaries)
        .put("bayes_factors", ratios)
        .put("warnings", warnings);
  }
}
