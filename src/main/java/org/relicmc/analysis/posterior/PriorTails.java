package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Hypothesis;
import org.relicmc.analysis.forecast.PriorInfluence;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Prior;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/**
 * Judges the two ends of a marginal against the prior. Beyond an end that the data set, there is
 * prior that the posterior has left empty.
 */
final class PriorTails {
  /** The fraction of the posterior that lies beyond an end. */
  private static final double TAIL = 0.01;

  /** How far a tail is pushed outward, as a fraction of its distance from the posterior's mean. */
  private static final double PUSH = 0.16;

  /**
   * A wall that cuts a tail has samples right up to it: at least this fraction of the tail lies
   * within a quarter of the push. A Gaussian that is cut 3σ out has 6% there.
   */
  private static final double AGAINST = 0.02;

  private static final int MOST_ROWS = 20_000;
  private static final int PRIOR_DRAWS = 8000;
  private static final int FEWEST_DRAWS = 100;
  private static final int STEPS = 200;
  private static final int PROBES = 20;

  private final ParameterSpace space;
  private final List<Variable> variables;
  private final Chains chains;
  private final int[] rows;

  /** Each parameter at those rows, on its axis. */
  private final List<double[]> onAxes = new ArrayList<>();

  private @Nullable List<double[]> draws;

  /**
   * One end.
   *
   * @param room the prior's mass beyond it, over that between the two ends. It is 0.01 where the
   *     data say nothing, and NaN when too few draws from the prior come near
   * @param constrained whether most of the tail is about to break a constraint
   * @param walled whether most of it is about to break any bound or constraint of the prior
   */
  record End(double room, boolean constrained, boolean walled) {}

  PriorTails(Hypothesis hypothesis, Chains chains) {
    this.space = hypothesis.space();
    this.variables = hypothesis.variables();
    this.chains = chains;
    this.rows = Vectors.evenRows(chains.rows(), MOST_ROWS);
    for (int a = 0; a < variables.size(); a++) {
      double[] values = Vectors.select(chains.quantities().get(a), rows);
      onAxes.add(Vectors.map(values, variables.get(a)::toAxis));
    }
  }

  /** The lower and the upper end of a free parameter, against the density of its prior. */
  List<End> ofParameter(int index, double[] values) {
    Variable variable = variables.get(index);
    Prior prior = space.free().get(index).prior();
    Ranking ranking = Ranking.of(Vectors.select(values, rows));
    double low = variable.toAxis(ranking.quantile(TAIL));
    double high = variable.toAxis(ranking.quantile(1 - TAIL));
    DoubleUnaryOperator density = PriorInfluence.logDensityOnAxis(prior, variable);
    // One more width of the prior on each side is enough to tell.
    double below =
        logMass(density, Math.max(variable.toAxis(prior.minimum()), 2 * low - high), low);
    double above =
        logMass(density, high, Math.min(variable.toAxis(prior.maximum()), 2 * high - low));
    double between = logMass(density, low, high);
    return ends(ranking, Math.exp(below - between), Math.exp(above - between));
  }

  private static double logMass(DoubleUnaryOperator logDensity, double from, double to) {
    double[] midpoints = Vectors.of(STEPS, i -> from + (to - from) * (i + 0.5) / STEPS);
    return Math.log(Math.max(0, to - from))
        + Vectors.logMeanExp(Vectors.map(midpoints, logDensity));
  }

  /** The lower and the upper end of a function of the coordinates, against draws from the prior. */
  List<End> ofFunction(ToDoubleFunction<double[]> function, double[] values) {
    Ranking ranking = Ranking.of(Vectors.select(values, rows));
    double low = ranking.quantile(TAIL);
    double high = ranking.quantile(1 - TAIL);
    double[] drawn =
        draws().stream().mapToDouble(function).filter(value -> !Double.isNaN(value)).toArray();
    double below = (double) Arrays.stream(drawn).filter(value -> value < low).count();
    double above = (double) Arrays.stream(drawn).filter(value -> value > high).count();
    double between = drawn.length - below - above;
    DoubleUnaryOperator room =
        beyond -> beyond + between < FEWEST_DRAWS ? Double.NaN : beyond / between;
    return ends(ranking, room.applyAsDouble(below), room.applyAsDouble(above));
  }

  private List<double[]> draws() {
    if (draws == null) {
      UniformRandomProvider random = new Seed(0).stream();
      // What a constraint removes counts too: whether it sets an end is judged from the samples.
      draws = Stream.generate(() -> space.drawUnconstrained(random)).limit(PRIOR_DRAWS).toList();
    }
    return draws;
  }

  private List<End> ends(Ranking ranking, double below, double above) {
    int count = (int) Math.ceil(TAIL * rows.length);
    return List.of(
        end(below, Arrays.copyOfRange(ranking.origin(), 0, count)),
        end(above, Arrays.copyOfRange(ranking.origin(), rows.length - count, rows.length)));
  }

  /** Pushes a tail on the way that it already leans, so that it stays on any ridge. */
  private End end(double room, int[] tail) {
    double[] lean =
        Vectors.of(
            variables.size(),
            a -> Vectors.mean(Vectors.select(onAxes.get(a), tail)) - Vectors.mean(onAxes.get(a)));
    // The push is long beside a tail that the data cut off sharply, and alone would reach a wall
    // that no sample nears.
    double[][] fractions = new double[2][2];
    for (int k = 0; k < 2; k++) {
      double push = k == 0 ? PUSH : PUSH / 4;
      for (int row : tail) {
        List<String> excluding =
            space.excluding(
                space.withFree(
                    a -> variables.get(a).fromAxis(onAxes.get(a)[row] + push * lean[a])));
        fractions[0][k] += space.names().containsAll(excluding) ? 0 : 1.0 / tail.length;
        fractions[1][k] += excluding.isEmpty() ? 0 : 1.0 / tail.length;
      }
    }
    return new End(
        room,
        fractions[0][0] > 0.5 && fractions[0][1] >= AGAINST,
        fractions[1][0] > 0.5 && fractions[1][1] >= AGAINST);
  }

  /** Whether a function of the coordinates depends on none but those with Gaussian priors. */
  boolean followsGaussianPriors(ToDoubleFunction<double[]> function) {
    double[] first = chains.point(0);
    double value = function.applyAsDouble(first);
    IntPredicate gaussian = a -> space.free().get(a).prior().gaussian().isPresent();
    return Arrays.stream(Vectors.evenRows(chains.rows(), PROBES))
        .mapToObj(chains::point)
        .map(other -> Vectors.of(first.length, a -> gaussian.test(a) ? first[a] : other[a]))
        .allMatch(mixed -> function.applyAsDouble(mixed) == value);
  }

  /** A free parameter with the bounds of any constraint that depends on it alone. */
  Variable constrained(int index) {
    Variable variable = variables.get(index);
    int inModel = space.free().get(index).index();
    double[] inside = space.values(chains.point(0));
    double[] other = space.values(chains.point(chains.rows() - 1));
    other[inModel] = inside[inModel];
    double[] bounds = {variable.minimum(), variable.maximum()};
    for (Constraint constraint : space.constraints()) {
      ToDoubleFunction<double[]> function = constraint.function().get();
      if (function.applyAsDouble(inside) == function.applyAsDouble(other)) {
        DoublePredicate allowed =
            value -> {
              double[] values = inside.clone();
              values[inModel] = value;
              return constraint.allows(function.applyAsDouble(values));
            };
        Prior prior = space.free().get(index).prior();
        for (int end = 0; end < 2; end++) {
          double extreme = end == 0 ? 1e-12 : 1 - 1e-12;
          double far = Double.isFinite(bounds[end]) ? bounds[end] : prior.quantile(extreme);
          bounds[end] = allowed.test(far) ? bounds[end] : edge(allowed, inside[inModel], far);
        }
      }
    }
    return new Variable(
        variable.name(), variable.label(), variable.logarithmic(), bounds[0], bounds[1]);
  }

  /** The first value that is not allowed, by bisection. */
  private static double edge(DoublePredicate allowed, double inside, double outside) {
    double good = inside;
    double bad = outside;
    for (double middle = (good + bad) / 2;
        middle != good && middle != bad;
        middle = (good + bad) / 2) {
      if (allowed.test(middle)) {
        good = middle;
      } else {
        bad = middle;
      }
    }
    return bad;
  }
}
