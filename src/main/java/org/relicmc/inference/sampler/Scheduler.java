package org.relicmc.inference.sampler;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.relicmc.inference.search.SearchResult;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.support.Seed;
import org.relicmc.support.Workers;

/**
 * A run of several ensembles: annealing, burn-in, then sampling until convergence.
 *
 * <p>The state can be saved between any two steps. Every decision falls at a step count that
 * depends neither on the clock, nor on the threads, nor on the wanted ESS. So a resumed run, and a
 * run extended to a higher ESS, both end exactly where a single run would.
 */
public final class Scheduler {
  /** The version of what {@link #write} writes. */
  public static final int FORMAT = 3;

  private static final int SHORTEST_TURN = 2;
  private static final int FIRST_STOP = 64;
  private static final int FIRST_REFIT_STEP = 256;

  /** From so many stored steps on, a run is long, and aims more closely at its ESS. */
  private static final long LONG_RUN_STEPS = 2048;

  private static final double REFIT_FROM_TAU = 12;
  private static final int MOST_REFIT_STEPS = 16_384;

  private final SamplerSettings settings;
  private final Quantities quantities;
  private final Workers workers;
  private final Ensembles ensembles;
  private final BurnIn burnIn;
  private final boolean unfinishedSearch;
  private final MixingRate mixing = new MixingRate();
  private Phase phase = Phase.ANNEALING;
  private int thin = 1;

  /**
   * Whether the stored steps come from a checkpoint of format 1, and must never be taken for
   * burn-in.
   */
  private boolean inherited;

  /** The step count at which the next decision falls. */
  private long nextStop;

  private @Nullable Chains result;

  private enum Phase {
    ANNEALING,
    BURN_IN,
    SAMPLING
  }

  /** Sets up a run that must account for some peaks, if any are known. */
  public Scheduler(
      Target target,
      SearchResult search,
      SamplerSettings settings,
      Quantities quantities,
      Seed seed,
      Workers workers) {

    this.settings = settings;
    this.quantities = quantities;
    this.unfinishedSearch = search.unfinished();
    this.workers = workers;
    this.ensembles = new Ensembles(target, settings, seed);
    this.burnIn =
        new BurnIn(target, ensembles, settings, search.peaks(), seed.child("fit"), workers);
  }

  /**
   * Before the first step, offers a shape like the posterior's. An ensemble that finds it so needs
   * no annealing.
   */
  public void startFrom(Ellipsoid shape) {
    burnIn.beBrief();
    List<Ensemble> all = ensembles.stream().toList();
    workers.forEach(
        all.size(), e -> Annealing.importanceSample(all.get(e), shape, settings.population()));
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
      ensembles.inTurns(workers, ensemble -> work(ensemble, pause));
      if (ensembles.stream().allMatch(this::arrived)) {
        decide();
      }
      if (pause.getAsBoolean()) {
        break;
      }
    }
    return Optional.ofNullable(result);
  }

  /** The calls of the likelihood that were no steps of a chain, since this process began. */
  public long otherCalls() {
    return burnIn.calls();
  }

  public Progress progress() {
    double steps = ensembles.stream().mapToLong(Ensemble::steps).average().orElse(0);
    return switch (phase) {
      case ANNEALING ->
          Progress.ofCalls(
              "annealing", ensembles.stream().mapToLong(e -> e.counts().calls()).sum());
      case BURN_IN ->
          new Progress("Steps (burn-in)", burnIn.steps() + (long) steps, burnIn.steps() + nextStop);
      case SAMPLING -> new Progress("ESS (sampling)", (long) mixing.ess(steps), settings.ess());
    };
  }

  private boolean arrived(Ensemble ensemble) {
    return phase == Phase.ANNEALING
        ? ensemble.inverseTemperature() == 1
        : stepsToStop(ensemble) <= 0;
  }

  private long stepsToStop(Ensemble ensemble) {
    return Math.min(nextStop, stepsLeft()) - ensemble.steps();
  }

  private long stepsLeft() {
    return Math.max(2, settings.maxSteps() - burnIn.steps());
  }

  /** One turn: a stage of annealing, or half the way to the stop. Says whether to go on. */
  private boolean work(Ensemble ensemble, BooleanSupplier pause) {
    long steps = phase == Phase.ANNEALING ? 1 : Math.max(SHORTEST_TURN, stepsToStop(ensemble) / 2);
    for (; steps > 0 && !arrived(ensemble); steps--) {
      if (phase == Phase.ANNEALING) {
        Annealing.advance(ensemble, settings.population());
      } else {
        ensemble.step();
        if (ensemble.steps() % thin == 0) {
          ensemble.store();
        }
      }
      if (pause.getAsBoolean()) {
        return false;
      }
    }
    return !arrived(ensemble);
  }

  /** What happens when all ensembles have reached a stop. */
  private void decide() {
    long steps = ensembles.steps();
    if (phase == Phase.ANNEALING) {
      phase = Phase.BURN_IN;
      nextStop = burnIn.begin();
    } else if (phase == Phase.SAMPLING) {
      endOrCarryOn(steps);
    } else if (burnIn.endStage()) {
      beginSampling();
    } else {
      nextStop = 2 * steps;
    }
  }

  private void beginSampling() {
    phase = Phase.SAMPLING;
    thin = 1;
    mixing.forget();
    nextStop = FIRST_STOP;
  }

  private void endOrCarryOn(long steps) {
    if (steps == nextStop && mixing.due(steps)) {
      if (mixing.measure(
          ensembles, settings.walkers() * settings.ensembles(), thin, quantities, workers)) {
        ensembles.stream().forEach(ensemble -> ensemble.trace().halve(settings.walkers()));
        thin *= 2;
      }
      if (mixing.slowestTau(settings.walkers() * settings.ensembles())
              > Math.max(REFIT_FROM_TAU, steps / 24.0)
          && refit(steps)) {
        return;
      }
    }
    boolean last = steps >= stepsLeft();
    if (last || mixing.promises(steps, settings.ess(), isLong(steps))) {
      Chains chains =
          Chains.of(
              ensembles, quantities, settings.ess(), ensembles.statistics(burnIn, thin), workers);
      if (last || chains.converged()) {
        Audit audit =
            Audit.of(
                ensembles.space(),
                chains,
                new SearchResult(burnIn.peaks(), unfinishedSearch),
                burnIn.coverage(),
                inherited);
        chains = chains.audited(audit, audit.shortfalls(ensembles.space(), settings));
        last |= audit.hopeless(settings);
      }
      if (last || chains.converged()) {
        result = chains;
        return;
      }
      if (disagree(chains, steps) && refit(steps)) {
        return;
      }
    }
    // Eight stops to each doubling, or 32 in a long run, all at powers of two times small numbers:
    // thinning keeps them.
    nextStop += Long.highestOneBit(nextStop) / (isLong(nextStop) ? 32 : 8);
  }

  private boolean isLong(long steps) {
    return steps >= LONG_RUN_STEPS * thin;
  }

  /** Whether the ensembles differ by far more than their own mixing explains. */
  private boolean disagree(Chains chains, long steps) {
    return chains.diagnoses().stream()
        .anyMatch(
            one -> one.ess() < Math.min((double) settings.ess(), mixing.ess((double) steps) / 4));
  }

  /**
   * Counts the steps so far as burn-in after all, if there is room, and says whether it did.
   * Walkers that stick, or ensembles that differ, have found a part of the posterior that a
   * proposal missed, and their stored steps can teach it.
   */
  private boolean refit(long steps) {
    if (inherited
        || !settings.restsOnProposal()
        || steps < Math.max(FIRST_REFIT_STEP, burnIn.steps() / 2)
        || burnIn.steps() + steps > Math.min(MOST_REFIT_STEPS, settings.maxSteps() / 2)) {
      return false;
    }
    if (burnIn.absorbSamples()) {
      beginSampling();
    } else {
      phase = Phase.BURN_IN;
      thin = 1;
      nextStop = steps;
    }
    return true;
  }

  /** Saves the state. Call it only while {@link #advance} is not running. */
  public void write(DataOutput out) throws IOException {
    out.writeUTF(phase.name());
    burnIn.write(out);
    out.writeInt(thin);
    out.writeLong(nextStop);
    mixing.write(out);
    out.writeBoolean(inherited);
    ensembles.write(out);
  }

  /** Restores a state saved with the same settings, but for the ESS and the most steps. */
  public void read(DataInput in, int format) throws IOException {
    phase = Phase.valueOf(in.readUTF());
    burnIn.read(in, format);
    thin = in.readInt();
    nextStop = in.readLong();
    mixing.read(in);
    inherited = format == 1 ? phase == Phase.SAMPLING : in.readBoolean();
    ensembles.read(in, phase != Phase.ANNEALING, format);
  }
}
