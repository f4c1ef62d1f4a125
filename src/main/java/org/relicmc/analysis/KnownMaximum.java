package org.relicmc.analysis;

import java.util.List;
import java.util.Optional;
import org.relicmc.data.DataSource;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.ParameterSpace;

/**
 * Where the likelihood is highest, when that follows from how the data were made. No parameters fit
 * noise-free data better than those that made them, so no search can find a higher peak.
 */
final class KnownMaximum {
  private KnownMaximum() {}

  /**
   * The coordinates of the injection, if all data are noise-free, the truth is a point of the
   * fitted model within its prior, and a fit that starts there stays there. That last test catches
   * a likelihood whose maximum is biased, as one with an integrated calibration error is.
   */
  static Optional<double[]> of(Experiment experiment, List<LikelihoodTerm> terms) {
    ParameterSpace space = experiment.space();
    boolean noiseFree =
        experiment.dataSets().stream().allMatch(set -> set.source() == DataSource.Made.NOISE_FREE);
    if (!noiseFree
        || experiment.misspecified()
        || !space.excluding(experiment.truth().array()).isEmpty()) {
      return Optional.empty();
    }
    NewtonRaphson.Fit fit =
        new NewtonRaphson(space, terms)
            .highestInPrior(List.of(experiment.trueCoordinates().orElseThrow()));
    return fit.converged() && fit.path().size() == 1 ? Optional.of(fit.point()) : Optional.empty();
  }
}
