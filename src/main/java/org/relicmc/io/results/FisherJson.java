package org.relicmc.io.results;

import java.util.List;
import org.relicmc.analysis.forecast.DefinedForecast;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.data.ClosedForm;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.io.text.Json;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Keys;

/** The {@code fisher} part of summary.json. */
final class FisherJson {
  private FisherJson() {}

  static Json of(FisherResult fisher, Forecast forecast) {
    double[][] withPriors = fisher.covarianceWithGaussianPriors();
    List<String> names = fisher.hypothesis().space().names();
    return new Json()
        .put("converged", fisher.converged())
        .put("outcome", Keys.of(fisher.fit().outcome()))
        .put("iterations", fisher.iterations())
        .put("rank", fisher.rank())
        .put("estimate", Json.byName(names, fisher.estimate()))
        .put("sigma", Json.byName(names, fisher.sigma()))
        .put("conditional_sigma", Json.byName(names, fisher.conditionalSigma()))
        .put("resolution_95", Json.byName(names, resolutions(fisher.sigma())))
        .put(
            "conditional_resolution_95", Json.byName(names, resolutions(fisher.conditionalSigma())))
        .put("correlation", Json.byName(names, fisher.correlation()))
        .put("interval_95", Json.byName(names, forecast::interval))
        .put(
            "with_prior",
            new Json()
                .put("sigma", Json.byName(names, Matrices.sigmas(withPriors)))
                .put("correlation", Json.byName(names, Matrices.correlation(withPriors))))
        .put(
            "best_fit",
            Json.byName(
                names, a -> fisher.bestFit()[fisher.hypothesis().space().free().get(a).index()]))
        .put("derived", derived(DefinedForecast.of(fisher)))
        .put("evaluated_at", Json.byName(names, fisher.point()))
        .put("at_bound", fisher.fit().bounds())
        .put("outside_prior", fisher.outsidePrior())
        .put(
            "combinations",
            fisher.combinations().stream()
                .map(combination -> combination(fisher, combination))
                .toList())
        .put(
            "closed_form",
            fisher.closedForms().stream().map(form -> closedForm(names.get(0), form)).toList())
        .put(
            "path",
            fisher.fit().path().stream().map(iteration -> iteration(fisher, iteration)).toList());
  }

  private static double[] resolutions(double[] sigma) {
    return Vectors.map(sigma, s -> FisherResult.RESOLUTION_SIGMAS * s);
  }

  private static Json combination(FisherResult fisher, FisherMatrix.Combination combination) {
    return new Json()
        .put("coefficients", Json.byName(fisher.coordinateNames(), combination.coefficients()))
        .put(
            "value",
            fisher.converged()
                ? ArrayMath.dot(combination.coefficients(), fisher.fit().point())
                : Double.NaN)
        .put("sigma", combination.sigma())
        .put("prior_sigma", combination.priorSigma())
        .put("measured", combination.measured());
  }

  private static Json closedForm(String parameter, ClosedForm form) {
    return new Json()
        .put("method", form.method())
        .put("parameter", parameter)
        .put("estimate", form.estimate())
        .put("sigma", form.sigma())
        .put("note", form.note());
  }

  private static Json iteration(FisherResult fisher, NewtonRaphson.Iteration iteration) {
    return new Json()
        .put(
            "values",
            Json.byName(
                fisher.hypothesis().space().names(), fisher.valuesAt(iteration.coordinates())))
        .put("log_likelihood", iteration.logLikelihood())
        .put("step_fraction", iteration.stepFraction())
        .put("remaining_sigma", iteration.remaining());
  }

  private static Json derived(Forecast forecast) {
    Json all = new Json();
    for (int k = 0; k < forecast.centre().length; k++) {
      all.put(
          forecast.variables().get(k).name(),
          new Json()
              .put("estimate", forecast.ownCentre(k))
              .put("sigma", forecast.ownSigma(k))
              .put("interval_95", forecast.interval(k)));
    }
    return all;
  }
}
