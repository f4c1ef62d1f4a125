package org.relicmc.inference.sampler;

import java.util.List;

/** A move, with how often it is chosen relative to the others. */
public record WeightedMove(String name, Move.Factory factory, double weight) {
  /** The register of moves, with the weights of the default mix. */
  public static final List<WeightedMove> ALL =
      List.of(
          new WeightedMove("independence", IndependenceMove::new, 0.9),
          new WeightedMove(
              "local", (random, fitted, bounds) -> new LocalMove(random, fitted), 0.04),
          new WeightedMove(
              "differential-evolution",
              (random, fitted, bounds) -> new DifferentialMove(random),
              0.04),
          new WeightedMove("stretch", (random, fitted, bounds) -> new StretchMove(random), 0.02));

  /** The registered move of this name, with another weight. */
  public static WeightedMove named(String name, double weight) {
    WeightedMove move = ALL.stream().filter(m -> m.name.equals(name)).findFirst().orElseThrow();
    return new WeightedMove(name, move.factory, weight);
  }
}
