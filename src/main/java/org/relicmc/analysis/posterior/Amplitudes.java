package org.relicmc.analysis.posterior;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.relicmc.analysis.Experiment;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * Tells, by trial, whether the free parameter at an index is an amplitude of the signal that is
 * sought: raising it adds more of one shape to Ω, whether it is a factor or a factor's logarithm.
 */
final class Amplitudes implements IntPredicate {
  private static final int TRIED_SAMPLES = 4;
  private static final int MOST_FREQUENCIES = 4096;

  private final Experiment experiment;
  private final Chains chains;
  private final Map<Integer, Boolean> known = new HashMap<>();

  Amplitudes(Experiment experiment, Chains chains) {
    this.experiment = experiment;
    this.chains = chains;
  }

  @Override
  public boolean test(int index) {
    return known.computeIfAbsent(index, a -> scales(experiment.space().free().get(a)));
  }

  private boolean scales(FreeParameter parameter) {
    Signal signal = experiment.signal().sought();
    double[] all =
        experiment.dataSets().stream()
            .flatMapToDouble(set -> Arrays.stream(set.modelledHz()))
            .sorted()
            .toArray();
    if (!signal.dependsOn(parameter.index()) || all.length == 0) {
      return false;
    }
    double[] hz = Vectors.select(all, Vectors.evenRows(all.length, MOST_FREQUENCIES));
    // At one sample the part may lie outside the band.
    for (int row : Vectors.evenRows(chains.rows(), TRIED_SAMPLES)) {
      double[] values = experiment.space().values(chains.point(row));
      DoubleFunction<double[]> omega =
          fraction -> {
            values[parameter.index()] = parameter.prior().quantile(fraction);
            return signal.omega(values, hz);
          };
      if (addsOneShape(omega.apply(0.001), omega.apply(0.9), omega.apply(0.999))) {
        return true;
      }
    }
    return false;
  }

  /** Whether the middle spectrum lies the same fraction of the way up at every frequency. */
  private static boolean addsOneShape(double[] low, double[] middle, double[] high) {
    double[] fractions =
        IntStream.range(0, low.length)
            .filter(f -> Math.abs(high[f] - low[f]) > 1e-6 * Math.abs(high[f]) + 1e-200)
            .mapToDouble(f -> (middle[f] - low[f]) / Math.abs(high[f] - low[f]))
            .toArray();
    return fractions.length > 0
        && Vectors.min(fractions) > 0.999 * Vectors.max(fractions)
        && Vectors.max(fractions) < 1;
  }
}
