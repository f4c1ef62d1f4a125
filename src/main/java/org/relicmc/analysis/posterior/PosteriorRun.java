package org.relicmc.analysis.posterior;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.Pilot;
import org.relicmc.analysis.resolution.Unresolved;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.sampler.CallCounts;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.Progress;
import org.relicmc.inference.sampler.SamplerSettings;
import org.relicmc.inference.sampler.Scheduler;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.emulation.Emulation;
import org.relicmc.support.Binary;
import org.relicmc.support.RunFailure;
import org.relicmc.support.Seed;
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

  private final ObservedExperiment observed;
  private final DerivedQuantities derived;
  private final Workers workers;
  private final int checks;

  /** The error of each attempt that was thrown away. */
  private double[] rejectedErrors = new double[0];

  /** The samples at which the compression in use was refined, if it was. */
  private List<double[]> refinedAt = List.of();

  private long rejectedCalls;
  private Scheduler scheduler;

  /**
   * Chains, with the record of the likelihood that made them.
   *
   * @param error how much compressed less direct ln L varied over the checked samples; 0 if direct
   * @param rejectedErrors the errors of earlier attempts, which were thrown away
   * @param emulation how an emulated signal compares with the slow one on the checked samples
   */
  public record Result(
      Chains chains,
      DerivedQuantities derived,
      boolean compressed,
      int nodes,
      int terms,
      double error,
      double[] rejectedErrors,
      CallCounts counts,
      Optional<Emulation.Check> emulation) {}

  public PosteriorRun(ObservedExperiment observed, Workers workers) {
    this(observed, new DerivedQuantities(observed), workers, CHECKS);
  }

  private PosteriorRun(
      ObservedExperiment observed, DerivedQuantities derived, Workers workers, int checks) {
    this.observed = observed;
    this.derived = derived;
    this.workers = workers;
    this.checks = checks;
    this.scheduler = newScheduler();
  }

  /** A whole run on one thread, as one of many. */
  public static Result inCampaign(ObservedExperiment observed, DerivedQuantities derived) {
    return brief(observed, derived, Workers.ONE);
  }

  /** A whole run with no checkpoint. Where the posterior is plain, it starts from the pilot's. */
  static Result brief(ObservedExperiment observed, DerivedQuantities derived, Workers workers) {
    PosteriorRun run = new PosteriorRun(observed, derived, workers, CHECKS_IN_CAMPAIGNS);
    observed.pilot().plainShape().ifPresent(run.scheduler::startFrom);
    return run.advance(() -> false).orElseThrow();
  }

  private Scheduler newScheduler() {
    SamplerSettings settings = observed.experiment().sampler();
    Seed seed = observed.experiment().seed().child("sampler").child(rejectedErrors.length);
    Pilot pilot = observed.pilot();
    return new Scheduler(pilot.target(), pilot.found(), settings, derived, seed, workers);
  }

  /** Works until the run ends, giving its result, or until {@code pause} says so. */
  public Optional<Result> advance(BooleanSupplier pause) {
    Pilot pilot = observed.pilot();
    while (true) {
      Optional<Chains> finished;
      try {
        finished = scheduler.advance(pause);
      } catch (RunFailure e) {
        if (!pilot.likelihood().compressed()) {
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
      boolean compressed = pilot.likelihood().compressed();
      double error = compressed ? error(samples) : 0;
      if (error <= ALLOWED_ERROR) {

        CallCounts counts =
            chains.statistics().counts().plus(pilot.counts()).plus(CallCounts.of(rejectedCalls));
        int nodes = pilot.likelihood().nodes();
        int terms = pilot.likelihood().terms();
        Optional<Emulation.Check> emulation =
            observed.emulated().map(one -> one.emulation().check(samples));
        Chains judged =
            emulation.map(check -> chains.fallingShort(check.shortfalls())).orElse(chains);
        return Optional.of(
            new Result(
                judged,
                derived,
                compressed,
                nodes,
                terms,
                error,
                rejectedErrors,
                counts,
                emulation));
      }
      rejectedCalls += chains.statistics().counts().calls();
      reject(error, samples);
    }
  }

  private void reject(double error, List<double[]> samples) {
    refinedAt = rejectedErrors.length == 0 ? samples : List.of();
    rejectedErrors = Arrays.copyOf(rejectedErrors, rejectedErrors.length + 1);
    rejectedErrors[rejectedErrors.length - 1] = error;
    startAgain();
  }

  private void startAgain() {
    if (!refinedAt.isEmpty()) {
      observed.pilot().likelihood().refine(refinedAt, REFINED_STRICTNESS);
    } else if (rejectedErrors.length > 0) {
      observed.pilot().likelihood().useDirect();
    }
    scheduler = newScheduler();
  }

  private List<double[]> checkedSamples(Chains chains) {
    UniformRandomProvider random = observed.experiment().seed().child("check").stream();
    return IntStream.range(0, checks)
        .mapToObj(i -> observed.space().values(chains.point(random.nextInt(chains.rows()))))
        .toList();
  }

  private double error(List<double[]> samples) {
    int parts = Math.min(workers.threads(), 4);
    double[] differences = new double[samples.size()];
    workers.forEach(
        parts,
        part -> {
          LogLikelihood fast = observed.pilot().target().likelihood().get();
          LogLikelihood direct = observed.pilot().likelihood().direct();
          int from = part * samples.size() / parts;
          int to = (part + 1) * samples.size() / parts;
          fast.expect(samples.subList(from, to));
          direct.expect(samples.subList(from, to));
          for (int i = from; i < to; i++) {
            differences[i] = fast.at(samples.get(i)) - direct.at(samples.get(i));
          }
        });
    return Double.isFinite(Vectors.sum(differences))
        ? Vectors.max(differences) - Vectors.min(differences)
        : Double.POSITIVE_INFINITY;
  }

  /** Summarises its result, and compares that with the Fisher estimate if there is one. */
  public Posterior conclude(Result result, List<Unresolved> atInjection) {
    return Posterior.of(observed, result, atInjection, workers);
  }

  /** The calls of the likelihood that were no steps of a chain, since this process began. */
  public long otherCalls() {
    return scheduler.otherCalls();
  }

  public Progress progress() {
    return scheduler.progress();
  }

  /** Saves the state. Call it only while {@link #advance} is not running. */
  public void write(DataOutput out) throws IOException {
    Binary.write(out, rejectedErrors);
    Binary.writeRows(out, refinedAt);
    out.writeLong(rejectedCalls);
    scheduler.write(out);
  }

  /** Restores a state, in a run that has not yet advanced. */
  public void read(DataInput in, int format) throws IOException {
    rejectedErrors = Binary.readDoubles(in);
    refinedAt = Binary.readRows(in);
    rejectedCalls = in.readLong();
    startAgain();
    scheduler.read(in, format);
  }
}
