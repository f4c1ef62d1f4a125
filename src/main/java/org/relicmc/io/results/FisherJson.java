package org.relicmc.io.results;

import java.util.List;
import org.relicmc.analysis.forecast.DefinedForecast;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.data.ClosedForm;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.inference.prior.FreeParameter;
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
    List<String> names = fisher.names();
    Forecast defined = DefinedForecast.of(fisher);
    List<FreeParameter> free = fisher.hypothesis().space().free();
    Json withPrior = new Json().put("sigma", Json.byName(names, Matrices.sigmas(withPriors)));
    withPrior.put("correlation", Json.byName(names, Matrices.correlation(withPriors)));
    List<Json> combinations =
        fisher.combinations().stream().map(c -> combination(fisher, c)).toList();
    return new Json()
        .put("converged", fisher.converged())
        .put("outcome", Keys.of(fisher.fit().outcome()))
        .put("iterations", fisher.iterations())
        .put("rank", fisher.rank())
        .put("estimate", Json.byName(names, fisher.estimate()))
        .put("sigma", Json.byName(names, fisher.sigma()))
        .put("conditional_sigma", Json.byName(names, fisher.conditionalSigma()))
        .put("resolution_95", resolutions(names, fisher.sigma()))
        .put("conditional_resolution_95", resolutions(names, fisher.conditionalSigma()))
        .put("correlation", Json.byName(names, fisher.correlation()))
        .put("interval_95", Json.byName(names, forecast::interval))
        .put("with_prior", withPrior)
        .put("best_fit", Json.byName(names, a -> fisher.bestFit()[free.get(a).index()]))
        .put("derived", Json.byName(defined.names(), k -> derived(defined, k)))
        .put("evaluated_at", Json.byName(names, fisher.point()))
        .put("at_bound", fisher.fit().bounds())
        .put("outside_prior", fisher.outsidePrior())
        .put("combinations", combinations)
        .put("closed_form", fisher.closedForms().stream().map(f -> closedForm(names, f)).toList())
        .put("path", fisher.fit().path().stream().map(step -> iteration(fisher, step)).toList());
  }

  private static Json resolutions(List<String> names, double[] sigma) {
    return Json.byName(names, Vectors.times(FisherResult.RESOLUTION_SIGMAS, sigma));
  }

  private static Json combination(FisherResult fisher, FisherMatrix.Combination combination) {
    double value = ArrayMath.dot(combination.coefficients(), fisher.fit().point());
    return new Json()
        .put("coefficients", Json.byName(fisher.coordinateNames(), combination.coefficients()))
        .put("value", fisher.converged() ? value : Double.NaN)
        .put("sigma", combination.sigma())
        .put("prior_sigma", combination.priorSigma())
        .put("measured", combination.measured());
  }

  private static Json closedForm(List<String> names, ClosedForm form) {
    return new Json()
        .put("method", form.method())
        .put("parameter", names.get(0))
        .put("estimate", form.estimate())
        .put("sigma", form.sigma())
        .put("note", form.note());
  }

  private static Json iteration(FisherResult fisher, NewtonRaphson.Iteration iteration) {
    return new Json()
        .put("values", Json.byName(fisher.names(), fisher.valuesAt(iteration.coordinates())))
        .put("log_likelihood", iteration.logLikelihood())
        .put("step_fraction", iteration.stepFraction())
        .put("remaining_sigma", iteration.remaining());
  }

  private static Json derived(Forecast forecast, int index) {
    return new Json()
        .put("estimate", forecast.linearCentre(index))
        .put("sigma", forecast.linearSigma(index))
        .put("interval_95", forecast.interval(index));
  }
}
