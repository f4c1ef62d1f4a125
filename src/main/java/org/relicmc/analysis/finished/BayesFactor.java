package org.relicmc.analysis.finished;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.relicmc.inference.evidence.Evidence;

/** One run against another. */
public record BayesFactor(FinishedRun run, FinishedRun against) {
  /** Why there is none. */
  public enum Obstacle {
    NONE,
    NO_EVIDENCE,
    OTHER_DATA,
    UNKNOWN_DATA,
    NOT_CONVERGED
  }

  /** Each run after the first, against the earliest with the same data, or else the first. */
  public static List<BayesFactor> among(List<FinishedRun> runs) {
    List<BayesFactor> factors = new ArrayList<>();
    for (int k = 1; k < runs.size(); k++) {
      FinishedRun run = runs.get(k);
      Predicate<FinishedRun> sameData = other -> other.data().isSameAs(run.data()).orElse(false);
      FinishedRun against = runs.stream().limit(k).filter(sameData).findFirst().orElse(runs.get(0));
      factors.add(new BayesFactor(run, against));
    }
    return factors;
  }

  public Obstacle obstacle() {
    Optional<Boolean> same = run.data().isSameAs(against.data());
    if (run.evidence().isEmpty() || against.evidence().isEmpty()) {
      return Obstacle.NO_EVIDENCE;
    } else if (!same.orElse(false)) {
      return same.isEmpty() ? Obstacle.UNKNOWN_DATA : Obstacle.OTHER_DATA;
    }
    return run.converged() && against.converged() ? Obstacle.NONE : Obstacle.NOT_CONVERGED;
  }

  /** ln of the run's evidence over the other's, unless there is an obstacle. */
  public Optional<Evidence> value() {
    Optional<Evidence> first = obstacle() == Obstacle.NONE ? run.evidence() : Optional.empty();
    return first.map(evidence -> evidence.over(against.evidence().orElseThrow()));
  }
}
