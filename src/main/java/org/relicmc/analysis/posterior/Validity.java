package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.relicmc.analysis.Experiment;
import org.relicmc.data.BinDensities;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/** Where a posterior reaches the end of what its model or its data can say. */
public record Validity(List<Share> breaches, List<Edge> edges) {
  private static final int SAMPLES = 2000;

  /** The share of the posterior that makes a breach worth a word. */
  private static final double MUCH = 0.05;

  /** A Gaussian that is cut 2.4σ from its centre has 2% of its mass within 0.5σ of the cut. */
  private static final double NEAR_SIGMAS = 0.5;

  private static final double AGAINST = 0.02;

  /**
   * Smoothing makes a broad density fall off over so much of log10 ρ, above a floor at the end of
   * its prior.
   */
  private static final double ROLL_OFF = 0.2;

  /** A share of the posterior, and what is wrong with it. */
  public record Share(String what, double share) {}

  /** What a bin's density ends in. */
  public enum End {
    FLOOR,
    GRID_BOTTOM,
    GRID_TOP
  }

  /** The bins of a data set, from 0, in which the posterior lies against one kind of end. */
  public record Edge(int dataSet, End end, List<Integer> bins) {}

  static Validity of(Experiment experiment, Chains chains) {
    List<double[]> samples =
        Arrays.stream(Vectors.evenRows(chains.rows(), SAMPLES))
            .mapToObj(row -> experiment.space().values(chains.point(row)))
            .toList();
    return new Validity(
        experiment.breaches().stream()
            .map(
                breach ->
                    new Share(
                        breach.what(),
                        (double) samples.stream().filter(breach.holds()).count() / samples.size()))
            .filter(found -> found.share() >= MUCH)
            .toList(),
        edges(experiment, samples));
  }

  /** The ends against which some samples of all the values lie. */
  static List<Edge> edges(Experiment experiment, List<double[]> samples) {
    List<Edge> edges = new ArrayList<>();
    for (int d = 0; d < experiment.dataSets().size(); d++) {
      BinDensities bins = experiment.dataSets().get(d).estimator().densities().orElse(null);
      if (bins != null) {
        double[][] levels = levels(bins, experiment.signal(), samples);
        for (End end : End.values()) {
          List<Integer> found =
              IntStream.range(0, levels.length)
                  .filter(bin -> against(bins, bin, levels[bin], end))
                  .boxed()
                  .toList();
          if (!found.isEmpty()) {
            edges.add(new Edge(d, end, found));
          }
        }
      }
    }
    return edges;
  }

  /** For each bin, log10 ρ of each sample. */
  private static double[][] levels(BinDensities bins, Signal signal, List<double[]> samples) {
    Signal.Evaluator spectrum = signal.at(bins.hz());
    double[] omega = new double[bins.hz().length];
    double[][] levels = new double[omega.length][samples.size()];
    for (int s = 0; s < samples.size(); s++) {
      spectrum.omega(samples.get(s), omega);
      for (int bin = 0; bin < omega.length; bin++) {
        levels[bin][s] = Math.max(bins.grid()[0] - 1, bins.level(bin, omega[bin]));
      }
    }
    return levels;
  }

  private static boolean against(BinDensities bins, int bin, double[] levels, End end) {
    Ranking ranking = Ranking.of(levels);
    double near = NEAR_SIGMAS * (ranking.quantile(0.84) - ranking.quantile(0.16)) / 2;
    double[] grid = bins.grid();
    double reach = Math.max(near, Math.min(ROLL_OFF, NEAR_SIGMAS * Math.sqrt(bins.variance(bin))));
    DoublePredicate touches =
        switch (end) {
          case FLOOR ->
              level ->
                  bins.floored(bin, level)
                      || bins.floored(bin, level - reach)
                      || bins.floored(bin, level + near);
          case GRID_BOTTOM -> level -> level < grid[0];
          case GRID_TOP -> level -> level + near > grid[grid.length - 1];
        };
    return (double) Arrays.stream(levels).filter(touches).count() > AGAINST * levels.length;
  }
}
