package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.relicmc.estimator.Observation;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.inference.math.Matrices;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.signal.Parameter;
import org.relicmc.support.Numbers;
import org.relicmc.support.Vectors;

/**
 * The maximum of the likelihood alone, and the Fisher matrix there.
 *
 * @param outsidePrior the priors and constraints that exclude the maximum
 * @param closedForms estimates of the one free amplitude, when the shape is fixed
 */
public record FisherResult(
    Model model,
    NewtonRaphson.Fit fit,
    List<String> outsidePrior,
    List<Observation.ClosedForm> closedForms) {
  /** The half-width of the paper's 95% resolution, in σ. */
  public static final double RESOLUTION_SIGMAS = 1.96;

  /** Searches from the injection, and from the likeliest point found if that could end higher. */
  public static FisherResult of(Problem problem) {
    Experiment experiment = problem.experiment();
    ParameterSpace space = experiment.space();
    NewtonRaphson search = new NewtonRaphson(space, problem.factors());
    double[] chosen = space.coordinates(experiment.fisherStart());
    double[] injection = space.coordinates(experiment.injection());
    double[] found = problem.exploration().best();
    NewtonRaphson.Fit fit;
    if (Arrays.stream(chosen).anyMatch(Double::isFinite)) {
      fit =
          search.from(
              Vectors.of(found.length, a -> Double.isFinite(chosen[a]) ? chosen[a] : found[a]));
    } else {
      fit = search.from(Double.isFinite(Vectors.sum(injection)) ? injection : found);
      if (Double.isFinite(Vectors.sum(injection))
          && !(fit.converged() && fit.last().logLikelihood() > search.height(found) - 1e-3)) {
        NewtonRaphson.Fit other = search.from(found);
        fit =
            other.converged() && other.last().logLikelihood() > fit.last().logLikelihood() - 1e-3
                ? other
                : fit;
      }
    }
    // A ridge of maxima may cross the prior even though this point of it does not.
    boolean unique = fit.converged() && !fit.matrix().singular();
    return new FisherResult(
        experiment.model(),
        fit,
        unique ? space.excluding(space.values(fit.point())) : List.of(),
        closedForms(problem));
  }

  private static List<Observation.ClosedForm> closedForms(Problem problem) {
    Model model = problem.experiment().model();
    int index = model.space().free().get(0).index();
    if (model.space().dimension() > 1
        || problem.observations().size() > 1
        || model.parameters().get(index).domain() != Parameter.Domain.AMPLITUDE) {
      return List.of();
    }
    double[] values = problem.likeliest();
    double[] hz = problem.experiment().dataSets().get(0).bandHz(values);
    double[] omega =
        Vectors.of(
            3,
            amplitude ->
                Vectors.sum(
                    model
                        .signal()
                        .omega(
                            Vectors.of(values.length, i -> i == index ? amplitude : values[i]),
                            hz)));
    boolean linear = Math.abs(omega[2] - 2 * omega[1] + omega[0]) <= 1e-9 * omega[2];
    return linear ? problem.observations().get(0).closedForms().estimate(values, index) : List.of();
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

  private double[] stretch() {
    double[] point = point();
    return Vectors.of(point.length, a -> model.space().free().get(a).stretch(point[a]));
  }

  /** The inverse Fisher matrix in the parameters' own units. */
  public double[][] covariance() {
    return Matrices.scaled(fit.matrix().covariance(), stretch());
  }

  public double[] sigma() {
    return Matrices.sigmas(covariance());
  }

  public double[] conditionalSigma() {
    double[] stretch = stretch();
    double[] sigma = fit.matrix().conditionalSigmas();
    return Vectors.of(sigma.length, a -> sigma[a] * stretch[a]);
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

  /** A combination as a formula, less the terms that change it by under σ/10 across their prior. */
  public String formula(FisherMatrix.Combination combination) {
    StringBuilder text = new StringBuilder();
    List<String> names = coordinateNames();
    for (int a = 0; a < names.size(); a++) {
      double c = combination.coefficients()[a];
      FreeParameter parameter = model.space().free().get(a);
      if (c == 1
          || Math.abs(c) * parameter.priorSigma(parameter.logarithmic())
              > combination.sigma() / 10) {
        text.append(text.isEmpty() ? (c < 0 ? "-" : "") : c < 0 ? " - " : " + ");
        text.append(Math.abs(c) == 1 ? "" : Numbers.significant(Math.abs(c), 6) + " ")
            .append(names.get(a));
      }
    }
    return text.toString();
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
    double[] stretch = stretch();
    double[] point = point();
    List<Variable> variables = model.variables();
    return Vectors.of(point.length, a -> stretch[a] / variables.get(a).stretch(point[a]));
  }

  /** The forecast times a Gaussian with each prior's mean and variance. */
  Forecast forecastWithPrior() {
    return withPrior(model.variables(), Vectors.map(toAxes(), s -> 1 / s));
  }

  /** The Gaussian of the fitted coordinates, with that of the prior only if the prior matters. */
  Forecast ofCoordinates() {
    List<Variable> coordinates =
        model.space().free().stream()
            .map(p -> Variable.unbounded(p.name(), "", p.logarithmic()))
            .toList();
    return Comparison.priorLimited(forecast(), model.space()).isEmpty()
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

  /** What a reader must know before using these numbers. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    int d = model.space().dimension();
    if (!converged()) {
      String why = fit.outcome() == NewtonRaphson.Outcome.RAN_AWAY ? "ran away" : "did not settle";
      warnings.add(
          "Newton-Raphson "
              + why
              + " after "
              + iterations()
              + " iterations, so there is no estimate; the Fisher matrix is that at its starting"
              + " point");
    }
    if (rank() < d) {
      warnings.add(
          "the Fisher matrix is singular (rank "
              + rank()
              + " of "
              + d
              + "), so it gives no error for a parameter that the data leave free");
    }
    if (!outsidePrior.isEmpty()) {
      warnings.add(
          "the maximum of the likelihood lies outside the prior of "
              + String.join(", ", outsidePrior));
    }
    return warnings;
  }
}
