package org.relicmc.api;

import java.util.List;
import org.relicmc.analysis.posterior.ModelEvidence;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.inference.Samples;
import org.relicmc.report.text.Explanation;
import org.relicmc.report.text.Warnings;

/**
 * A sampled posterior, with what the command {@code run} says of it.
 *
 * @param samples of the free parameters, with their diagnostics and the evidence
 * @param logBayesFactor of the background against the foregrounds and the noise alone; NaN where
 *     that has no meaning
 * @param explanation what the data measure, whether the Fisher forecast holds, and what to quote
 * @param warnings what a reader must know, beside {@link Session#warnings}
 */
public record Inference(
    Samples samples, double logBayesFactor, List<String> explanation, List<String> warnings) {
  static Inference of(Posterior posterior) {
    ModelEvidence evidence = posterior.evidence();
    return new Inference(
        new Samples(
            posterior.experiment().space(),
            posterior.result().chains(),
            evidence.evidence(),
            posterior.modes()),
        evidence.overForegrounds().logValue(),
        Explanation.of(posterior),
        List.copyOf(Warnings.of(posterior)));
  }
}
