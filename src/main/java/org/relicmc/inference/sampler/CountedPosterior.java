package org.relicmc.inference.sampler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import org.relicmc.inference.likelihood.LogDensity;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.numerics.Vectors;

/** The prior and likelihood of one ensemble, with a count of calls and of NaN results. */
final class CountedPosterior {
  final JointPrior prior;
  private final LogLikelihood likelihood;
  private long calls;
  private long failures;
  private double[] firstFailure = new double[0];

  CountedPosterior(Target target) {
    this.prior = new JointPrior(target.space());
    this.likelihood = target.likelihood().get();
  }

  /**
   * ln L at each of some values of all parameters, as one batch. NaN and +∞ are counted, and given
   * as −∞.
   */
  double[] logLikelihoods(List<double[]> values) {
    return counted(values, likelihood.atEach(values));
  }

  private double[] counted(List<double[]> values, double[] results) {
    calls += results.length;
    for (int i = 0; i < results.length; i++) {
      if (!(results[i] < Double.POSITIVE_INFINITY)) {
        firstFailure = failures++ == 0 ? values.get(i).clone() : firstFailure;
        results[i] = Double.NEGATIVE_INFINITY;
      }
    }
    return results;
  }

  /** ln of the prior's density and ln L at some points. */
  record Densities(double[] logPrior, double[] logLikelihood) {}

  /**
   * The densities at each of some coordinates, as one batch. Outside the prior ln L is not
   * computed, and is −∞.
   */
  Densities densities(double[][] points) {
    List<double[]> values = new ArrayList<>();
    double[] logPrior = new double[points.length];
    for (int i = 0; i < points.length; i++) {
      logPrior[i] = prior.logDensity(points[i]);
      if (logPrior[i] > Double.NEGATIVE_INFINITY) {
        values.add(prior.values().clone());
      }
    }
    PrimitiveIterator.OfDouble inside = Arrays.stream(logLikelihoods(values)).iterator();
    return new Densities(
        logPrior,
        Vectors.map(
            logPrior,
            density -> density > Double.NEGATIVE_INFINITY ? inside.nextDouble() : density));
  }

  CallCounts counts() {
    return new CallCounts(calls, failures, firstFailure);
  }

  /** Carries on from some counts. */
  void restore(CallCounts saved) {
    calls = saved.calls();
    failures = saved.failures();
    firstFailure = saved.firstFailure();
  }

  /** ln of the posterior density of the coordinates. */
  LogDensity density() {
    return LogDensity.over(prior, likelihood, this::logDensity);
  }

  private double logDensity(double[] point) {
    double logPrior = prior.logDensity(point);
    return logPrior > Double.NEGATIVE_INFINITY
        ? logPrior
            + counted(List.of(prior.values()), new double[] {likelihood.at(prior.values())})[0]
        : logPrior;
  }
}
