package org.relicmc.analysis.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Values;
import org.relicmc.numerics.Vectors;

/**
 * The maximum of the likelihood.
 *
 * @param inPrior the best fit: the highest point that the prior allows
 * @param anywhere the same, carried on beyond the prior if there is a maximum there
 */
record Maximum(NewtonRaphson.Fit inPrior, NewtonRaphson.Fit anywhere) {
  static Maximum of(ObservedExperiment observed, NewtonRaphson search, List<double[]> others) {
    Experiment experiment = observed.experiment();
    ParameterSpace space = experiment.space();
    NewtonRaphson.Fit inPrior = search.highestInPrior(starts(observed, others));
    Values chosen = experiment.fisherStart();
    if (!chosen.byName().isEmpty()) {
      double[] found = observed.pilot().best();
      double[] start =
          Vectors.of(
              found.length,
              a ->
                  chosen.find(space.names().get(a)).stream()
                      .map(space.free().get(a)::coordinate)
                      .findFirst()
                      .orElse(found[a]));
      NewtonRaphson.Fit fit = search.from(start);
      return new Maximum(
          inPrior, fit.converged() ? fit : search.released(search.highestInPrior(List.of(start))));
    }
    NewtonRaphson.Fit anywhere = search.released(inPrior);
    Optional<double[]> outside =
        experiment
            .trueCoordinates()
            .filter(
                truth ->
                    Double.isFinite(Vectors.sum(truth))
                        && !space.excluding(space.values(truth)).isEmpty());
    if (outside.isPresent()) {
      NewtonRaphson.Fit other = search.from(outside.get());
      anywhere = other.converged() && !anywhere.beats(other) ? other : anywhere;
    }
    return new Maximum(inPrior, anywhere);
  }

  /** Where to search from: the injection, the best of the pilot's search, and some other points. */
  static List<double[]> starts(ObservedExperiment observed, List<double[]> others) {
    return Stream.of(
            observed.experiment().trueCoordinates().stream(),
            Stream.of(observed.pilot().best()),
            others.stream())
        .flatMap(starts -> starts)
        .filter(start -> Arrays.stream(start).noneMatch(Double::isNaN))
        .toList();
  }
}
