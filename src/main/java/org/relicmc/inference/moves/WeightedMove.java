package org.relicmc.inference.moves;

import java.util.List;

/**
 * A move, with how often it is chosen relative to the others.
 *
 * @param global whether it draws from the whole fitted mixture, and so gains from a better fit
 */
public record WeightedMove(String name, Move.Factory factory, double weight, boolean global) {
  private static final double SLOW_TAU = 10;
  private static final double QUICK_TAU = 2;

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
   * A mix, suited to chains with some autocorrelation time in steps. Where they mix slowly, the
   * local move takes over a third of the steps, since it frees a walker from where the proposal is
   * too thin. Where nearly every draw is accepted, draws take nearly all. A mix that the user chose
   * stays.
   */
  public static List<WeightedMove> suitedTo(double tau, List<WeightedMove> mix) {
    if (!mix.equals(ALL) || !(tau >= SLOW_TAU || tau < QUICK_TAU)) {
      return mix;
    }
    WeightedMove favoured = tau < QUICK_TAU ? named("independence", 4.9) : named("local", 0.6);
    return ALL.stream().map(move -> move.name.equals(favoured.name) ? favoured : move).toList();
  }
}
