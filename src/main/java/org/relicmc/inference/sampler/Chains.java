package org.relicmc.inference.sampler;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.relicmc.inference.diagnostics.Diagnosis;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.inference.proposal.Mixture;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Workers;

/**
 * What a sampler produced. Every column is ordered by ensemble, then stored step, then walker.
 *
 * @param logPosterior ln of the likelihood times the prior density of the coordinates
 * @param quantities the columns whose convergence was judged, with a diagnosis for each
 * @param shortfalls what has not converged; empty when all has
 * @param proposals for each ensemble, the mixture that was fitted in burn-in
 * @param audit absent until the quantities have converged, or the run has ended
 */
public record Chains(
    List<double[]> coordinates,
    double[] logPosterior,
    List<double[]> quantities,
    List<Diagnosis> diagnoses,
    List<String> shortfalls,
    List<Mixture> proposals,
    Statistics statistics,
    Optional<Audit> audit) {
  /**
   * How the sampling went.
   *
   * @param steps of each ensemble after burn-in
   * @param thin steps for each stored step
   * @param acceptanceByMove the fraction of each move's proposals that was accepted
   * @param acceptedByWalker the number of accepted proposals, by ensemble and then walker
   */
  public record Statistics(
      int ensembles,
      int walkers,
      long burnInSteps,
      long steps,
      int thin,
      int rescuedWalkers,
      Map<String, Double> acceptanceByMove,
      double[] acceptedByWalker,
      CallCounts counts) {
    public double acceptance() {
      return Vectors.mean(acceptedByWalker) / steps;
    }
  }

  /** Diagnoses what the ensembles have stored. */
  static Chains of(
      Ensembles ensembles,
      Quantities quantities,
      long ess,
      Statistics statistics,
      Workers workers) {
    int dimension = ensembles.space().dimension();
    List<double[]> stored = workers.map(dimension + 1, c -> ensembles.column(c, 0));
    List<double[]> coordinates = stored.subList(0, dimension);
    List<double[]> columns = quantities.of(coordinates, workers);
    List<Draws> draws = columns.stream().map(ensembles::draws).toList();
    List<Diagnosis> diagnoses = Diagnosis.ofAll(draws, workers);
    List<String> shortfalls = new ArrayList<>();
    for (int q = 0; q < columns.size(); q++) {
      for (String shortfall : diagnoses.get(q).shortfalls((double) ess, draws.get(q).steps())) {
        shortfalls.add(quantities.names().get(q) + ": " + shortfall);
      }
    }
    return new Chains(
        coordinates,
        stored.get(dimension),
        columns,
        diagnoses,
        shortfalls,
        ensembles.proposals(),
        statistics,
        Optional.empty());
  }

  Chains audited(Audit made, List<String> found) {
    return new Chains(
        coordinates,
        logPosterior,
        quantities,
        diagnoses,
        Stream.concat(shortfalls.stream(), found.stream()).toList(),
        proposals,
        statistics,
        Optional.of(made));
  }

  /** These chains with further reasons why they do not count as converged. */
  public Chains fallingShort(List<String> found) {
    return audited(audit.orElseThrow(), found);
  }

  public boolean converged() {
    return shortfalls.isEmpty();
  }

  public int rows() {
    return logPosterior.length;
  }

  public double[] point(int row) {
    double[] point = new double[coordinates.size()];
    for (int a = 0; a < point.length; a++) {
      point[a] = coordinates.get(a)[row];
    }
    return point;
  }

  /** A column with the layout of these chains. */
  public Draws draws(double[] column) {
    return new Draws(column, statistics.ensembles(), statistics.walkers());
  }

  /** Some of the samples, each as a point. */
  public record Rows(double[][] points, Draws logPosterior) {
    /** The most probable point among some rows. */
    double[] highest(int[] rows) {
      return points[rows[Vectors.indexOfMax(Vectors.select(logPosterior.values(), rows))]];
    }
  }

  /** Evenly spaced steps, as in {@link Draws#thinnedTo}. */
  public Rows thinnedTo(int rows) {
    List<double[]> columns =
        coordinates.stream().map(column -> draws(column).thinnedTo(rows).values()).toList();
    double[][] points = new double[columns.get(0).length][columns.size()];
    for (int a = 0; a < columns.size(); a++) {
      for (int row = 0; row < points.length; row++) {
        points[row][a] = columns.get(a)[row];
      }
    }
    return new Rows(points, draws(logPosterior).thinnedTo(rows));
  }
}
