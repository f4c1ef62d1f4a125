package org.relicmc.io.results;

import java.util.List;
import java.util.function.Function;
import org.relicmc.analysis.finished.BayesFactor;
import org.relicmc.analysis.finished.FinishedRun;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.io.text.Json;

/** The contents of compare.json. */
public final class CompareJson {
  public static final String FILE = "compare.json";

  private CompareJson() {}

  /** With the reason in words why a Bayes factor is missing. */
  public static Json of(
      List<FinishedRun> runs,
      List<BayesFactor> factors,
      Function<BayesFactor, String> reason,
      List<String> warnings) {
    return SummaryJson.start()
        .put(
            "runs",
            runs.stream()
                .map(
                    run ->
                        SummaryJson.addSamples(
                            new Json()
                                .put("label", run.label())
                                .put("converged", run.converged())
                                .put(
                                    "log_evidence",
                                    run.evidence().map(Evidence::logValue).orElse(Double.NaN))
                                .put(
                                    "log_evidence_error",
                                    run.evidence().map(Evidence::error).orElse(Double.NaN)),
                            run.summary()))
                .toList())
        .put(
            "bayes_factors",
            factors.stream()
                .map(
                    factor ->
                        new Json()
                            .put("run", factor.run().label())
                            .put("against", factor.against().label())
                            .put(
                                "log_bayes_factor",
                                factor.value().map(Evidence::logValue).orElse(Double.NaN))
                            .put(
                                "log_bayes_factor_error",
                                factor.value().map(Evidence::error).orElse(Double.NaN))
                            .put(
                                "reason", factor.value().isPresent() ? null : reason.apply(factor)))
                .toList())
        .put("warnings", warnings);
  }
}
