package org.relicmc.inference.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.inference.diagnostics.EffectiveSize;
import org.relicmc.inference.moves.WeightedMove;
import org.relicmc.inference.proposal.Mixture;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * Every registered move on known targets. Each moment is held to 4.75 Monte Carlo errors, which a
 * correct move exceeds with probability 2e-6; over the 58 moments of each move, about 1e-4.
 */
@Tag("slow")
class MovesTest {
  private static final double LIMIT = 4.75;
  private static final int WALKERS = 32;
  private static final int STEPS = 12_000;

  /** The stretch move without its Jacobian. */
  private static final WeightedMove BROKEN =
      new WeightedMove(
          "broken",
          (random, fitted, bounds) ->
              (walkers, walker, out) ->
                  0
                      * WeightedMove.named("stretch", 1)
                          .factory()
                          .create(random, fitted, bounds)
                          .propose(walkers, walker, out),
          1,
          false);

  static Stream<String> moves() {
    return WeightedMove.ALL.stream().map(WeightedMove::name);
  }

  static Stream<Arguments> cases() {
    return moves()
        .flatMap(
            move ->
                Stream.of(1, 3, 10)
                    .flatMap(
                        d -> Stream.of(Arguments.of(move, d, 1.0), Arguments.of(move, d, 1e9))));
  }

  private static double pull(double[] values, double expected) {
    return Math.abs(Vectors.mean(values) - expected)
        / EffectiveSize.errorOfMean(new Draws(values, 1, WALKERS));
  }

  /**
   * The largest pull among the whitened means and variances, from a proposal that is off on
   * purpose.
   */
  private static double worstPull(WeightedMove move, int d, double spread) {
    Ellipsoid gaussian = Targets.gaussian(d, spread);
    Mixture rough =
        Mixture.of(Ellipsoid.around(Targets.draws(gaussian, 12 * d, 2)).orElseThrow().scaled(1.1))
            .withDefensive(gaussian.scaled(2), 0.2);
    Trace trace =
        Targets.run(
                Targets.of(gaussian), Targets.draws(gaussian, WALKERS, 1), move, rough, STEPS, 3)
            .trace();
    double[][] white = new double[trace.rows()][d];
    IntStream.range(0, white.length)
        .forEach(row -> gaussian.squaredDistance(trace.position(row), white[row]));
    return IntStream.range(0, d)
        .mapToObj(a -> Vectors.of(white.length, row -> white[row][a]))
        .flatMapToDouble(z -> DoubleStream.of(pull(z, 0), pull(Vectors.map(z, v -> v * v), 1)))
        .max()
        .orElseThrow();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void samplesAGaussian(String move, int d, double spread) {
    assertThat(worstPull(WeightedMove.named(move, 1), d, spread)).isLessThan(LIMIT);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 10})
  void aWrongMoveFailsTheSameTest(int d) {
    assertThat(worstPull(BROKEN, d, 1)).isGreaterThan(LIMIT);
  }

  /**
   * The density (1 + x)/2 on [−1, 1] has mean 1/3 and mean square 1/3; much of the proposal is
   * outside.
   */
  @ParameterizedTest
  @MethodSource("moves")
  void samplesADensityThatPeaksAtABound(String move) {
    Target target = Targets.inBox(new double[] {1}, x -> Math.log1p(x[0]));
    double[][] start =
        IntStream.range(0, WALKERS)
            .mapToObj(w -> new double[] {2 * Math.sqrt((w + 0.5) / WALKERS) - 1})
            .toArray(double[][]::new);
    Mixture wide = Mixture.of(Ellipsoid.of(new double[] {2}, new double[][] {{4}}).orElseThrow());
    Trace trace = Targets.run(target, start, WeightedMove.named(move, 1), wide, STEPS, 4).trace();
    double[] x = Vectors.of(trace.rows(), row -> trace.position(row)[0]);
    assertThat(pull(x, 1.0 / 3)).isLessThan(LIMIT);
    assertThat(pull(Vectors.map(x, v -> v * v), 1.0 / 3)).isLessThan(LIMIT);
  }

  /**
   * With the same random numbers, a map of the target maps the whole path. The map is triangular so
   * that this holds for the independence move too, whose draws go through a Cholesky factor.
   */
  @ParameterizedTest
  @MethodSource("moves")
  void isAffineInvariant(String name) {
    Ellipsoid round =
        Ellipsoid.of(new double[3], Matrices.of(3, (a, b) -> a == b ? 1 : 0)).orElseThrow();
    Ellipsoid map = Targets.gaussian(3, 1e4);
    List<Ensemble> ensembles = new ArrayList<>();
    for (Ellipsoid shape : List.of(round, map)) {
      Mixture fitted =
          Mixture.of(Ellipsoid.around(Targets.draws(shape, 300, 5)).orElseThrow())
              .withDefensive(shape.scaled(2), 0.3);
      ensembles.add(
          Targets.run(
              Targets.of(shape),
              Targets.draws(shape, WALKERS, 7),
              WeightedMove.named(name, 1),
              fitted,
              25,
              8));
    }
    assertThat(Vectors.sum(ensembles.get(0).acceptedByWalker())).isGreaterThan(100);
    for (int w = 0; w < WALKERS; w++) {
      double[] back = new double[3];
      map.squaredDistance(ensembles.get(1).positions()[w], back);
      assertThat(back).containsExactly(ensembles.get(0).positions()[w], within(1e-7));
    }
  }
}
