package org.relicmc.analysis.campaign;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.inference.fisher.GaussianPriors;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Matrices;
import org.relicmc.support.InputException;

/**
 * The Fisher matrix of the coordinates at many truths of the fitted model, with the Gaussian
 * priors. Several threads may ask at once.
 *
 * <p>Making the data and their evaluators costs more than the matrix does, and most matrices do not
 * depend on the data. Those of one truth then serve for all. A filter or an error that follows the
 * truth forbids that, and so does a Hessian, so it is tried on some truths first.
 */
final class ForecastInformation {
  /** The most by which two matrices may differ, relative to their diagonal, and be the same. */
  private static final double ROUNDING = 1e-12;

  private final Experiment experiment;
  private final List<Truth> trials;
  private final Queue<List<Curvature>> idle = new ConcurrentLinkedQueue<>();
  private @Nullable Boolean reusable;

  /** Takes the truths on which to try that, which should lie far apart. */
  ForecastInformation(Experiment experiment, List<Truth> trials) {
    this.experiment = experiment;
    this.trials = trials;
  }

  double[][] at(Truth truth) {
    if (!reusable()) {
      return matrix(evaluators(truth), truth);
    }
    List<Curvature> evaluators =
        Objects.requireNonNullElseGet(idle.poll(), () -> evaluators(trials.get(0)));
    double[][] information = matrix(evaluators, truth);
    idle.add(evaluators);
    return information;
  }

  private synchronized boolean reusable() {
    if (reusable == null) {
      try {
        List<Curvature> first = trials.size() < 2 ? List.of() : evaluators(trials.get(0));
        reusable =
            !first.isEmpty()
                && trials.stream()
                    .skip(1)
                    .allMatch(
                        truth -> same(matrix(first, truth), matrix(evaluators(truth), truth)));
      } catch (InputException e) {
        // A truth that gives no data fails in its own row.
        reusable = false;
      }
    }
    return reusable;
  }

  private static boolean same(double[][] first, double[][] second) {
    double[][] excess =
        Matrices.of(
            first.length,
            (a, b) ->
                Math.abs(first[a][b] - second[a][b])
                    - ROUNDING * Math.sqrt(first[a][a] * first[b][b]));
    return Arrays.stream(excess).flatMapToDouble(Arrays::stream).allMatch(value -> value <= 0);
  }

  private List<Curvature> evaluators(Truth truth) {
    List<LikelihoodTerm> terms =
        experiment.terms(
            experiment.dataSets().stream().map(set -> set.forForecast(truth)).toList());
    return Stream.concat(
            terms.stream().map(Curvature::of), Stream.of(new GaussianPriors(experiment.space())))
        .toList();
  }

  private double[][] matrix(List<Curvature> evaluators, Truth truth) {
    List<FreeParameter> free = experiment.space().free();
    double[][] information = new double[free.size()][free.size()];
    evaluators.forEach(
        term -> term.addDerivatives(free, truth.array(), new double[free.size()], information));
    return information;
  }
}
