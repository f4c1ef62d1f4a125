package org.relicmc.inference.moves;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A move, with how often it is chosen relative to the others.
 *
 * @param global whether it draws from the whole fitted mixture, and so gains from a better fit
 */
public record WeightedMove(String name, Move.Factory factory, double weight, boolean global) {
  /** The register of moves, with the weights of the default mix. */
  public static final List<WeightedMove> ALL =
      List.of(
          new WeightedMove("independence", IndependenceMove::new, 0.9, true),
          new WeightedMove(
              "local",
              (random, fitted, bounds) -> new LocalMove(random, fitted.generator(random)),
              0.04,
              false),
          new WeightedMove(
              "differential-evolution",
              (random, fitted, bounds) -> new DifferentialMove(random),
              0.04,
              false),
          new WeightedMove(
              "stretch", (random, fitted, bounds) -> new StretchMove(random), 0.02, false));

  /** The registered move of this name, with another weight. */
  public static WeightedMove named(String name, double weight) {
    WeightedMove move = ALL.stream().filter(m -> m.name.equals(name)).findFirst().orElseThrow();
    return new WeightedMove(name, move.factory, weight, move.global);
  }

  /**
   * The mix for a proposal that fits only roughly. In the default mix the local move then takes
   * over a third of the steps, since it frees a walker from where the proposal is too thin. A mix
   * that the user chose stays.
   */
  public static List<WeightedMove> whenRough(List<WeightedMove> mix) {
    UnaryOperator<WeightedMove> rough = m -> m.name.equals("local") ? named("local", 0.6) : m;
    return mix.equals(ALL) ? ALL.stream().map(rough).toList() : mix;
  }
}
