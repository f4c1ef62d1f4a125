package org.relicmc.inference.sampler;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.relicmc.inference.diagnostics.Autocorrelation;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.inference.diagnostics.StepMeans;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.proposal.IncrementalMixture;
import org.relicmc.inference.proposal.Mixture;
import org.relicmc.inference.proposal.ProposalFit;
import org.relicmc.inference.search.Peak;
import org.relicmc.inference.search.PeakSearch;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;
import org.relicmc.support.Workers;

/** Stages of doubling length, between which the proposal is fitted and stuck walkers are moved. */
final class BurnIn {
  private static final int FIRST_STAGE_STEPS = 32;
  private static final int LONGEST_STAGE_STEPS = 8192;
  private static final int FIT_POINTS_PER_DIMENSION = 512;
  private static final int MOST_FIT_POINTS = 40_000;
  private static final int CHECKED_POINTS = 4096;
  private static final int MOST_EFFORT = 6;
  private static final int PATCHES = 16;

  /** Chains whose autocorrelation time is below this have little to gain from a better fit. */
  private static final double GOOD_TAU = 5;

  /** With an autocorrelation time below this, a second fit would do no better than the first. */
  private static final double BEST_TAU = 3;

  /**
   * Other chains learn until a stage is this many autocorrelation times long, which is a third of a
   * usual run.
   */
  private static final double STAGE_IN_TAUS = 24;

  /**
   * The weight that a hard posterior leaves to the last fit, which errs elsewhere than the new one.
   */
  private static final double EARLIER_WEIGHT = 0.25;

  private final Target target;
  private final Ensembles ensembles;
  private final SamplerSettings settings;

  private final Seed seed;
  private final Workers workers;

  /**
   * Calls of the likelihood by searches, proposal fits and checks. A checkpoint does not keep them.
   */
  private final LongAdder calls = new LongAdder();

  private List<Peak> peaks;
  private long steps;
  private int rescuedWalkers;
  private boolean brief;
  private @Nullable Coverage coverage;

  BurnIn(
      Target target,
      Ensembles ensembles,
      SamplerSettings settings,
      List<Peak> peaks,
      Seed seed,
      Workers workers) {
    this.target =
        new Target(
            target.space(),
            () -> {
              LogLikelihood uncounted = target.likelihood().get();
              return LogLikelihood.over(
                  uncounted::expect,
                  values -> {
                    calls.increment();
                    return uncounted.at(values);
                  });
            });
    this.ensembles = ensembles;
    this.settings = settings;
    this.peaks = peaks;
    this.seed = seed;
    this.workers = workers;
  }

  long steps() {
    return steps;
  }

  long calls() {
    return calls.sum();
  }

  int rescuedWalkers() {
    return rescuedWalkers;
  }

  /** The known peaks, and any other that a walker has stumbled on. */
  List<Peak> peaks() {
    return PeakSearch.extend(
        peaks,
        ensembles.highest(),
        target.space(),
        target.likelihood().get(),
        seed.child("climb").child(steps));
  }

  /**
   * Says that the posterior is plain, and the run has no checkpoint. Its first proposal is then
   * kept if it mixes well.
   */
  void beBrief() {
    brief = true;
  }

  /** Takes over from annealing, and returns the length of the first stage. */
  long begin() {
    fit(
        team ->
            ensembles
                .team(team)
                .flatMap(e -> IntStream.range(0, e.positions().length).mapToObj(e::row))
                .toArray(double[][]::new),
        0);
    ensembles.stream()
        .forEach(
            ensemble -> {
              Walkers.choose(ensemble, settings.walkers());
              ensemble.reset();
            });
    return Math.max(2, Math.min(FIRST_STAGE_STEPS, settings.maxSteps() / 4));
  }

  /** Learns from a stage, and says whether it was the last. */
  boolean endStage() {
    long length = ensembles.steps();
    List<Draws> columns =
        IntStream.rangeClosed(0, ensembles.space().dimension())
            .mapToObj(c -> ensembles.draws(ensembles.column(c, 0)))
            .toList();
    double tau = Vectors.max(columns.stream().mapToDouble(Autocorrelation::time).toArray());
    boolean agreed = columns.stream().noneMatch(draws -> StepMeans.of(draws.split()).rhat() > 1.05);
    int rescued =
        length < FIRST_STAGE_STEPS
            ? 0
            : ensembles.stream()
                .mapToInt(e -> Walkers.rescueStuck(e, settings.restsOnProposal()))
                .sum();
    rescuedWalkers += rescued;
    boolean learnt =
        tau < GOOD_TAU || length >= (settings.restsOnProposal() ? STAGE_IN_TAUS : 4) * tau;
    ensembles.suitMovesTo(tau);
    peaks = peaks();

    double[][] points = points(ensembles.storedRows(0, CHECKED_POINTS));
    if (brief && steps == 0 && agreed && rescued == 0 && tau < BEST_TAU) {
      steps += length;
      ensembles.restart(ensembles.proposals().subList(0, Ensembles.TEAMS));
    } else {
      // The effort of the fit grows by one each time the stage doubles.
      absorb(
          Long.numberOfTrailingZeros(Math.max(1, length / FIRST_STAGE_STEPS))
              + (tau < GOOD_TAU ? 0 : 1));
    }
    boolean ready = agreed && learnt && (rescued == 0 || length > 4 * FIRST_STAGE_STEPS);
    if (ready && settings.restsOnProposal()) {
      ready =
          !coverage().poor()
              && Audit.missed(peaks, points, points.length / tau, coverage().logEvidence())
                  .isEmpty();
    }
    return ready || length >= LONGEST_STAGE_STEPS || steps + 2 * length > settings.maxSteps() / 2;
  }

  /**
   * How well the proposals in use cover the posterior. It is the same whenever it is asked for, so
   * no check can be repeated until it passes.
   */
  Coverage coverage() {
    if (coverage == null) {
      coverage =
          Coverage.of(target, ensembles.proposals(), seed.child("coverage").child(steps), workers);
    }
    return coverage;
  }

  /**
   * Counts the steps that were meant as samples as burn-in after all, and says whether it has
   * learnt enough from them.
   */
  boolean absorbSamples() {
    peaks = peaks();
    ensembles.suitMovesTo(Double.POSITIVE_INFINITY);
    absorb(MOST_EFFORT);
    return !coverage().poor();
  }

  private void absorb(int wanted) {
    int effort = Math.min(settings.restsOnProposal() ? MOST_EFFORT : 1, wanted);
    steps += ensembles.steps();
    int points =
        Math.min(
            MOST_FIT_POINTS,
            FIT_POINTS_PER_DIMENSION
                * Math.max(2, ensembles.space().dimension())
                * (1 + 2 * effort));
    fit(team -> ensembles.storedRows(team, points / Ensembles.TEAMS), effort);
  }

  private void fit(IntFunction<double[][]> rowsOfTeam, int effort) {
    coverage = null;
    List<double[][]> rows = IntStream.range(0, Ensembles.TEAMS).mapToObj(rowsOfTeam).toList();
    double[][] all = rows.stream().flatMap(Arrays::stream).toArray(double[][]::new);
    ensembles.restart(
        workers.map(
            Ensembles.TEAMS,
            team -> {
              UniformRandomProvider random = seed.child(steps).child(team).stream();
              Mixture fitted = fit(team, rows.get(team), effort, random);
              // An arm that one team has found is a lead for both.
              return steps > 0 && settings.restsOnProposal()
                  ? IncrementalMixture.add(
                      fitted,
                      points(all),
                      logPosterior(all),
                      new CountedPosterior(target).density(),
                      PATCHES * (3 + effort),
                      random)
                  : fitted;
            }));
  }

  private Mixture fit(int team, double[][] rows, int effort, UniformRandomProvider random) {
    double[][] points = points(rows);
    double[] logPosterior = logPosterior(rows);

    Mixture earlier =
        steps > 0
            ? ensembles.proposals().get(team)
            : ProposalFit.sketch(Ellipsoid.around(points).orElseThrow(Annealing::collapsed), peaks);
    Mixture fitted =
        ProposalFit.of(points, logPosterior, earlier, ensembles.space(), effort, random)
            .orElseThrow(Annealing::collapsed);
    Mixture.Generator density = fitted.generator(random);
    double[] ratios =
        Arrays.stream(Vectors.evenRows(rows.length, 101))
            .mapToDouble(i -> logPosterior[i] - density.logDensity(points[i]))
            .toArray();
    Mixture whole = ProposalFit.withPeaks(fitted, peaks, Vectors.median(ratios), random);
    return effort > 1 ? whole.withEarlier(earlier, EARLIER_WEIGHT) : whole;
  }

  private static double[][] points(double[][] rows) {
    return Arrays.stream(rows)
        .map(row -> Arrays.copyOf(row, row.length - 1))
        .toArray(double[][]::new);
  }

  private static double[] logPosterior(double[][] rows) {
    return Vectors.of(rows.length, i -> rows[i][rows[i].length - 1]);
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(steps);
    out.writeInt(rescuedWalkers);
    Peak.write(out, peaks);
  }

  void read(DataInput in, int format) throws IOException {
    steps = in.readLong();
    rescuedWalkers = in.readInt();
    if (format > 1) {
      peaks = Peak.readAll(in);
    }
  }
}
