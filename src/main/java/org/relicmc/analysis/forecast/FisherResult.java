package org.relicmc.analysis.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.Hypothesis;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.data.ClosedForm;
import org.relicmc.data.Observation;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.fisher.GaussianPriors;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.inference.fisher.NewtonRaphson.Fit;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.model.Model;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * The maximum of the likelihood alone, and the Fisher matrix there.
 *
 * @param bestFit the values of all parameters at the highest point that the prior allows
 * @param conflict how the data contradict the prior, if they do
 * @param outsidePrior the priors and constraints that exclude the maximum
 * @param priorLimited those that change the forecast
 * @param closedForms estimates of the one free amplitude, when the shape is fixed
 */
public record FisherResult(
    Hypothesis hypothesis,
    Fit fit,
    double[] bestFit,
    Optional<PriorConflict> conflict,
    List<String> outsidePrior,
    List<String> priorLimited,
    List<ClosedForm> closedForms) {
  /** The half-width of the paper's 95% resolution, in σ. */
  public static final double RESOLUTION_SIGMAS = 1.96;

  private static final int SAMPLES_SEARCHED = 100_000;

  /** The result of a fit, with nothing yet said of its prior. */
  public FisherResult(Hypothesis hypothesis, Fit fit) {
    this(
        hypothesis,
        fit,
        NewtonRaphson.values(hypothesis.space(), fit.point()),
        Optional.empty(),
        List.of(),
        List.of(),
        List.of());
  }

  /** Searches from the injection and from the likeliest point that the pilot found. */
  public static FisherResult of(ObservedExperiment observed) {
    return of(observed, List.of());
  }

  /**
   * The maximum and the Fisher matrix that {@link #of(ObservedExperiment)} finds, for a caller that
   * asks nothing about the prior. Where the likelihood is one Gaussian peak, no fit within the
   * prior need come first.
   */
  public static FisherResult ofMaximum(ObservedExperiment observed) {
    Experiment experiment = observed.experiment();
    boolean plain =
        observed.pilot().plainShape().isPresent()
            && experiment.fisherStart().byName().isEmpty()
            && !observed.experiment().confined();
    List<double[]> starts = plain ? observed.starts(List.of()) : List.of();
    return Optional.of(starts)
        .filter(all -> plain && all.stream().allMatch(x -> Double.isFinite(Vectors.sum(x))))
        .flatMap(all -> new NewtonRaphson(observed.space(), observed.terms()).nearAll(all))
        .map(fit -> new FisherResult(experiment.hypothesis(), fit))
        .orElseGet(() -> of(observed));
  }

  /** Searches from the highest sample of some chains as well. */
  public static FisherResult of(ObservedExperiment observed, Chains chains) {
    JointPrior prior = new JointPrior(observed.space());
    int[] rows = Vectors.evenRows(chains.rows(), SAMPLES_SEARCHED);
    IntToDoubleFunction ofRow = r -> chains.logPosterior()[r] - prior.logDensity(chains.point(r));
    double[] logLikelihood = Arrays.stream(rows).mapToDouble(ofRow).toArray();
    return of(observed, List.of(chains.point(rows[Vectors.indexOfMax(logLikelihood)])));
  }

  private static FisherResult of(ObservedExperiment observed, List<double[]> starts) {
    Hypothesis hypothesis = observed.experiment().hypothesis();
    ParameterSpace space = hypothesis.space();
    NewtonRaphson search = new NewtonRaphson(space, observed.terms());
    Fit inPrior = search.highestInPrior(observed.starts(starts));
    Fit fit = maximum(observed, search, inPrior);
    FisherResult bare = new FisherResult(hypothesis, fit);
    // A ridge of maxima may cross the prior even though this point of it does not.
    boolean unique = bare.peaked() && !fit.matrix().singular();
    double[] bestFit = NewtonRaphson.values(space, inPrior.point());
    Optional<PriorConflict> conflict = PriorConflict.of(search, inPrior, bare);
    List<String> outside = unique ? space.excluding(bare.bestFit()) : List.of();
    List<String> limited = PriorInfluence.on(bare.forecast(), space);
    List<ClosedForm> closedForms = closedForms(observed, bestFit);
    return new FisherResult(hypothesis, fit, bestFit, conflict, outside, limited, closedForms);
  }

  /**
   * The fit from one point with the Gaussian priors as measurements, and what the other priors do
   * to it.
   */
  public static FisherResult withGaussianPriors(ObservedExperiment observed, double[] start) {
    Hypothesis hypothesis = observed.experiment().hypothesis();
    ParameterSpace space = hypothesis.space();
    List<LikelihoodTerm> terms = new ArrayList<>(observed.terms());
    GaussianPriors priors = new GaussianPriors(space);
    terms.add(priors);
    NewtonRaphson search = new NewtonRaphson(space, terms);
    FisherResult bare =
        new FisherResult(
            hypothesis, released(observed, search, search.highestInPrior(List.of(start))));
    List<String> outside =
        bare.peaked() && !bare.fit.matrix().singular() ? space.excluding(bare.bestFit) : List.of();
    List<String> limited = new ArrayList<>(PriorInfluence.on(bare.forecast(), space));
    space.free().stream()
        .filter(p -> priors.measures(p.index()))
        .map(FreeParameter::name)
        .forEach(limited::remove);
    return new FisherResult(
        hypothesis, bare.fit, bare.bestFit, Optional.empty(), outside, limited, List.of());
  }

  /**
   * This fit of the likelihood alone if there is no Gaussian prior, or else {@link
   * #withGaussianPriors} from a start.
   */
  public FisherResult countingGaussianPriors(ObservedExperiment observed, double[] start) {
    return hasGaussianPrior() ? withGaussianPriors(observed, start) : this;
  }

  /**
   * A fit carried on beyond the prior, unless a caller's function would have to follow it there.
   */
  private static Fit released(ObservedExperiment observed, NewtonRaphson search, Fit inPrior) {
    return observed.experiment().confined() ? inPrior : search.released(inPrior);
  }

  /** The best fit in the prior, carried on beyond the prior if there is a maximum there. */
  private static Fit maximum(ObservedExperiment observed, NewtonRaphson search, Fit inPrior) {
    ParameterSpace space = observed.space();
    Map<String, Double> chosen = observed.experiment().fisherStart().byName();
    if (!chosen.isEmpty()) {
      double[] start = observed.pilot().best().clone();
      for (int a = 0; a < start.length; a++) {
        Double value = chosen.get(space.names().get(a));
        start[a] = value == null ? start[a] : space.free().get(a).coordinate(value);
      }
      Fit fit = search.from(start);
      return fit.converged()
          ? fit
          : released(observed, search, search.highestInPrior(List.of(start)));
    }
    Fit released = released(observed, search, inPrior);
    Optional<double[]> truth = observed.experiment().trueCoordinates();
    return truth
        .filter(point -> Double.isFinite(Vectors.sum(point)))
        .filter(point -> !space.excluding(space.values(point)).isEmpty())
        .map(search::from)
        .filter(other -> other.converged() && !released.beats(other))
        .orElse(released);
  }

  private static List<ClosedForm> closedForms(ObservedExperiment observed, double[] values) {
    Model model = observed.experiment().model();
    List<Observation> data = observed.observations();
    List<Band> bands = observed.experiment().bands();
    int index = observed.space().free().get(0).index();
    boolean isAmplitude = model.parameters().get(index).domain() == Parameter.Domain.AMPLITUDE;
    if (observed.space().dimension() > 1 || data.size() > 1 || !isAmplitude || bands.isEmpty()) {
      return List.of();
    }

    double[] omega = new double[3];
    for (int amplitude = 0; amplitude < 3; amplitude++) {
      double[] probe = values.clone();
      probe[index] = amplitude;
      omega[amplitude] = Vectors.sum(model.signal().omega(probe, bands.get(0).grid(2)));
    }
    boolean linear = Math.abs(omega[2] - 2 * omega[1] + omega[0]) <= 1e-9 * omega[2];
    return linear ? data.get(0).closedForms(model, values, index) : List.of();
  }

  /** The names of the free parameters. */
  public List<String> names() {
    return hypothesis.space().names();
  }

  private List<FreeParameter> free() {
    return hypothesis.space().free();
  }

  public boolean converged() {
    return fit.converged();
  }

  /** Whether it found a maximum that no bound holds, about which a Gaussian can be drawn. */
  public boolean peaked() {
    return fit.outcome() == NewtonRaphson.Outcome.CONVERGED;
  }

  public int rank() {
    return fit.matrix().rank();
  }

  public int iterations() {
    return fit.path().size() - 1;
  }

  /** The free parameters' values at these coordinates. */
  public double[] valuesAt(double[] coordinates) {
    double[] values = NewtonRaphson.values(hypothesis.space(), coordinates);
    return free().stream().mapToDouble(p -> values[p.index()]).toArray();
  }

  /** The values at which the matrix holds. */
  public double[] point() {
    return valuesAt(fit.point());
  }

  /** The maximum; NaN when there is none, and for a parameter that the data leave free. */
  public double[] estimate() {
    double[] sigma = sigma();
    double[] point = point();
    IntPredicate known = a -> !Double.isNaN(sigma[a]) || fit.bounds().contains(names().get(a));
    return Vectors.of(point.length, a -> converged() && known.test(a) ? point[a] : Double.NaN);
  }

  /** d value / d coordinate. A value of 0 has a tiny one, as its coordinate is finite. */
  private double[] jacobian() {
    double[] point = fit.point();
    return Vectors.of(point.length, a -> free().get(a).logarithmic() ? Math.exp(point[a]) : 1);
  }

  /** The inverse Fisher matrix in the parameters' own units. */
  public double[][] covariance() {
    return Matrices.scaled(fit.matrix().covariance(), jacobian());
  }

  /** The covariance in the parameters' units, with the curvature of any Gaussian priors added. */
  public double[][] covarianceWithGaussianPriors() {
    ParameterSpace space = hypothesis.space();
    double[][] sum = Matrices.of(space.dimension(), (a, b) -> fit.matrix().information()[a][b]);
    new GaussianPriors(space)
        .addDerivatives(free(), space.values(fit.point()), new double[sum.length], sum);
    return Matrices.scaled(new FisherMatrix(sum).covariance(), jacobian());
  }

  public boolean hasGaussianPrior() {
    return !new GaussianPriors(hypothesis.space()).isEmpty();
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
    return fit.matrix().combinations(hypothesis.space().priorSigmas());
  }

  /** The names of the coordinates: "ln r" where the logarithm is used. */
  public List<String> coordinateNames() {
    return free().stream().map(p -> (p.logarithmic() ? "ln " : "") + p.name()).toList();
  }

  /** The Gaussian that the matrix stands for, on the axes of the parameters' priors. */
  public Forecast forecast() {
    List<Variable> variables = hypothesis.variables();
    double[] centre = estimate();
    Arrays.setAll(centre, a -> peaked() ? variables.get(a).toAxis(centre[a]) : Double.NaN);
    return new Forecast(variables, centre, Matrices.scaled(fit.matrix().covariance(), toAxes()));
  }

  /** d axis coordinate / d fitted coordinate. */
  private double[] toAxes() {
    double[] jacobian = jacobian();
    double[] point = point();
    List<Variable> variables = hypothesis.variables();
    return Vectors.of(point.length, a -> jacobian[a] / variables.get(a).jacobian(point[a]));
  }

  /** The forecast times a Gaussian with each prior's mean and variance. */
  public Forecast forecastWithPrior() {
    return withPrior(hypothesis.variables(), Vectors.map(toAxes(), s -> 1 / s));
  }

  /** The Gaussian of the fitted coordinates, with or without that of the prior. */
  public Forecast ofCoordinates(boolean withPrior) {
    List<Variable> coordinates =
        free().stream().map(p -> Variable.unbounded(p.name(), "", p.logarithmic())).toList();
    return !withPrior
        ? new Forecast(coordinates, fit.point(), fit.matrix().covariance())
        : withPrior(coordinates, Vectors.filled(coordinates.size(), 1));
  }

  private Forecast withPrior(List<Variable> variables, double[] fittedPerAxis) {
    int d = variables.size();
    double[][] data = Matrices.scaled(fit.matrix().information(), fittedPerAxis);
    double[] point = point();
    double[] at = Vectors.of(d, a -> variables.get(a).toAxis(point[a]));
    double[] inverseSigma = new double[d];
    double[] offset = new double[d];
    for (int a = 0; a < d; a++) {
      double[] prior = free().get(a).evenDraws(variables.get(a).logarithmic());
      inverseSigma[a] = 1 / Math.sqrt(Vectors.variance(prior));
      offset[a] = Vectors.mean(prior) - at[a];
    }
    double[][] curvature =
        Matrices.scaled(
            new FisherMatrix(hypothesis.space().priorCorrelation()).covariance(), inverseSigma);
    double[][] covariance =
        new FisherMatrix(Matrices.of(d, (a, b) -> data[a][b] + curvature[a][b])).covariance();
    double[] shift = Matrices.times(covariance, Matrices.times(curvature, offset));
    double[] centre = Vectors.of(d, a -> peaked() ? at[a] + shift[a] : Double.NaN);
    return new Forecast(variables, centre, covariance);
  }
}
