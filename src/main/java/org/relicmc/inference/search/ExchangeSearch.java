package org.relicmc.inference.search;

import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.inference.likelihood.LogDensity;
import org.relicmc.inference.prior.ParameterSpace;

/**
 * Finds the exchanges of parameters that change a density least. Half of a symmetry, such as the
 * positions of two lines without their heights, fits far worse than the whole. So each pair is
 * completed by the further pairs that best undo its change, in a beam search.
 */
public final class ExchangeSearch {
  /** The calls of the density that a usual search may spend. */
  public static final int USUAL_CALLS = 32_768;

  /** Exchanges of up to so many pairs are tried even where fewer pairs gained nothing. */
  private static final int ALWAYS_TRIED = 3;

  /** A longer exchange counts as better if it leaves under this fraction of the change. */
  private static final double BETTER = 0.7;

  private final ParameterSpace space;
  private final LogDensity density;
  private final double[] point;
  private final List<Exchange.Pair> pairs;

  /** The size of the change in ln density, for each set of pairs that has been tried. */
  private final Map<BitSet, Double> changes = new HashMap<>();

  private final Comparator<BitSet> byChange = Comparator.comparingDouble(this::change);
  private double atPoint = Double.NaN;

  /** Sets up a search at some coordinates, for a function that gives ln of the density. */
  public ExchangeSearch(ParameterSpace space, LogDensity density, double[] point) {
    this.space = space;
    this.density = density;
    this.point = point;
    this.pairs = Exchange.pairs(space, point);
  }

  /**
   * The best completion of each pair, with the least change first.
   *
   * @param near whether a point is so near that a pair which leads there needs no completion
   * @param calls about how often the density may be called
   */
  public List<Exchange> best(Predicate<double[]> near, int calls) {
    List<BitSet> starts =
        ranked(
                IntStream.range(0, pairs.size())
                    .mapToObj(p -> with(new BitSet(), p))
                    .filter(single -> !near.test(exchange(single).apply(point, space))))
            .toList();
    int beam = Math.max(1, calls / Math.max(1, starts.size() * pairs.size()));
    Set<BitSet> found = new LinkedHashSet<>();
    for (BitSet start : starts) {
      found.add(changes.size() < calls ? completed(start, beam) : start);
    }
    return found.stream()
        .filter(chosen -> Double.isFinite(change(chosen)))
        .sorted(byChange)
        .map(this::exchange)
        .toList();
  }

  private BitSet completed(BitSet start, int beam) {
    BitSet best = start;
    List<BitSet> kept = List.of(start);
    for (int size = 2; size <= Math.max(ALWAYS_TRIED, best.cardinality() + 1); size++) {
      kept =
          ranked(kept.stream().flatMap(this::longer).distinct())
              .limit(size < ALWAYS_TRIED ? beam : 1)
              .toList();
      if (!kept.isEmpty() && change(kept.get(0)) < BETTER * change(best) - 1e-7) {
        best = kept.get(0);
      }
    }
    return best;
  }

  /** Some sets of pairs with the least change first. Those that are new are tried as one batch. */
  private Stream<BitSet> ranked(Stream<BitSet> sets) {
    List<BitSet> all = sets.toList();
    density.expect(
        all.stream()
            .filter(chosen -> !changes.containsKey(chosen))
            .map(chosen -> exchange(chosen).apply(point, space))
            .toList());
    return all.stream().sorted(byChange);
  }

  /** The sets with one more pair, which has no parameter in common with the rest. */
  private Stream<BitSet> longer(BitSet chosen) {
    return IntStream.range(0, pairs.size())
        .filter(p -> chosen.stream().noneMatch(q -> pairs.get(q).meets(pairs.get(p))))
        .mapToObj(p -> with(chosen, p));
  }

  private static BitSet with(BitSet chosen, int pair) {
    BitSet longer = (BitSet) chosen.clone();
    longer.set(pair);
    return longer;
  }

  private Exchange exchange(BitSet chosen) {
    return new Exchange(chosen.stream().mapToObj(pairs::get).toList());
  }

  private double change(BitSet chosen) {
    if (changes.isEmpty()) {
      atPoint = density.applyAsDouble(point);
    }
    return changes.computeIfAbsent(
        chosen,
        key -> Math.abs(density.applyAsDouble(exchange(key).apply(point, space)) - atPoint));
  }
}
