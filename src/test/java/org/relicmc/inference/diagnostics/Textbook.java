package org.relicmc.inference.diagnostics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.relicmc.Closeness;
import org.relicmc.numerics.Vectors;

/** The diagnostics of Vehtari et al. 2021, written as plainly as the paper states them. */
final class Textbook {
  private Textbook() {}

  /** AR(1) series of unit variance, whose τ is (1 + φ)/(1 − φ). */
  static Draws autoregressive(double phi, int chains, int walkers, int steps) {
    double[] values = Closeness.normals(1, chains * steps * walkers);
    Arrays.setAll(
        values,
        i ->
            i / walkers % steps == 0
                ? values[i]
                : phi * values[i - walkers] + Math.sqrt(1 - phi * phi) * values[i]);
    return new Draws(values, chains, walkers);
  }

  /** Each chain's values, all walkers together. */
  static double[][] chains(Draws draws) {
    int length = draws.values().length / draws.chains();
    return IntStream.range(0, draws.chains())
        .mapToObj(c -> Arrays.copyOfRange(draws.values(), c * length, (c + 1) * length))
        .toArray(double[][]::new);
  }

  static Draws halves(Draws draws) {
    int half = draws.steps() / 2 * draws.walkers();
    return new Draws(
        Arrays.stream(chains(draws))
            .flatMapToDouble(
                chain ->
                    DoubleStream.concat(
                        Arrays.stream(chain, 0, half),
                        Arrays.stream(chain, chain.length - half, chain.length)))
            .toArray(),
        2 * draws.chains(),
        draws.walkers());
  }

  static Draws mapped(Draws draws, DoubleUnaryOperator function) {
    return new Draws(
        Arrays.stream(draws.values()).map(function).toArray(), draws.chains(), draws.walkers());
  }

  static Draws normalScores(Draws draws) {
    NormalDistribution normal = new NormalDistribution();
    double[] ranks = new NaturalRanking().rank(draws.values());
    return mapped(
        new Draws(ranks, draws.chains(), draws.walkers()),
        rank -> normal.inverseCumulativeProbability((rank - 0.375) / (ranks.length + 0.25)));
  }

  static double quantile(Draws draws, double percent) {
    return new Percentile()
        .withEstimationType(Percentile.EstimationType.R_7)
        .evaluate(draws.values(), percent);
  }

  static double rhat(Draws draws) {
    double[][] chains = chains(draws);
    double n = chains[0].length;
    double within =
        StatUtils.mean(Arrays.stream(chains).mapToDouble(StatUtils::variance).toArray());
    double between =
        StatUtils.variance(Arrays.stream(chains).mapToDouble(StatUtils::mean).toArray());
    return Math.sqrt(((n - 1) / n * within + between) / within);
  }

  /**
   * The variance of a draw over that of the grand mean, as the series of means over walkers shows
   * it.
   */
  static double ess(Draws draws) {
    int walkers = draws.walkers();
    double[] means =
        Vectors.of(
            draws.values().length / walkers,
            t -> StatUtils.mean(draws.values(), t * walkers, walkers));
    return geyer(chains(new Draws(means, draws.chains(), 1)))
        * StatUtils.populationVariance(draws.values())
        / StatUtils.populationVariance(means);
  }

  private static double autocovariance(double[] chain, int lag) {
    double mean = StatUtils.mean(chain);
    return IntStream.range(lag, chain.length)
            .mapToDouble(t -> (chain[t] - mean) * (chain[t - lag] - mean))
            .sum()
        / chain.length;
  }

  private static double geyer(double[][] chains) {
    int n = chains[0].length;
    double within =
        StatUtils.mean(Arrays.stream(chains).mapToDouble(StatUtils::variance).toArray());
    double pooled =
        within * (n - 1) / n
            + StatUtils.variance(Arrays.stream(chains).mapToDouble(StatUtils::mean).toArray());
    IntToDoubleFunction rho =
        lag ->
            lag == 0
                ? 1
                : 1
                    - (within
                            - StatUtils.mean(
                                Vectors.of(chains.length, c -> autocovariance(chains[c], lag))))
                        / pooled;
    List<Double> pairs = new ArrayList<>(List.of(1 + rho.applyAsDouble(1)));
    int t = 0;
    while (t < n - 4 && pairs.get(t / 2) > 0) {
      t += 2;
      pairs.add(rho.applyAsDouble(t) + rho.applyAsDouble(t + 1));
    }
    double tau =
        -1 + (pairs.get(t / 2) >= 0 ? rho.applyAsDouble(t) : Math.max(0, rho.applyAsDouble(t)));
    for (int k = 0; k < t / 2; k++) {
      tau += 2 * Collections.min(pairs.subList(0, k + 1));
    }
    double total = chains.length * n;
    return Math.min(total / tau, total * Math.log10(total));
  }

  /** The mean product of deviations from the grand mean, over all pairs so many steps apart. */
  static double autocorrelation(Draws draws, int lag) {
    double mean = StatUtils.mean(draws.values());
    int shift = lag * draws.walkers();
    return Arrays.stream(chains(draws))
            .flatMapToDouble(
                chain ->
                    IntStream.range(shift, chain.length)
                        .mapToDouble(i -> (chain[i] - mean) * (chain[i - shift] - mean)))
            .average()
            .orElseThrow()
        / StatUtils.populationVariance(draws.values());
  }

  /** Sokal's τ, summed to the first lag that is at least 5τ. */
  static double tau(Draws draws) {
    double tau = 1;
    for (int lag = 1; lag < draws.steps() && lag - 1 < 5 * tau; lag++) {
      tau += 2 * autocorrelation(draws, lag);
    }
    return Math.max(1, tau);
  }
}
