package org.relicmc.inference.sampler;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.relicmc.inference.diagnostics.Autocorrelation;
import org.relicmc.inference.diagnostics.Diagnosis;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.support.Seed;
import org.relicmc.support.Vectors;
import org.relicmc.support.Workers;

/**
 * A run of several ensembles: annealing, burn-in, then sampling until convergence.
 *
 * <p>The state can be saved between any two steps. Every decision falls at a step count that
 * depends neither on the clock, nor on the threads, nor on the wanted ESS. So a resumed run, and a
 * run extended to a higher ESS, both end exactly where a single run would.
 */
public final class Sampling {
  /** Beyond this many stored rows, the chains are thinned to about their autocorrelation time. */
  private static final int THIN_FROM_ROWS = 1 << 17;

  /** Efficiency is estimated from about this many of the latest rows. */
  private static final int SURVEY_ROWS = 1 << 16;

  /** The autocorrelation time, in stored steps, above which every other one is dropped. */
  private static final double THIN_FROM_TAU = 1.8;

  /** By how much a survey must promise more than is needed, for the noise in the diagnosis. */
  private static final double MARGIN = 1.06;

  private static final int FIRST_STOP = 64;
  private static final int REFIT_AT_STEP = 2048;
  private static final double REFIT_FROM_TAU = 30;
  private static final int MOST_REFIT_STEPS = 16_384;

  private final Target target;
  private final SamplerSettings settings;
  private final Quantities quantities;
  private final Workers workers;
  private final Seed seed;
  private final List<Ensemble> ensembles;

  private Phase phase = Phase.ANNEALING;
  private @Nullable Mixture proposal;
  private long burnInSteps;
  private int rescuedWalkers;
  private int thin = 1;

  /** The step count at which the next decision falls. */
  private long nextStop;

  /** The step count at the latest survey, and the effective samples a step that it found. */
  private long surveyedAt;

  private double essPerStep;

  /** The longest autocorrelation time, in steps, that the latest survey found. */
  private double surveyedTau;

  private @Nullable Chains result;

  private enum Phase {
    ANNEALING,
    BURN_IN,
    SAMPLING
  }

  public Sampling(
      Target target, SamplerSettings settings, Quantities quantities, Seed seed, Workers workers) {
    this.target = target;
    this.settings = settings;
    this.quantities = quantities;
    this.workers = workers;
    this.seed = seed;
    this.ensembles =
        IntStream.range(0, settings.ensembles())
            .mapToObj(e -> new Ensemble(target, seed.child(e)))
            .toList();
  }

  /** Runs to the end. */
  public Chains finish() {
    return advance(() -> false).orElseThrow();
  }

  /**
   * Works until the run ends, giving its chains, or until {@code pause} says so, giving nothing.
   */
  public Optional<Chains> advance(BooleanSupplier pause) {
    while (result == null) {
      workers.forEach(ensembles.size(), e -> work(ensembles.get(e), pause));
      if (ensembles.stream().allMatch(this::arrived)) {
        switch (phase) {
          case ANNEALING -> endAnnealing();
          case BURN_IN -> endStage();
          case SAMPLING -> decide();
        }
      }
      if (pause.getAsBoolean()) {
        break;
      }
    }
    return Optional.ofNullable(result);
  }

  public Progress progress() {
    double steps = ensembles.stream().mapToLong(e -> e.steps).average().orElse(0);
    return new Progress(
        phase.name().toLowerCase(Locale.ROOT).replace('_', '-'), essPerStep * steps);
  }

  private boolean arrived(Ensemble ensemble) {
    return phase == Phase.ANNEALING
        ? ensemble.power == 1
        : ensemble.steps >= Math.min(nextStop, stepsLeft());
  }

  private long stepsLeft() {
    return Math.max(2, settings.maxSteps() - burnInSteps);
  }

  private void work(Ensemble ensemble, BooleanSupplier pause) {
    while (!arrived(ensemble)) {
      if (phase == Phase.ANNEALING) {
        Annealing.advance(ensemble, settings.population());
      } else {
        ensemble.step();
        if (ensemble.steps % thin == 0) {
          ensemble.store();
        }
      }
      if (pause.getAsBoolean()) {
        return;
      }
    }
  }

  private void endAnnealing() {
    UniformRandomProvider random = seed.child("fit").stream();
    double[][] pooled =
        ensembles.stream().flatMap(e -> Arrays.stream(e.positions)).toArray(double[][]::new);
    restart(BurnIn.proposal(pooled, target.space(), 0, random));
    for (Ensemble ensemble : ensembles) {
      BurnIn.chooseWalkers(ensemble, settings.walkers());
      ensemble.reset();
    }
    phase = Phase.BURN_IN;
    nextStop = Math.max(2, Math.min(BurnIn.FIRST_STAGE_STEPS, settings.maxSteps() / 4));
  }

  private void endStage() {
    int d = target.space().dimension();
    long length = ensembles.get(0).steps;
    burnInSteps += length;
    boolean settled =
        BurnIn.settled(IntStream.rangeClosed(0, d).mapToObj(c -> draws(column(c, 0))).toList());
    int rescued =
        length < BurnIn.FIRST_STAGE_STEPS
            ? 0
            : ensembles.stream().mapToInt(BurnIn::rescueStuck).sum();
    rescuedWalkers += rescued;
    double acceptance =
        ensembles.stream()
            .mapToDouble(e -> Vectors.mean(e.acceptedByWalker) / length)
            .average()
            .orElse(0);
    boolean poorFit =
        acceptance < BurnIn.GOOD_ACCEPTANCE && length < BurnIn.LONGEST_STAGE_FOR_FITTING;
    // The effort of the fit grows by one each time the stage doubles.
    refit(
        Math.min(
            BurnIn.MOST_EFFORT,
            Long.numberOfTrailingZeros(Math.max(1, length / BurnIn.FIRST_STAGE_STEPS))));
    boolean noRoom =
        length >= BurnIn.LONGEST_STAGE_STEPS || burnInSteps + 2 * length > settings.maxSteps() / 2;
    if ((settled && rescued == 0 && !poorFit) || noRoom) {
      phase = Phase.SAMPLING;
      nextStop = FIRST_STOP;
    } else {
      nextStop = 2 * length;
    }
  }

  private void restart(Mixture fitted) {
    proposal = fitted;
    for (Ensemble ensemble : ensembles) {
      ensemble.use(settings.moves(), fitted);
      ensemble.reset();
    }
  }

  /** Ends the run if it may, and otherwise sets the next stop. */
  private void decide() {
    long steps = ensembles.get(0).steps;
    if (steps == nextStop && steps >= 2 * surveyedAt) {
      survey(steps);
      if (worthRefitting(steps)) {
        burnInSteps += steps;
        refit(BurnIn.MOST_EFFORT);
        thin = 1;
        surveyedAt = 0;
        nextStop = FIRST_STOP;
        return;
      }
    }
    boolean last = steps >= stepsLeft();
    // The full diagnosis sorts every column, so it waits until the survey says that it should pass.
    if (last
        || (essPerStep * steps >= settings.ess() * MARGIN
            && steps >= Diagnosis.LENGTH_IN_TAUS * surveyedTau * MARGIN)) {
      Chains chains = chains();
      if (last || chains.converged()) {
        result = chains;
        return;
      }
    }
    // Eight stops to each doubling, all at powers of two times small numbers: thinning keeps them.
    nextStop += Long.highestOneBit(nextStop) / 8;
  }

  /**
   * Whether the steps so far should count as burn-in after all. Walkers that stick have found a
   * part of the posterior that the proposal missed, and their stored steps can teach it.
   */
  private boolean worthRefitting(long steps) {
    return steps == REFIT_AT_STEP
        && surveyedTau > REFIT_FROM_TAU
        && burnInSteps + steps <= Math.min(MOST_REFIT_STEPS, settings.maxSteps() / 2)
        && settings.moves().stream().anyMatch(move -> move.name().equals("independence"));
  }

  private void refit(int effort) {
    UniformRandomProvider random = seed.child("fit").child(burnInSteps).stream();
    restart(
        BurnIn.proposal(
            BurnIn.storedPoints(ensembles, target.space().dimension(), effort, random),
            target.space(),
            effort,
            random));
  }

  /** Estimates the efficiency from the latest steps, and thins the chains if they are long. */
  private void survey(long steps) {
    int perStep = settings.walkers() * settings.ensembles();
    int stored = (int) (steps / thin);
    int used = Math.min(stored, Math.max(256, SURVEY_ROWS / perStep));
    List<double[]> columns = quantities.of(coordinates(stored - used), workers);
    double tau =
        Vectors.max(
            workers
                .map(columns.size(), q -> Autocorrelation.slowestTime(draws(columns.get(q))))
                .stream()
                .mapToDouble(t -> t)
                .toArray());
    surveyedAt = steps;
    surveyedTau = tau >= 1 ? tau * thin : (double) steps;
    essPerStep = perStep / surveyedTau;
    if (surveyedTau > THIN_FROM_TAU * thin
        && (long) stored * perStep >= THIN_FROM_ROWS
        && stored >= 512) {
      ensembles.forEach(ensemble -> ensemble.trace.halve(settings.walkers()));
      thin *= 2;
    }
  }

  private Chains chains() {
    List<double[]> coordinates = coordinates(0);
    List<double[]> columns = quantities.of(coordinates, workers);
    List<Diagnosis> diagnoses = diagnose(columns);
    List<String> shortfalls = new ArrayList<>();
    for (int q = 0; q < columns.size(); q++) {
      for (String shortfall :
          diagnoses.get(q).shortfalls((double) settings.ess(), draws(columns.get(q)).steps())) {
        shortfalls.add(quantities.names().get(q) + ": " + shortfall);
      }
    }
    Map<String, Double> acceptance = new LinkedHashMap<>();
    for (int m = 0; m < settings.moves().size(); m++) {
      int move = m;
      acceptance.put(
          settings.moves().get(m).name(),
          ensembles.stream().mapToDouble(e -> e.accepted[move]).sum()
              / ensembles.stream().mapToDouble(e -> e.proposed[move]).sum());
    }
    Chains.Statistics statistics =
        new Chains.Statistics(
            settings.ensembles(),
            settings.walkers(),
            burnInSteps,
            ensembles.get(0).steps,
            thin,
            rescuedWalkers,
            acceptance,
            ensembles.stream().flatMapToDouble(e -> Arrays.stream(e.acceptedByWalker)).toArray(),
            ensembles.stream().map(e -> e.evaluations.tally()).reduce(Tally.NONE, Tally::plus));
    return new Chains(
        coordinates,
        column(coordinates.size(), 0),
        columns,
        diagnoses,
        shortfalls,
        Objects.requireNonNull(proposal),
        statistics);
  }

  private List<Diagnosis> diagnose(List<double[]> columns) {
    return Diagnosis.ofAll(columns.stream().map(this::draws).toList(), workers);
  }

  private Draws draws(double[] column) {
    return new Draws(column, settings.ensembles(), settings.walkers());
  }

  private List<double[]> coordinates(int fromStep) {
    return IntStream.range(0, target.space().dimension())
        .mapToObj(c -> column(c, fromStep))
        .toList();
  }

  /** One column of all the traces, from a stored step on. */
  private double[] column(int index, int fromStep) {
    int from = fromStep * settings.walkers();
    int length = ensembles.get(0).trace.rows() - from;
    double[] column = new double[length * ensembles.size()];
    for (int e = 0; e < ensembles.size(); e++) {
      System.arraycopy(ensembles.get(e).trace.column(index), from, column, e * length, length);
    }
    return column;
  }

  /** Saves the state. Call it only while {@link #advance} is not running. */
  public void write(DataOutput out) throws IOException {
    out.writeUTF(phase.name());
    out.writeLong(burnInSteps);
    out.writeInt(rescuedWalkers);
    out.writeInt(thin);
    out.writeLong(nextStop);
    out.writeLong(surveyedAt);
    out.writeDouble(essPerStep);
    out.writeDouble(surveyedTau);
    if (proposal != null) {
      proposal.write(out);
    }
    for (Ensemble ensemble : ensembles) {
      ensemble.write(out);
    }
  }

  /** Restores a state saved with the same settings, but for the ESS and the most steps. */
  public void read(DataInput in) throws IOException {
    phase = Phase.valueOf(in.readUTF());
    burnInSteps = in.readLong();
    rescuedWalkers = in.readInt();
    thin = in.readInt();
    nextStop = in.readLong();
    surveyedAt = in.readLong();
    essPerStep = in.readDouble();
    surveyedTau = in.readDouble();
    if (phase != Phase.ANNEALING) {
      restart(Mixture.read(in));
    }
    for (Ensemble ensemble : ensembles) {
      ensemble.read(in);
    }
  }
}
