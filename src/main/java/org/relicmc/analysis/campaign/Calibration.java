package org.relicmc.analysis.campaign;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.relicmc.analysis.posterior.GaussianCheck.Estimate;
import org.relicmc.inference.density.Density2D;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.density.Weights;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Vectors;

/**
 * The statistics of a calibration campaign. Coverage is a share of all the injections: one with no
 * interval counts as not covered, and so does the posterior of a run that failed.
 *
 * @param failed runs that failed or did not converge
 * @param withoutFisher runs whose likelihood has no single maximum, or has it on a bound
 */
public record Calibration(
    int injections,
    int failed,
    int withoutFisher,
    boolean fromPrior,
    List<OfParameter> parameters) {
  private static final int PLOT_POINTS = 200;

  /**
   * One parameter.
   *
   * @param ranked how many injections have a rank
   * @param ksPValue for uniform ranks, which only a truth drawn from the prior must give
   * @param rankShares the share of ranks at or below each of some levels spaced evenly from 0 to 1
   * @param bias the mean of (estimate − truth)/σ, on the parameter's axis
   * @param scatter its standard deviation
   */
  public record OfParameter(
      Variable variable,
      int ranked,
      double ksPValue,
      double[] rankShares,
      List<Estimate> posteriorCoverage,
      List<Estimate> fisherCoverage,
      Estimate bias,
      Estimate scatter) {}

  /** Gathers the statistics from rows, keeping only a rank and a pull of each. */
  public static Calibration of(Injections campaign, Iterator<Campaign.Row> rows) {
    List<Variable> variables = campaign.experiment().hypothesis().variables();
    List<DoubleStream.Builder> ranks = variables.stream().map(v -> DoubleStream.builder()).toList();
    List<DoubleStream.Builder> pulls = variables.stream().map(v -> DoubleStream.builder()).toList();
    BitSet failed = new BitSet();
    int count = 0;
    int withoutFisher = 0;
    for (; rows.hasNext(); count++) {
      Campaign.Row row = rows.next();
      failed.set(count, !row.ok());
      withoutFisher += row.text("fisher").equals(Campaign.OK) ? 0 : 1;
      for (int a = 0; a < variables.size(); a++) {
        ranks.get(a).add(row.number(variables.get(a).name() + Injections.RANK));
        pulls.get(a).add(row.number(variables.get(a).name() + Injections.PULL));
      }
    }
    return new Calibration(
        count,
        failed.cardinality(),
        withoutFisher,
        campaign.fromPrior(),
        IntStream.range(0, variables.size())
            .mapToObj(
                a ->
                    ofParameter(
                        variables.get(a),
                        ranks.get(a).build().toArray(),
                        pulls.get(a).build().toArray(),
                        failed))
            .toList());
  }

  private static OfParameter ofParameter(
      Variable variable, double[] allRanks, double[] allPulls, BitSet failed) {
    double[] ranks = Arrays.stream(allRanks).filter(Double::isFinite).toArray();
    double[] pulls = Arrays.stream(allPulls).filter(Double::isFinite).toArray();
    double scatter = pulls.length < 2 ? Double.NaN : Weights.EQUAL.sd(pulls);
    return new OfParameter(
        variable,
        ranks.length,
        ksPValue(ranks),
        Vectors.map(
            Vectors.linear(0, 1, PLOT_POINTS + 1),
            level -> share(ranks.length, i -> ranks[i] <= level).value()),
        Density2D.MASSES.stream()
            .map(
                mass ->
                    share(
                        allRanks.length,
                        i -> !failed.get(i) && Math.abs(allRanks[i] - 0.5) <= mass / 2))
            .toList(),
        Density2D.MASSES.stream()
            .map(mass -> Normal.quantile(0.5 + mass / 2))
            .map(z -> share(allPulls.length, i -> Math.abs(allPulls[i]) <= z))
            .toList(),
        new Estimate(Vectors.mean(pulls), scatter / Math.sqrt(pulls.length)),
        new Estimate(scatter, scatter / Math.sqrt(2.0 * (pulls.length - 1))));
  }

  private static double ksPValue(double[] ranks) {
    if (ranks.length < 2) {
      return Double.NaN;
    }
    KolmogorovSmirnovTest test = new KolmogorovSmirnovTest();
    double distance = test.kolmogorovSmirnovStatistic(new UniformRealDistribution(0, 1), ranks);
    // 1 − cdf is rounding error far in the tail. There, take the bound of Massart 1990.
    double bound = 2 * Math.exp(-2 * ranks.length * distance * distance);
    return bound < 1e-8 ? bound : Math.max(0, Math.min(1, 1 - test.cdf(distance, ranks.length)));
  }

  /** A share with its binomial error, taken with one more hit and miss so that it is never 0. */
  private static Estimate share(int count, IntPredicate holds) {
    double hits = (double) IntStream.range(0, count).filter(holds).count();
    double tempered = (hits + 1) / (count + 2);
    return new Estimate(hits / count, Math.sqrt(tempered * (1 - tempered) / count));
  }
}
