package org.relicmc.analysis.detection;

import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;

/**
 * What {@code snr} reports.
 *
 * @param now absent when the injection lacks the parameter that was solved for
 * @param solved the name of that parameter, if there is one
 */
public record SnrResult(
    @Nullable Detectability now,
    double threshold,
    @Nullable String solved,
    Detectability.@Nullable Limit limit,
    Detectability.@Nullable Limit singleLimit) {
  public static SnrResult of(Experiment experiment, double threshold, @Nullable String solve) {
    return new SnrResult(
        experiment.injected() ? Detectability.of(experiment, threshold) : null,
        threshold,
        solve,
        solve == null ? null : Detectability.limit(experiment, solve, threshold),
        solve == null ? null : Detectability.singleDetectorLimit(experiment, solve).orElse(null));
  }
}
