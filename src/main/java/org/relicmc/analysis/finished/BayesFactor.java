package org.relicmc.analysis.finished;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relicmc.inference.evidence.Evidence;

/**
 * One run against another.
 *
 * @param value ln of the first's evidence over the second's, where that has a meaning
 */
public record BayesFactor(
    FinishedRun run, FinishedRun against, Optional<Evidence> value, Obstacle obstacle) {
  /** Why there is none. */
  public enum Obstacle {
    NONE,
    NO_EVIDENCE,
    OTHER_DATA,
    UNKNOWN_DATA,
    NOT_CONVERGED
  }

  /**
   * Each run after the first, against the first run that has the same data, or else against the
   * first of all.
   */
  public static List<BayesFactor> among(List<FinishedRun> runs) {
    return IntStream.range(1, runs.size())
        .mapToObj(
            k ->
                of(
                    runs.get(k),
                    runs.subList(0, k).stream()
                        .filter(
                            earlier -> earlier.data().isSameAs(runs.get(k).data()).orElse(false))
                        .findFirst()
                        .orElse(runs.get(0))))
        .toList();
  }

  private static BayesFactor of(FinishedRun run, FinishedRun against) {
    Optional<Boolean> same = run.data().isSameAs(against.data());
    Obstacle obstacle =
        run.evidence().isEmpty() || against.evidence().isEmpty()
            ? Obstacle.NO_EVIDENCE
            : same.isEmpty()
                ? Obstacle.UNKNOWN_DATA
                : !same.get()
                    ? Obstacle.OTHER_DATA
                    : run.converged() && against.converged()
                        ? Obstacle.NONE
                        : Obstacle.NOT_CONVERGED;
    return new BayesFactor(
        run,
        against,
        Optional.of(obstacle)
            .filter(Obstacle.NONE::equals)
            .map(unused -> run.evidence().orElseThrow().over(against.evidence().orElseThrow())),
        obstacle);
  }
}
