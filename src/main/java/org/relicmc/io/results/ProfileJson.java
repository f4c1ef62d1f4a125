package org.relicmc.io.results;

import java.util.List;
import java.util.Optional;
import org.relicmc.analysis.profile.ProfileResult;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.profile.ProfileCurve;
import org.relicmc.io.text.Json;

/** The contents of profile.json. */
public final class ProfileJson {
  public static final String FILE = "profile.json";

  private ProfileJson() {}

  /** The results, with the reasons for which Wilks's thresholds are unsafe and all the warnings. */
  public static Json of(ProfileResult result, List<String> doubts, List<String> warnings) {
    ProfileCurve curve = result.curve();
    Marginal marginal = result.marginal();
    Json posterior =
        new Json()
            .put(
                "quantiles",
                Json.byName(
                    Marginal.LEVELS.stream().map(String::valueOf).toList(), marginal.quantiles()))
            .put("converged", result.shortfalls().isEmpty());
    Optional<Json> fisher =
        result
            .parabola()
            .map(
                parabola ->
                    new Json()
                        .put("estimate", parabola.interval(0)[0])
                        .put("interval_68", parabola.interval(ProfileCurve.THRESHOLD_68))
                        .put("interval_95", parabola.interval(ProfileCurve.THRESHOLD_95)));
    return SummaryJson.start()
        .put("parameter", result.parameter().name())
        .put("best_fit", Json.byName(result.observed().space().names(), result.point(curve.best())))
        .put("intervals_68", curve.intervals(ProfileCurve.THRESHOLD_68))
        .put("intervals_95", curve.intervals(ProfileCurve.THRESHOLD_95))
        .put("wilks", new Json().put("safe", doubts.isEmpty()).put("reasons", doubts))
        .put("posterior", posterior)
        .put("fisher", fisher.orElse(null))
        .put("warnings", warnings);
  }
}
