package org.relicmc.inference.sampler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.relicmc.inference.diagnostics.EffectiveSize;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.Vectors;

/**
 * A part of the posterior that a valley with next to no samples separates from the rest.
 *
 * @param position the coordinates of its most probable sample; NaN for those that a plateau leaves
 *     free
 * @param mass its fraction of the samples, which each of its copies has too
 * @param massError the Monte Carlo error of the mass
 * @param copies the number of its exact copies under exchanges of parameters, itself included
 * @param plateau whether the signal, or a part of it, is too faint to see there
 */
public record Mode(double[] position, double mass, double massError, int copies, boolean plateau) {
  private static final int FIRST_ROWS = 2048;
  private static final int ROWS = 16_384;

  /** A smaller group is taken for a stray part of a tail, once the larger ones hold most. */
  private static final double LEAST_MASS = 0.01;

  private static final double MOST = 0.9;

  /**
   * The modes, the most massive with its copies first.
   *
   * @param off if the free parameter at an index only scales a part of the signal, the value at
   *     which that part vanishes
   */
  public static List<Mode> of(Target target, Chains chains, IntFunction<OptionalDouble> off) {
    List<Mode> glance = among(target, chains, chains.thinnedTo(FIRST_ROWS), off);
    return count(glance) == 1 ? glance : among(target, chains, chains.thinnedTo(ROWS), off);
  }

  /** The number of some modes, with their copies. */
  public static int count(List<Mode> modes) {
    return modes.stream().mapToInt(Mode::copies).sum();
  }

  private static List<Mode> among(
      Target target, Chains chains, Chains.Rows rows, IntFunction<OptionalDouble> off) {
    Plateaus plateaus = new Plateaus(target, rows.points(), off);
    List<int[]> groups =
        Partition.of(chains.proposals(), rows.points(), target.space()).stream()
            .flatMap(group -> plateaus.split(group).stream())
            .sorted(Comparator.comparingInt(group -> -group.length))
            .toList();
    List<Copies> sets = Copies.among(groups, rows, target);
    int[] massive =
        IntStream.range(0, sets.size())
            .filter(s -> sets.get(s).all().length >= LEAST_MASS * rows.points().length)
            .toArray();
    List<BitSet> unseen =
        sets.stream().map(set -> plateaus.unseen(set.first(), massive.length == 1)).toList();
    List<BitSet> ofMassive = Arrays.stream(massive).mapToObj(unseen::get).toList();
    List<Mode> modes = new ArrayList<>();
    // Where the same parts are unseen, the pieces are of one plateau.
    Map<BitSet, Copies> flat = new LinkedHashMap<>();
    for (int s = 0; s < sets.size(); s++) {
      if (plateaus.isPlateau(unseen.get(s), ofMassive)) {
        flat.merge(unseen.get(s), sets.get(s), Copies::with);
      } else {
        modes.add(weighed(sets.get(s), rows, rows.highest(sets.get(s).first()), false));
      }
    }
    flat.forEach(
        (parts, set) ->
            modes.add(
                weighed(
                    set,
                    rows,
                    plateaus.located(
                        rows.highest(set.first()),
                        set.count() == 1 ? set.all() : set.first(),
                        parts),
                    true)));
    return listed(modes);
  }

  private static Mode weighed(Copies set, Chains.Rows rows, double[] position, boolean plateau) {
    double[] inside = new double[rows.points().length];
    Arrays.stream(set.all()).forEach(row -> inside[row] = 1);
    double error =
        set.all().length == inside.length
            ? 0
            : EffectiveSize.errorOfMean(rows.logPosterior().with(inside));
    return new Mode(
        position, Vectors.mean(inside) / set.count(), error / set.count(), set.count(), plateau);
  }

  private static List<Mode> listed(List<Mode> all) {
    List<Mode> listed = new ArrayList<>();
    double held = 0;
    for (Mode mode :
        all.stream().sorted(Comparator.comparingDouble(m -> -m.totalMass())).toList()) {
      if (mode.totalMass() >= LEAST_MASS || held < MOST) {
        listed.add(mode);
        held += mode.totalMass();
      }
    }
    Mode first = listed.get(0);
    return listed.size() > 1
        ? listed
        : List.of(new Mode(first.position, 1.0 / first.copies, 0, first.copies, first.plateau));
  }

  /** The fraction of the samples in all its copies. */
  public double totalMass() {
    return mass * copies;
  }

  /**
   * The values of the free parameters at the mode's most probable sample; NaN where it has none.
   */
  public double[] values(ParameterSpace space) {
    return Vectors.of(position.length, a -> space.free().get(a).value(position[a]));
  }
}
