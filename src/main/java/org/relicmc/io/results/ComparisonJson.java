package org.relicmc.io.results;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.posterior.Comparison;
import org.relicmc.analysis.posterior.GaussianCheck;
import org.relicmc.analysis.posterior.PublishedForecast;
import org.relicmc.inference.density.Density2D;
import org.relicmc.io.text.Json;
import org.relicmc.support.Numbers;

/** The {@code comparison} part of summary.json. */
final class ComparisonJson {
  private ComparisonJson() {}

  static Json of(Optional<Comparison> comparison, List<String> explanation) {
    return new Json()
        .put("verdict", comparison.map(Comparison::verdict).orElse(null))
        .put("reasons", comparison.map(Comparison::reasonKeys).orElse(List.of()))
        .put("explanation", explanation)
        .put("likelihood_only", check(comparison.map(Comparison::direct).orElse(null)))
        .put("own_units", check(comparison.map(Comparison::ownUnits).orElse(null)))
        .put("with_prior", check(comparison.map(Comparison::withPrior).orElse(null)))
        .put("measured", check(comparison.map(Comparison::measured).orElse(null)));
  }

  /**
   * Adds the fields that only a run has: the forecast with its Gaussian priors, as a whole and for
   * each interval.
   */
  static void addPublished(Json json, Optional<PublishedForecast> published) {
    Json intervals = new Json();
    for (PublishedForecast.Interval interval :
        published.map(PublishedForecast::intervals).orElse(List.of())) {
      intervals.put(
          interval.name(),
          new Json()
              .put("fisher", interval.fisher())
              .put("sampled", interval.sampled())
              .put("holds", interval.holds()));
    }
    Optional<Comparison> withPriors =
        published
            .filter(forecast -> forecast.fisher().hasGaussianPrior())
            .map(PublishedForecast::comparison);
    json.put(
            "with_gaussian_priors",
            withPriors
                .map(
                    found ->
                        new Json()
                            .put("verdict", found.verdict())
                            .put("reasons", found.reasonKeys())
                            .put("check", check(found.direct())))
                .orElse(null))
        .put("intervals", published.isEmpty() ? null : intervals);
  }

  private static @Nullable Json check(@Nullable GaussianCheck check) {
    if (check == null) {
      return null;
    }
    Json parameters = new Json();
    for (GaussianCheck.Width width : check.parameters()) {
      Json json = new Json().put("axis", width.variable().axis());
      json.put("sampled_sigma", width.sampledSigma()).put("fisher_sigma", width.forecastSigma());
      json.put("sigma_ratio", measurement(width.sigmaRatio()));
      parameters.put(width.variable().name(), json.put("shift", measurement(width.shift())));
    }
    List<Json> pairs = new ArrayList<>();
    for (GaussianCheck.Correlation pair : check.pairs()) {
      Json json = new Json().put("x", pair.first()).put("y", pair.second());
      pairs.add(json.put("sampled", measurement(pair.sampled())).put("fisher", pair.forecast()));
    }
    return new Json()
        .put("agrees", check.agrees())
        .put("parameters", parameters)
        .put("correlations", pairs)
        .put("inside_ellipsoid", byMass(k -> measurement(check.inside().get(k))));
  }

  static Json byMass(IntFunction<?> value) {
    return Json.byName(Density2D.MASSES.stream().map(Numbers::exact).toList(), value);
  }

  static Json measurement(GaussianCheck.Estimate measurement) {
    return new Json().put("value", measurement.value()).put("error", measurement.error());
  }
}
