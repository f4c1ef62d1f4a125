package org.relicmc.analysis.forecast;

import java.util.List;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.data.Observation;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.model.Truth;

/** The terms whose Fisher matrices add up to a forecast's, for one thread. */
public record ForecastTerms(List<Curvature> terms) {

  /**
   * The fitted model's terms for the noise-free data of a truth, or for stored data that cannot be
   * simulated.
   */
  public static ForecastTerms of(Experiment experiment, Truth truth) {
    List<Observation> data =
        experiment.dataSets().stream().map(set -> set.forForecast(truth)).toList();
    return new ForecastTerms(experiment.terms(data).stream().map(Curvature::of).toList());
  }

  /** These terms and one more, such as the Gaussian priors. */
  public ForecastTerms with(Curvature term) {
    return new ForecastTerms(Stream.concat(terms.stream(), Stream.of(term)).toList());
  }

  /** The Fisher matrix of the free parameters' coordinates, at a truth of the fitted model. */
  public double[][] information(List<FreeParameter> free, Truth truth) {
    double[][] sum = new double[free.size()][free.size()];
    terms.forEach(term -> term.addDerivatives(free, truth.array(), new double[free.size()], sum));
    return sum;
  }
}
