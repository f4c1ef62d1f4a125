package org.relicmc.analysis.campaign;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.forecast.ForecastTerms;
import org.relicmc.inference.fisher.GaussianPriors;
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
  private final Queue<ForecastTerms> idle = new ConcurrentLinkedQueue<>();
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
    ForecastTerms evaluators =
        Objects.requireNonNullElseGet(idle.poll(), () -> evaluators(trials.get(0)));
    double[][] information = matrix(evaluators, truth);
    idle.add(evaluators);
    return information;
  }

  private synchronized boolean reusable() {
    if (reusable == null) {
      try {
        reusable = trials.size() > 1 && servesAll(evaluators(trials.get(0)));
      } catch (InputException e) {
        // A truth that gives no data fails in its own row.
        reusable = false;
      }
    }
    return reusable;
  }

  private boolean servesAll(ForecastTerms first) {
    return trials.stream()
        .skip(1)
        .allMatch(truth -> same(matrix(first, truth), matrix(evaluators(truth), truth)));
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

  private ForecastTerms evaluators(Truth truth) {
    return ForecastTerms.of(experiment, truth).with(new GaussianPriors(experiment.space()));
  }

  private double[][] matrix(ForecastTerms evaluators, Truth truth) {
    return evaluators.information(experiment.space().free(), truth);
  }
}
