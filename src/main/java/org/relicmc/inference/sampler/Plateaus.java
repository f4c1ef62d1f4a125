package org.relicmc.inference.sampler;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.numerics.Vectors;

/** Finds the modes in which a signal, or a part of it, is too faint for the data to see. */
final class Plateaus {
  private static final int CHECKED_ROWS = 64;

  /** A part is unseen if ln L changes by less than this when its amplitude is made the least. */
  private static final double UNSEEN = 0.25;

  /** The fraction of a plateau's samples at which that holds. */
  private static final double MOSTLY = 0.75;

  /** A parameter is not located if its spread is over this fraction of its prior's. */
  private static final double BROAD = 0.1;

  private final Target target;
  private final double[][] points;
  private final IntPredicate amplitude;

  /** Takes the samples, and a test of whether the free parameter at an index is an amplitude. */
  Plateaus(Target target, double[][] points, IntPredicate amplitude) {
    this.target = target;
    this.points = points;
    this.amplitude = amplitude;
  }

  /** The amplitudes whose parts are unseen in some rows. */
  BitSet unseen(int[] rows) {
    BitSet unseen = new BitSet();
    for (int a = 0; a < target.space().dimension(); a++) {
      FreeParameter parameter = target.space().free().get(a);
      // A plateau reaches down to the end of the prior.
      if (Vectors.min(column(rows, a)) < parameter.coordinate(parameter.prior().quantile(0.1))
          && amplitude.test(a)) {
        unseen.set(a, unseen(rows, parameter));
      }
    }
    return unseen;
  }

  private boolean unseen(int[] rows, FreeParameter parameter) {
    LogLikelihood likelihood = target.likelihood().get();
    int[] checked = Vectors.evenRows(rows.length, CHECKED_ROWS);
    int unchanged = 0;
    for (int i : checked) {
      double[] values = target.space().values(points[rows[i]]);
      double with = likelihood.at(values);
      values[parameter.index()] = parameter.prior().quantile(1e-9);
      unchanged += Math.abs(with - likelihood.at(values)) < UNSEEN ? 1 : 0;
    }
    return unchanged >= MOSTLY * checked.length;
  }

  /** Whether a mode sees nothing at all, or only a part of what another mode sees. */
  boolean isPlateau(BitSet unseen, List<BitSet> ofAllModes) {
    return !unseen.isEmpty()
        && (ofAllModes.stream()
                .anyMatch(other -> !other.equals(unseen) && other.stream().allMatch(unseen::get))
            || IntStream.range(0, target.space().dimension())
                .allMatch(a -> unseen.get(a) || !amplitude.test(a)));
  }

  /** A point of a plateau, with NaN for each coordinate that the plateau's rows do not locate. */
  double[] located(double[] point, int[] rows, BitSet unseen) {
    double[] priorSigma = target.space().priorSigmas();
    return Vectors.of(
        point.length,
        a ->
            unseen.get(a) || Math.sqrt(Vectors.variance(column(rows, a))) > BROAD * priorSigma[a]
                ? Double.NaN
                : point[a]);
  }

  private double[] column(int[] rows, int index) {
    return Vectors.of(rows.length, i -> points[rows[i]][index]);
  }
}
