package org.relicmc.analysis;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.inference.likelihood.Factor;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.Progress;
import org.relicmc.inference.sampler.Sampling;
import org.relicmc.inference.sampler.Tally;
import org.relicmc.support.Binary;
import org.relicmc.support.RunFailure;
import org.relicmc.support.Seed;
import org.relicmc.support.Vectors;
import org.relicmc.support.Workers;

/**
 * Samples a problem, then checks the compressed likelihood against the direct one on the samples.
 * If they differ it refines the compression and samples again; if they still do, it samples the
 * direct likelihood.
 */
public final class PosteriorRun {
  /** The most by which compressed less direct ln L may vary over the checked samples. */
  public static final double ALLOWED_ERROR = 0.02;

  private static final int CHECKS = 200;
  private static final int CHECKS_IN_CAMPAIGNS = 32;
  private static final double REFINED_STRICTNESS = 10;

  private final Problem problem;
  private final Derivations derivations;
  private final Workers workers;
  private final int checks;

  /** The error of each attempt that was thrown away. */
  private double[] rejectedErrors = new double[0];

  /** The samples at which the compression in use was refined, if it was. */
  private List<double[]> refinedAt = List.of();

  private long rejectedCalls;
  private Sampling sampling;

  /**
   * Chains, with the record of the likelihood that made them.
   *
   * @param error how much compressed less direct ln L varied over the checked samples; 0 if direct
   * @param rejectedErrors the same for earlier attempts, which were thrown away
   */
  public record Result(
      Chains chains,
      Derivations derivations,
      boolean compressed,
      int nodes,
      int terms,
      double error,
      double[] rejectedErrors,
      Tally tally) {}

  public PosteriorRun(Problem problem, Workers workers) {
    this(problem, new Derivations(problem), workers, CHECKS);
  }

  private PosteriorRun(Problem problem, Derivations derivations, Workers workers, int checks) {
    this.problem = problem;
    this.derivations = derivations;
    this.workers = workers;
    this.checks = checks;
    this.sampling = newSampling();
  }

  /** A whole run on one thread, as one of many. */
  static Result inCampaign(Problem problem, Derivations derivations) {
    return new PosteriorRun(problem, derivations, Workers.ONE, CHECKS_IN_CAMPAIGNS)
        .advance(() -> false)
        .orElseThrow();
  }

  private Sampling newSampling() {
    Experiment experiment = problem.experiment();
    Seed seed = experiment.seed().child("sampler").child(rejectedErrors.length);
    return new Sampling(
        problem.exploration().target(), experiment.sampler(), derivations, seed, workers);
  }

  /** Works until the run ends, giving its result, or until {@code pause} says so. */
  public Optional<Result> advance(BooleanSupplier pause) {
    Exploration exploration = problem.exploration();
    while (true) {
      Optional<Chains> finished;
      try {
        finished = sampling.advance(pause);
      } catch (RunFailure e) {
        if (!exploration.compressed()) {
          throw e;
        }
        // Only the direct likelihood can say that the fault is the problem's own.
        reject(Double.POSITIVE_INFINITY, List.of());
        continue;
      }
      if (finished.isEmpty()) {
        return Optional.empty();
      }
      Chains chains = finished.get();
      List<double[]> samples = checkedSamples(chains);
      double error = exploration.compressed() ? error(samples) : 0;
      if (error <= ALLOWED_ERROR) {
        Tally tally =
            chains
                .statistics()
                .tally()
                .plus(exploration.tally())
                .plus(new Tally(rejectedCalls, 0, new double[0]));
        return Optional.of(
            new Result(
                chains,
                derivations,
                exploration.compressed(),
                exploration.nodes(),
                exploration.terms(),
                error,
                rejectedErrors,
                tally));
      }
      rejectedCalls += chains.statistics().tally().calls();
      reject(error, samples);
    }
  }

  private void reject(double error, List<double[]> samples) {
    refinedAt = rejectedErrors.length == 0 ? samples : List.of();
    rejectedErrors =
        DoubleStream.concat(Arrays.stream(rejectedErrors), DoubleStream.of(error)).toArray();
    startAgain();
  }

  private void startAgain() {
    if (!refinedAt.isEmpty()) {
      problem.exploration().refine(refinedAt, REFINED_STRICTNESS);
    } else if (rejectedErrors.length > 0) {
      problem.exploration().useDirect();
    }
    sampling = newSampling();
  }

  private List<double[]> checkedSamples(Chains chains) {
    UniformRandomProvider random = problem.experiment().seed().child("check").stream();
    return IntStream.range(0, checks)
        .mapToObj(
            i -> problem.experiment().space().values(chains.point(random.nextInt(chains.rows()))))
        .toList();
  }

  private double error(List<double[]> samples) {
    int parts = Math.min(workers.threads(), 4);
    double[] differences = new double[samples.size()];
    workers.forEach(
        parts,
        part -> {
          LogLikelihood fast = problem.exploration().target().likelihood().get();
          LogLikelihood direct = Factor.directProduct(problem.factors());
          for (int i = part; i < differences.length; i += parts) {
            differences[i] = fast.at(samples.get(i)) - direct.at(samples.get(i));
          }
        });
    return Double.isFinite(Vectors.sum(differences))
        ? Vectors.max(differences) - Vectors.min(differences)
        : Double.POSITIVE_INFINITY;
  }

  public Progress progress() {
    return sampling.progress();
  }

  /** Saves the state. Call it only while {@link #advance} is not running. */
  public void write(DataOutput out) throws IOException {
    Binary.write(out, rejectedErrors);
    Binary.writeRows(out, refinedAt);
    out.writeLong(rejectedCalls);
    sampling.write(out);
  }

  /** Restores a state, in a run that has not yet advanced. */
  public void read(DataInput in) throws IOException {
    rejectedErrors = Binary.readDoubles(in);
    refinedAt = Binary.readRows(in);
    rejectedCalls = in.readLong();
    startAgain();
    sampling.read(in);
  }
}
