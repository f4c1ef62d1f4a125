package org.relicmc.io.chains;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.relicmc.inference.diagnostics.Autocorrelation;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.io.chains.RawTable.Column;
import org.relicmc.io.chains.RawTable.Origin;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

/** The weights of chains, and what they and the order of the rows say of the sampler. */
final class Weighting {
  private Weighting() {}

  /**
   * The weight of each row of each chain: the product of its weights, with logarithms shifted to 0.
   */
  static List<double[]> of(List<RawChain> chains) {
    List<double[]> logs =
        chains.stream().map(chain -> combined(chain, Role.LOG_WEIGHT, 0, Double::sum)).toList();
    double top = logs.stream().mapToDouble(Vectors::max).max().orElseThrow();
    List<double[]> all = new ArrayList<>();
    for (RawChain chain : chains) {
      double[] log = logs.get(all.size());
      double[] weights = combined(chain, Role.WEIGHT, 1, (a, b) -> a * b);
      for (int i = 0; i < weights.length; i++) {
        if (!(weights[i] >= 0)
            || Double.isInfinite(weights[i])
            || !(log[i] < Double.POSITIVE_INFINITY)) {
          throw new InputException(
              chain.table().location(chain.rows()[i])
                  + ": the weight must be finite and not negative");
        }
        weights[i] *= log[i] == Double.NEGATIVE_INFINITY ? 0 : Math.exp(log[i] - top);
      }
      all.add(weights);
    }
    return all;
  }

  private static double[] combined(
      RawChain chain, Role role, double neutral, DoubleBinaryOperator operation) {
    double[] result = Vectors.filled(chain.rows().length, neutral);
    for (Column column : chain.table().all(role)) {
      Arrays.setAll(
          result, i -> operation.applyAsDouble(result[i], column.values()[chain.rows()[i]]));
    }
    return result;
  }

  static boolean areWhole(double[] values) {
    return Arrays.stream(values).allMatch(value -> value == Math.rint(value));
  }

  /**
   * Weights that are whole multiples of the least, as normalised counts are, as those multiples.
   */
  static double[] asCounts(double[] weights) {
    double least = Arrays.stream(weights).filter(w -> w > 0).min().orElse(1);
    boolean whole = areWhole(weights);
    boolean multiples =
        Arrays.stream(weights)
            .allMatch(
                w ->
                    w / least < 1e4
                        && Math.abs(w / least - Math.rint(w / least)) < 1e-5 * w / least + 1e-12);
    return Vectors.map(weights, w -> multiples && !whole ? Math.rint(w / least) : w);
  }

  /**
   * Why the rows are weighted draws and no Markov chains; empty if they are not. Draws that have
   * lost their weights are a fault.
   */
  static Optional<String> whyDraws(List<RawChain> chains, Findings findings) {
    RawChain first = chains.get(0);
    List<double[]> weights = of(chains);
    boolean equal = Vectors.min(weights.get(0)) == Vectors.max(weights.get(0));
    NestedOrder.Kind kind = equal ? NestedOrder.of(first) : NestedOrder.Kind.OTHER;
    if (kind == NestedOrder.Kind.DEAD_POINTS) {
      findings
          .faults()
          .add(
              "the rows have no weights, but spread from far out to the peak as a nested sampler's"
                  + " dead points do, so they seem to be no posterior; give a column of their"
                  + " weights, or equally weighted samples");
      return Optional.of("they look like dead points");
    } else if (kind == NestedOrder.Kind.SORTED_DRAWS
        && chains.stream().allMatch(chain -> NestedOrder.of(chain) == kind)) {
      return Optional.of(
          "they are in order of distance from their centre, as if sorted by likelihood");
    } else if (first.table().origin != Origin.UNKNOWN || first.walkers() > 1) {
      return Optional.of("their format says so")
          .filter(unused -> first.table().origin == Origin.DRAWS);
    } else if (chains.stream().allMatch(Weighting::isSorted)) {
      return Optional.of("they are in order of likelihood");
    } else if (weights.stream()
        .flatMapToDouble(ofChain -> Arrays.stream(asCounts(ofChain)))
        .allMatch(w -> w == Math.rint(w) && w < 1e9)) {
      return Optional.empty();
    } else if (weights.stream().allMatch(Weighting::swellsSmoothly)) {
      return Optional.of("their weights rise smoothly from nothing");
    }
    // A reweighted Markov chain still remembers its last row, and several can be compared.
    double chance = 0.05 + 4 / Math.sqrt(first.rows().length);
    boolean remembers =
        first.table().all(Role.PARAMETER).stream()
            .anyMatch(column -> neighbourCorrelation(first.select(column.values())) > chance);
    return chains.size() > 1 || remembers
        ? Optional.empty()
        : Optional.of("their weights are no counts, and neighbouring rows are independent");
  }

  /** ln posterior, or else ln likelihood, of every row of a file; NaN where it has neither. */
  static double[] logDensity(RawTable table, boolean likelihoodFirst) {
    List<Role> roles =
        List.of(
            Role.LOG_POSTERIOR,
            Role.MINUS_LOG_POSTERIOR,
            Role.LOG_LIKELIHOOD,
            Role.MINUS_LOG_LIKELIHOOD);
    for (int k = 0; k < roles.size(); k++) {
      Optional<double[]> values =
          table.first(roles.get((k + (likelihoodFirst ? 2 : 0)) % roles.size()));
      if (values.isPresent()) {
        return k % 2 == 0 ? values.get() : Vectors.map(values.get(), v -> -v);
      }
    }
    return Vectors.filled(table.rows(), Double.NaN);
  }

  /**
   * A Markov chain climbs in half of its moves. A nested run may end with its live points unsorted.
   */
  static boolean isSorted(RawChain chain) {
    double[] density = chain.select(logDensity(chain.table(), true));
    long up = IntStream.range(1, density.length).filter(i -> density[i] > density[i - 1]).count();
    long down = IntStream.range(1, density.length).filter(i -> density[i] < density[i - 1]).count();
    // Repeats are a Markov chain's, even if it is still climbing.
    boolean counted =
        chain
            .table()
            .first(Role.WEIGHT)
            .filter(
                weights ->
                    Vectors.max(weights) > Vectors.min(weights)
                        && Vectors.min(weights) >= 1
                        && areWhole(weights))
            .isPresent();
    return !counted && up + down >= 50 && Math.max(up, down) > 0.85 * (up + down);
  }

  private static boolean swellsSmoothly(double[] weights) {
    return Vectors.sum(Arrays.copyOf(weights, weights.length / 20)) < 0.005 * Vectors.sum(weights)
        && neighbourCorrelation(weights) > 0.98;
  }

  /** The autocorrelation at a lag of one row. */
  static double neighbourCorrelation(double[] values) {
    double[] function = Autocorrelation.function(new Draws(values, 1, 1), 2);
    return function[function.length - 1];
  }
}
