package org.relicmc.analysis.forecast;

import java.util.Arrays;
import java.util.List;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.Model;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.data.Observation;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * The maximum of the likelihood alone, and the Fisher matrix there.
 *
 * @param outsidePrior the priors and constraints that exclude the maximum
 * @param priorLimited those that change the forecast
 * @param closedForms estimates of the one free amplitude, when the shape is fixed
 */
public record FisherResult(
    Model model,
    NewtonRaphson.Fit fit,
    List<String> outsidePrior,
    List<String> priorLimited,
    List<Observation.ClosedForm> closedForms) {
  /** The half-width of the paper's 95% resolution, in σ. */
  public static final double RESOLUTION_SIGMAS = 1.96;

  /** Searches from the injection, and from the likeliest point found if that could end higher. */
  public static FisherResult of(ObservedExperiment observed) {
    Experiment experiment = observed.experiment();
    ParameterSpace space = experiment.space();
    NewtonRaphson search = new NewtonRaphson(space, observed.terms());
    double[] chosen = space.coordinates(experiment.fisherStart());
    double[] injection = space.coordinates(experiment.injection());
    double[] found = observed.pilot().best();
    NewtonRaphson.Fit fit;
    if (Arrays.stream(chosen).anyMatch(Double::isFinite)) {
      fit =
          search.from(
              Vectors.of(found.length, a -> Double.isFinite(chosen[a]) ? chosen[a] : found[a]));
    } else {
      fit = search.from(Double.isFinite(Vectors.sum(injection)) ? injection : found);
      if (Double.isFinite(Vectors.sum(injection))
          && !(fit.converged()
              && fit.last().logLikelihood() > search.logLikelihood(found) - 1e-3)) {
        NewtonRaphson.Fit other = search.from(found);
        fit =
            other.converged() && other.last().logLikelihood() > fit.last().logLikelihood() - 1e-3
                ? other
                : fit;
      }
    }
    // A ridge of maxima may cross the prior even though this point of it does not.
    boolean unique = fit.converged() && !fit.matrix().singular();
    Forecast forecast =
        new FisherResult(experiment.model(), fit, List.of(), List.of(), List.of()).forecast();
    return new FisherResult(
        experiment.model(),
        fit,
        unique ? space.excluding(space.values(fit.point())) : List.of(),
        PriorInfluence.on(forecast, space),
        closedForms(observed));
  }

  private static List<Observation.ClosedForm> closedForms(ObservedExperiment observed) {
    Model model = observed.experiment().model();
    int index = model.space().free().get(0).index();
    if (model.space().dimension() > 1
        || observed.observations().size() > 1
        || model.parameters().get(index).domain() != Parameter.Domain.AMPLITUDE) {
      return List.of();
    }
    double[] values = observed.likeliest();
    double[] hz = observed.experiment().dataSets().get(0).band().grid(2);
    double[] omega = new double[3];
    for (int amplitude = 0; amplitude < 3; amplitude++) {
      double[] probe = values.clone();
      probe[index] = amplitude;
      omega[amplitude] = Vectors.sum(model.signal().omega(probe, hz));
    }
    boolean linear = Math.abs(omega[2] - 2 * omega[1] + omega[0]) <= 1e-9 * omega[2];
    return linear
        ? observed.observations().get(0).closedForms().estimate(values, index)
        : List.of();
  }

  public boolean converged() {
    return fit.converged();
  }

  public int rank() {
    return fit.matrix().rank();
  }

  public int iterations() {
    return fit.path().size() - 1;
  }

  /** The free parameters' values at these coordinates. */
  public double[] valuesAt(double[] coordinates) {
    return Vectors.of(coordinates.length, a -> model.space().free().get(a).value(coordinates[a]));
  }

  /** The values at which the matrix holds. */
  public double[] point() {
    return valuesAt(fit.point());
  }

  /** The maximum; NaN when there is none, and for a parameter that the data leave free. */
  public double[] estimate() {
    double[] sigma = sigma();
    double[] point = point();
    return Vectors.of(
        point.length, a -> converged() && !Double.isNaN(sigma[a]) ? point[a] : Double.NaN);
  }

  private double[] jacobian() {
    double[] point = point();
    return Vectors.of(point.length, a -> model.space().free().get(a).jacobian(point[a]));
  }

  /** The inverse Fisher matrix in the parameters' own units. */
  public double[][] covariance() {
    return Matrices.scaled(fit.matrix().covariance(), jacobian());
  }

  public double[] sigma() {
    return Matrices.sigmas(covariance());
  }

  public double[] conditionalSigma() {
    double[] jacobian = jacobian();
    double[] sigma = fit.matrix().conditionalSigmas();
    return Vectors.of(sigma.length, a -> sigma[a] * jacobian[a]);
  }

  public double[][] correlation() {
    return Matrices.correlation(fit.matrix().covariance());
  }

  /** The combinations of the coordinates that have independent errors, the best measured first. */
  public List<FisherMatrix.Combination> combinations() {
    return fit.matrix()
        .combinations(
            model.space().free().stream()
                .mapToDouble(p -> p.priorSigma(p.logarithmic()))
                .toArray());
  }

  /** The names of the coordinates: "ln r" where the logarithm is used. */
  public List<String> coordinateNames() {
    return model.space().free().stream()
        .map(p -> (p.logarithmic() ? "ln " : "") + p.name())
        .toList();
  }

  /** The Gaussian that the matrix stands for, on the axes of the parameters' priors. */
  public Forecast forecast() {
    List<Variable> variables = model.variables();
    double[] estimate = estimate();
    return new Forecast(
        variables,
        Vectors.of(estimate.length, a -> variables.get(a).toAxis(estimate[a])),
        Matrices.scaled(fit.matrix().covariance(), toAxes()));
  }

  /** d axis coordinate / d fitted coordinate. */
  private double[] toAxes() {
    double[] jacobian = jacobian();
    double[] point = point();
    List<Variable> variables = model.variables();
    return Vectors.of(point.length, a -> jacobian[a] / variables.get(a).jacobian(point[a]));
  }

  /** The forecast times a Gaussian with each prior's mean and variance. */
  public Forecast forecastWithPrior() {
    return withPrior(model.variables(), Vectors.map(toAxes(), s -> 1 / s));
  }

  /** The Gaussian of the fitted coordinates, with that of the prior only if the prior matters. */
  public Forecast ofCoordinates() {
    List<Variable> coordinates =
        model.space().free().stream()
            .map(p -> Variable.unbounded(p.name(), "", p.logarithmic()))
            .toList();
    return priorLimited.isEmpty()
        ? new Forecast(coordinates, fit.point(), fit.matrix().covariance())
        : withPrior(coordinates, Vectors.filled(coordinates.size(), 1));
  }

  private Forecast withPrior(List<Variable> variables, double[] fittedPerAxis) {
    int d = variables.size();
    double[][] data = Matrices.scaled(fit.matrix().information(), fittedPerAxis);
    double[] point = point();
    double[] at = Vectors.of(d, a -> variables.get(a).toAxis(point[a]));
    double[] curvature = new double[d];
    double[] pull = new double[d];
    for (int a = 0; a < d; a++) {
      double[] prior = model.space().free().get(a).evenDraws(variables.get(a).logarithmic());
      curvature[a] = 1 / Vectors.variance(prior);
      pull[a] = curvature[a] * (Vectors.mean(prior) - at[a]);
    }
    double[][] covariance =
        new FisherMatrix(Matrices.of(d, (a, b) -> data[a][b] + (a == b ? curvature[a] : 0)))
            .covariance();
    double[] shift = Matrices.times(covariance, pull);
    return new Forecast(
        variables, Vectors.of(d, a -> converged() ? at[a] + shift[a] : Double.NaN), covariance);
  }
}
