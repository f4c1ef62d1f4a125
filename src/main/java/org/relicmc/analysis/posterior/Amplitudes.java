package org.relicmc.analysis.posterior;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.data.DataSet;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.Prior;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * Finds the amplitudes of the signal that is sought. Raising one adds more of one shape to Ω,
 * whether it is a factor or a factor's logarithm. Those of a user's spectrum are found by trial.
 */
final class Amplitudes {
  private static final int TRIED_SAMPLES = 4;
  private static final int MOST_FREQUENCIES = 4096;

  /** A logarithm that is lowered by this much leaves nothing of its part. */
  private static final double FAR_BELOW = 30;

  private final Experiment experiment;
  private final Chains chains;
  private final Map<Integer, OptionalDouble> known = new HashMap<>();

  Amplitudes(Experiment experiment, Chains chains) {
    this.experiment = experiment;
    this.chains = chains;
  }

  /** If the free parameter at an index is an amplitude, the value at which its part vanishes. */
  OptionalDouble off(int index) {
    return known.computeIfAbsent(index, a -> off(experiment.space().free().get(a)));
  }

  private OptionalDouble off(FreeParameter parameter) {
    Signal signal = experiment.signal().sought();
    if (!signal.dependsOn(parameter.index())) {
      return OptionalDouble.empty();
    } else if (experiment.model().parameters().get(parameter.index()).domain()
        == Parameter.Domain.AMPLITUDE) {
      return OptionalDouble.of(0);
    }
    List<DataSet> sets = experiment.dataSets();
    double[] hz = frequencies(sets.stream().filter(DataSet::seesOmega));
    double[] modes = frequencies(sets.stream().filter(set -> !set.seesOmega()));
    Signal power = modes.length > 0 ? signal.primordial() : signal.none();
    Prior prior = parameter.prior();
    double low = prior.quantile(0.001);
    // At one sample the part may lie outside the band.
    for (int row :
        Vectors.evenRows(chains.rows(), hz.length + modes.length > 0 ? TRIED_SAMPLES : 0)) {
      double[] values = experiment.space().values(chains.point(row));
      DoubleFunction<double[]> omega =
          value -> {
            values[parameter.index()] = value;
            double[] omegas = hz.length > 0 ? signal.omega(values, hz) : hz;
            return DoubleStream.concat(
                    Arrays.stream(omegas), Arrays.stream(power.omega(values, modes)))
                .toArray();
          };
      double[] high = omega.apply(prior.quantile(0.999));
      double fraction = fraction(omega.apply(low), omega.apply(prior.quantile(0.9)), high);
      if (fraction > 0 && fraction < 1) {
        // Nothing is left to lose far below a logarithm, but a factor goes on through zero.
        boolean logarithm =
            !parameter.logarithmic()
                && Math.abs(
                        fraction(
                            omega.apply(low - 2 * FAR_BELOW), omega.apply(low - FAR_BELOW), high))
                    < 1e-9;
        return OptionalDouble.of(logarithm ? low - FAR_BELOW : Math.max(0, 1e-30 * low));
      }
    }
    return OptionalDouble.empty();
  }

  /** Some of the frequencies at which data sets evaluate the signal, ascending. */
  private static double[] frequencies(Stream<DataSet> sets) {
    double[] all = sets.flatMapToDouble(set -> Arrays.stream(set.modelledHz())).toArray();
    return Arrays.stream(Vectors.evenRows(all.length, MOST_FREQUENCIES))
        .mapToDouble(i -> all[i])
        .sorted()
        .toArray();
  }

  /**
   * How far up a middle spectrum lies between two others; NaN unless that is so at every frequency.
   */
  private static double fraction(double[] low, double[] middle, double[] high) {
    DoubleSummaryStatistics fractions =
        IntStream.range(0, low.length)
            .filter(f -> Math.abs(high[f] - low[f]) > 1e-6 * Math.abs(high[f]) + 1e-200)
            .mapToDouble(f -> (middle[f] - low[f]) / Math.abs(high[f] - low[f]))
            .summaryStatistics();
    return fractions.getCount() > 0
            && fractions.getMax() - fractions.getMin() < 1e-3 * Math.abs(fractions.getMax()) + 1e-9
        ? fractions.getMax()
        : Double.NaN;
  }
}
