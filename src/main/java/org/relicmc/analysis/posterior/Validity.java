package org.relicmc.analysis.posterior;

import java.util.Arrays;
import java.util.List;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.data.Observation;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.numerics.Vectors;

/**
 * Where a posterior reaches the end of what its model or its data can say.
 *
 * @param caveats those of each data set
 */
public record Validity(List<Violation> violations, List<List<Observation.Caveat>> caveats) {
  private static final int SAMPLES = 2000;

  /** The fraction of the posterior that makes a violation worth a word. */
  private static final double MUCH = 0.05;

  /** A fraction of the posterior, and which assumption of the signal it breaks. */
  public record Violation(String what, double fraction) {}

  static Validity of(ObservedExperiment observed, Chains chains) {
    Experiment experiment = observed.experiment();
    List<double[]> samples =
        Arrays.stream(Vectors.evenRows(chains.rows(), SAMPLES))
            .mapToObj(row -> experiment.space().values(chains.point(row)))
            .toList();
    return new Validity(
        experiment.breaches(experiment.model()).stream()
            .map(
                breach ->
                    new Violation(
                        breach.what(),
                        (double) samples.stream().filter(breach.holds()).count() / samples.size()))
            .filter(found -> found.fraction() >= MUCH)
            .toList(),
        observed.observations().stream()
            .map(data -> data.caveats(experiment.model(), samples))
            .toList());
  }

  /** Whether a convention of some data shapes the posterior. */
  public boolean byConvention() {
    return caveats.stream().flatMap(List::stream).anyMatch(Observation.Caveat::byConvention);
  }
}
