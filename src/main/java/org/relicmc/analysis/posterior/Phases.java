package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.relicmc.analysis.posterior.SampleSet.Column;
import org.relicmc.inference.density.Marginal.Ends;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Periodic;
import org.relicmc.numerics.Vectors;

/** Prepares the samples of periodic parameters for summaries and plots. */
final class Phases {
  /** A shorter circular mean gives no direction. */
  private static final double LEAST_DIRECTION = 0.05;

  /** A seam cuts a peak if the samples beside it are over this fraction of all. */
  private static final double CUT_FRACTION = 0.01;

  private Phases() {}

  /**
   * The samples unwrapped about their circular mean. A circle has no ends, so the data limit such a
   * parameter on both sides or on neither.
   */
  static DataLimits unwrapped(DataLimits limits, ParameterSpace space) {
    List<Column> columns = new ArrayList<>(limits.samples().columns());
    Map<String, Ends> byName = new LinkedHashMap<>(limits.byName());
    for (int a = 0; a < space.dimension(); a++) {
      if (space.free().get(a).prior() instanceof Periodic sampled) {
        Column column = columns.get(a);
        Periodic circle = range(sampled, column.values());
        Variable variable =
            new Variable(
                column.name(),
                column.variable().label(),
                false,
                circle.minimum(),
                circle.maximum());
        boolean open = !column.edges().equals(Ends.NEITHER);
        columns.set(
            a,
            new Column(
                variable, Vectors.map(column.values(), circle::wrap), false, new Ends(open, open)));
        byName.computeIfPresent(column.name(), (name, ends) -> ends.both() ? ends : Ends.NEITHER);
      }
    }
    return new DataLimits(limits.samples().with(columns), byName);
  }

  /**
   * The range about the circular mean. The sampler's is kept if there is no such mean, or if a
   * second peak lies opposite it.
   */
  private static Periodic range(Periodic sampled, double[] values) {
    Periodic.CircularMean mean = sampled.mean(values);
    Periodic centred = sampled.from(mean.value() - sampled.period() / 2);
    boolean cuts = atSeam(centred, values) > CUT_FRACTION + 3 * atSeam(sampled, values);
    return mean.length() < LEAST_DIRECTION || cuts ? sampled : centred;
  }

  /** The fraction of some values that lies within 3% of a period of a range's seam. */
  private static double atSeam(Periodic circle, double[] values) {
    double seam = circle.minimum();
    return Vectors.mean(
        Vectors.map(
            values,
            value -> Math.abs(circle.near(value, seam) - seam) < 0.03 * circle.period() ? 1 : 0));
  }
}
