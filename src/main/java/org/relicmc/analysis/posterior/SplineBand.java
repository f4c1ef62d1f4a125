package org.relicmc.analysis.posterior;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.analysis.Experiment;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalPart;
import org.relicmc.support.Seed;

/**
 * The posterior and the prior of a spectrum through knots, and which of them limits it where.
 *
 * @param name the component's
 * @param posterior the frequency in Hz and the quantiles of Ω, across the knots
 * @param prior the quantiles of Ω under the prior alone, at the posterior's frequencies
 * @param atKnots the frequency and the posterior's quantiles at each knot
 * @param ends for each knot, the ends of its interval that the data set; empty if it is fixed
 * @param truth the true Ω that it stands for, at the posterior's frequencies, if that is known
 */
public record SplineBand(
    String name,
    Table posterior,
    Table prior,
    Table atKnots,
    List<Optional<Marginal.Ends>> ends,
    Optional<double[]> truth) {
  private static final int SAMPLES = 2000;
  private static final int STEPS_BETWEEN_KNOTS = 12;

  /** The components of a run that have knots and a free parameter. */
  public static List<SignalPart> parts(Experiment experiment) {
    return experiment.signal().parts().stream()
        .filter(part -> part.spectrum().omegaKnots().isPresent())
        .filter(part -> experiment.space().free().stream().anyMatch(p -> part.dependsOn(p.index())))
        .toList();
  }

  /** The band of one of the {@link #parts} of a run. */
  public static SplineBand of(Posterior run, SignalPart part) {
    Experiment experiment = run.experiment();
    ParameterSpace space = experiment.space();
    Chains chains = run.result().chains();
    List<double[]> samples =
        Arrays.stream(Vectors.evenRows(chains.rows(), SAMPLES))
            .mapToObj(row -> space.values(chains.point(row)))
            .toList();
    UniformRandomProvider random = new Seed(0).stream();
    List<double[]> draws =
        Stream.generate(() -> space.values(space.drawUnconstrained(random)))
            .limit(SAMPLES)
            .toList();

    double[] knots = part.spectrum().omegaKnots().orElseThrow().breaksHz();
    double[] hz =
        Vectors.of(
            (knots.length - 1) * STEPS_BETWEEN_KNOTS + 1,
            i -> {
              int k = i / STEPS_BETWEEN_KNOTS;
              double fraction = (double) (i % STEPS_BETWEEN_KNOTS) / STEPS_BETWEEN_KNOTS;
              return fraction == 0
                  ? knots[k]
                  : knots[k] * Math.pow(knots[k + 1] / knots[k], fraction);
            });
    Signal alone = experiment.signal().only(part);
    return new SplineBand(
        part.name(),
        OmegaBand.quantiles(alone, samples, hz),
        OmegaBand.quantiles(alone, draws, hz),
        OmegaBand.quantiles(alone, samples, knots),
        part.parameters().stream()
            .map(p -> Optional.ofNullable(run.limits().byName().get(p.name())))
            .toList(),
        truth(experiment, part, hz));
  }

  /**
   * The truth's component of the same name, or else its background if the spline is all of the
   * fit's.
   */
  private static Optional<double[]> truth(Experiment experiment, SignalPart part, double[] hz) {
    Truth truth = experiment.truth();
    Signal same = truth.model().components(other -> other.name().equals(part.name()));
    boolean whole = experiment.signal().background().parts().equals(List.of(part));
    return Optional.of(whole ? truth.signal().background() : same)
        .filter(signal -> experiment.injected() && !signal.parts().isEmpty())
        .map(signal -> truth.under(signal).omega(hz));
  }
}
