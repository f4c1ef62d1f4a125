package org.relicmc.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.relicmc.data.Observation;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.numerics.Vectors;

/** Points from which another program's sampler can start. */
public final class RoughDraws {
  private RoughDraws() {}

  /**
   * The free parameters at the likeliest point that a pilot finds, and then at each member of its
   * annealed population. A periodic one may lie outside its prior's bounds, by whole periods.
   */
  public static double[][] of(Experiment experiment, List<Observation> observations) {
    ObservedExperiment observed = new ObservedExperiment(experiment, observations);
    List<FreeParameter> free = observed.space().free();
    return Stream.concat(
            Stream.of(observed.pilot().best()), Arrays.stream(observed.pilot().population()))
        .map(point -> Vectors.of(point.length, a -> free.get(a).value(point[a])))
        .toArray(double[][]::new);
  }
}
