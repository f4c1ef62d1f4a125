package org.relicmc.inference.sampler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * Finds the samples at which a signal, or a part of it, is too faint for the data to see. Its
 * <em>gain</em> at a sample is how far ln L falls without it.
 */
final class Plateaus {
  private static final int CHECKED_ROWS = 64;

  /** A part with a smaller gain is faint, which is to say that its SNR is under 1.4. */
  private static final double FAINT = 1;

  /** A part with a larger gain is seen. */
  private static final double SEEN = 4;

  /** A lone mode is a plateau only if its gain is smaller; otherwise it is an upper limit. */
  private static final double FLAT = 0.25;

  /** The fraction of a plateau's samples whose gain is that small. */
  private static final double MOSTLY = 0.75;

  /** A peak is apart from its plateau if fewer samples link them, as a fraction of the smaller. */
  private static final double MOST_LINKING = 0.25;

  /** A parameter is not located if its spread is over this fraction of its prior's. */
  private static final double BROAD = 0.1;

  private final ParameterSpace space;
  private final LogLikelihood likelihood;
  private final double[][] points;
  private final IntFunction<OptionalDouble> off;

  /** Takes the samples, and for each amplitude's index the value at which its part vanishes. */
  Plateaus(Target target, double[][] points, IntFunction<OptionalDouble> off) {
    this.space = target.space();
    this.likelihood = target.likelihood().get();
    this.points = points;
    this.off = off;
  }

  /** Some rows as one group, or as a plateau and the peaks that only a narrow neck joins to it. */
  List<int[]> split(int[] rows) {
    for (int a : fading(rows).toArray()) {
      if (Vectors.max(gains(rows, a, CHECKED_ROWS)) < SEEN) {
        continue;
      }
      double[] gains = gains(rows, a, rows.length);
      long faint = Arrays.stream(gains).filter(gain -> gain < FAINT).count();
      long seen = Arrays.stream(gains).filter(gain -> gain > SEEN).count();
      if (rows.length - faint - seen + 1 < MOST_LINKING * Math.min(faint, seen)) {
        IntPredicate low = i -> gains[i] < (FAINT + SEEN) / 2;
        List<int[]> groups = new ArrayList<>();
        groups.add(IntStream.range(0, rows.length).filter(low).map(i -> rows[i]).toArray());
        groups.addAll(
            Valleys.split(
                points,
                IntStream.range(0, rows.length).filter(low.negate()).map(i -> rows[i]).toArray()));
        return groups;
      }
    }
    return List.of(rows);
  }

  /** The amplitudes whose parts are unseen in some rows, which may make the only mode. */
  BitSet unseen(int[] rows, boolean lone) {
    BitSet unseen = new BitSet();
    for (int a : fading(rows).toArray()) {
      double[] gains = gains(rows, a, CHECKED_ROWS);
      long small =
          Arrays.stream(gains).filter(gain -> lone ? Math.abs(gain) < FLAT : gain < FAINT).count();
      unseen.set(a, small >= MOSTLY * gains.length);
    }
    return unseen;
  }

  /**
   * The amplitudes that reach down to the end of their prior in some rows, and are not seen there.
   */
  private IntStream fading(int[] rows) {
    return IntStream.range(0, space.dimension())
        .filter(
            a -> {
              int lowest = rows[Vectors.indexOfMax(Vectors.times(-1, column(rows, a)))];
              FreeParameter parameter = space.free().get(a);
              return parameter.value(points[lowest][a]) < parameter.prior().quantile(0.1)
                  && off.apply(a).isPresent()
                  && gains(new int[] {lowest}, a, 1)[0] < SEEN;
            });
  }

  /** The gain of one amplitude, at up to so many of some rows. */
  private double[] gains(int[] rows, int index, int most) {
    List<double[]> values = new ArrayList<>();
    for (int i : Vectors.evenRows(rows.length, most)) {
      values.add(space.values(points[rows[i]]));
    }
    double[] gains = likelihood.atEach(values);
    values.forEach(
        lowered -> lowered[space.free().get(index).index()] = off.apply(index).orElseThrow());
    ArrayMath.addScaled(-1, likelihood.atEach(values), gains);
    return gains;
  }

  /** Whether a mode sees nothing at all, or only a part of what another mode sees. */
  boolean isPlateau(BitSet unseen, List<BitSet> ofAllModes) {
    Predicate<BitSet> seesMore =
        other -> !other.equals(unseen) && other.stream().allMatch(unseen::get);
    return !unseen.isEmpty()
        && (ofAllModes.stream().anyMatch(seesMore)
            || IntStream.range(0, space.dimension())
                .allMatch(a -> unseen.get(a) || off.apply(a).isEmpty()));
  }

  /** A point of a plateau, with NaN for each coordinate that the plateau's rows do not locate. */
  double[] located(double[] point, int[] rows, BitSet unseen) {
    double[] priorSigma = space.priorSigmas();
    IntPredicate broad = a -> Math.sqrt(Vectors.variance(column(rows, a))) > BROAD * priorSigma[a];
    return Vectors.of(point.length, a -> unseen.get(a) || broad.test(a) ? Double.NaN : point[a]);
  }

  private double[] column(int[] rows, int index) {
    return Vectors.of(rows.length, i -> points[rows[i]][index]);
  }
}
