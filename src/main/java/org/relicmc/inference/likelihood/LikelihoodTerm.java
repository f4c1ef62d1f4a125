package org.relicmc.inference.likelihood;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.relicmc.numerics.Vectors;

/** One independent factor of a likelihood. Only ln L is required; the rest are capabilities. */
@FunctionalInterface
public interface LikelihoodTerm {
  /** A new evaluator that uses every datum, for one thread. */
  LogLikelihood evaluator();

  /** Added to ln L, it gives ln of the density of the data in their own units. */
  default double normalisation() {
    return 0;
  }

  /** −2 ln L from a zero at which two likelihoods of the same data can be compared. */
  default double deviance(double[] values) {
    return -2 * (evaluator().at(values) + normalisation());
  }

  /** The number of frequencies at which it evaluates the model; 0 if it does not say. */
  default int size() {
    return 0;
  }

  /** A new evaluator of the exact score and Fisher matrix, for one thread. */
  default Optional<Curvature> curvature() {
    return Optional.empty();
  }

  /**
   * A new evaluator of the Fisher matrix, with the data at each of its frequencies counted so many
   * times and with no calibration error, so that the parts of a band add up.
   */
  default Optional<Curvature> weighted(IntToDoubleFunction weight) {
    return residuals()
        .map(
            fit -> {
              GaussianData data = fit.data();
              double[] count =
                  Vectors.of(data.size(), i -> weight.applyAsDouble(i) * data.count()[i]);
              return new GaussianLikelihood(
                  fit.model(), new GaussianData(count, data.mean(), data.scatter()));
            });
  }

  /** This likelihood in the form that can be compressed. */
  default Optional<SmoothSum> compressible() {
    return Optional.empty();
  }

  default Optional<Residuals> residuals() {
    return Optional.empty();
  }

  /**
   * The standardised residuals at these values of all parameters, by which the goodness of fit is
   * judged; none if the term cannot give them.
   */
  default List<ResidualSeries> residualsAt(double[] values) {
    return residuals().map(gaussian -> gaussian.at(values)).orElse(List.of());
  }

  /** The best value of a calibration factor that it integrates out, if it has one. */
  default Optional<Calibration> calibration(double[] values) {
    return Optional.empty();
  }

  /** A factor on the signal, and how many σ of its prior it lies from 1. */
  record Calibration(double factor, double sigmas) {}

  /** The direct likelihood of all the terms, for one thread. */
  static LogLikelihood product(List<LikelihoodTerm> terms) {
    return LogLikelihood.product(terms.stream().map(LikelihoodTerm::evaluator).toList());
  }
}
