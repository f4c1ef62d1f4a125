package org.relicmc.analysis.campaign;

import java.util.ArrayList;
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
 * The statistics of a calibration campaign. Coverage is a fraction of all the injections: one with
 * no interval counts as not covered, and so does the posterior of a run that failed.
 *
 * @param failed runs that failed or did not converge
 * @param withoutFisher runs whose likelihood has no single maximum, or has it on a bound
 * @param ofWrongModel whether the fitted model cannot be the truth
 * @param parameters the free parameters that have a true value
 */
public record Calibration(
    int injections,
    int failed,
    int withoutFisher,
    boolean fromPrior,
    boolean ofWrongModel,
    List<OfParameter> parameters) {
  private static final int PLOT_POINTS = 200;

  /**
   * One parameter.
   *
   * @param ranked how many injections have a rank
   * @param ksPValue for uniform ranks, which only a truth drawn from the prior must give
   * @param rankFractions the fraction of ranks at or below each of some even levels from 0 to 1
   * @param bias the mean of (estimate − truth)/σ, on the parameter's axis
   * @param scatter its standard deviation
   */
  public record OfParameter(
      Variable variable,
      int ranked,
      double ksPValue,
      double[] rankFractions,
      List<Estimate> posteriorCoverage,
      List<Estimate> fisherCoverage,
      Estimate bias,
      Estimate scatter) {}

  /** Gathers the statistics from rows, keeping only a rank and a pull of each. */
  public static Calibration of(Injections campaign, Iterator<Campaign.Row> rows) {
    List<Variable> variables = campaign.withTrueValue();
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
    List<OfParameter> parameters = new ArrayList<>();
    for (int a = 0; a < variables.size(); a++) {
      double[] rank = ranks.get(a).build().toArray();
      parameters.add(ofParameter(variables.get(a), rank, pulls.get(a).build().toArray(), failed));
    }
    return new Calibration(
        count,
        failed.cardinality(),
        withoutFisher,
        campaign.fromPrior(),
        campaign.experiment().misspecified(),
        parameters);
  }

  private static OfParameter ofParameter(
      Variable variable, double[] allRanks, double[] allPulls, BitSet failed) {
    double[] ranks = Arrays.stream(allRanks).filter(Double::isFinite).toArray();
    double[] pulls = Arrays.stream(allPulls).filter(Double::isFinite).toArray();
    double scatter = pulls.length < 2 ? Double.NaN : Weights.EQUAL.sd(pulls);
    double[] levels = Vectors.linear(0, 1, PLOT_POINTS + 1);
    double[] below = Vectors.map(levels, x -> fraction(ranks.length, i -> ranks[i] <= x).value());
    List<Estimate> posterior = new ArrayList<>();
    List<Estimate> fisher = new ArrayList<>();
    for (double mass : Density2D.MASSES) {
      IntPredicate covered = i -> !failed.get(i) && Math.abs(allRanks[i] - 0.5) <= mass / 2;
      posterior.add(fraction(allRanks.length, covered));
      double z = Normal.quantile(0.5 + mass / 2);
      fisher.add(fraction(allPulls.length, i -> Math.abs(allPulls[i]) <= z));
    }
    Estimate bias = new Estimate(Vectors.mean(pulls), scatter / Math.sqrt(pulls.length));
    Estimate sd = new Estimate(scatter, scatter / Math.sqrt(2.0 * (pulls.length - 1)));
    return new OfParameter(
        variable, ranks.length, ksPValue(ranks), below, posterior, fisher, bias, sd);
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

  /** A fraction with its binomial error, taken with one more hit and miss so that it is never 0. */
  private static Estimate fraction(int count, IntPredicate holds) {
    double hits = (double) IntStream.range(0, count).filter(holds).count();
    double tempered = (hits + 1) / (count + 2);
    return new Estimate(hits / count, Math.sqrt(tempered * (1 - tempered) / count));
  }
}
