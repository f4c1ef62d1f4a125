package org.relicmc.data.freespectrum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.relicmc.data.Observation;
import org.relicmc.numerics.Ranking;
import org.relicmc.signal.Signal;
import org.relicmc.support.Words;

/** Finds the bins in which a posterior lies against an end of what their densities hold. */
final class TableEnds {
  /** A Gaussian that is cut 2.4σ from its centre has 2% of its mass within 0.5σ of the cut. */
  private static final double NEAR_SIGMAS = 0.5;

  private static final double AGAINST = 0.02;

  /** The span of log10 ρ over which a smoothed, broad density falls to its prior's end floor. */
  private static final double ROLL_OFF = 0.2;

  private enum End {
    FLOOR(
        "lies on or against the floor of the free spectrum's densities, where the file is empty;"
            + " there the file's convention sets the result, and not the data"),
    GRID_BOTTOM(
        "reaches below the free spectrum's grid, where the density is taken to stay at its first"
            + " value"),
    GRID_TOP(
        "lies against the top of the free spectrum's grid, above which the likelihood is taken as"
            + " zero");

    private final String text;

    End(String text) {
      this.text = text;
    }
  }

  private TableEnds() {}

  /** One caveat for each kind of end that some samples of all the values reach. */
  static List<Observation.Caveat> reachedBy(
      BinDensities bins, Signal signal, List<double[]> samples) {
    double[][] levels = levels(bins, signal, samples);
    List<Observation.Caveat> caveats = new ArrayList<>();
    for (End end : End.values()) {
      IntPredicate reaches = bin -> against(bins, bin, levels[bin], end);
      int[] found = IntStream.range(0, levels.length).filter(reaches).map(bin -> bin + 1).toArray();
      if (found.length > 0) {
        String text = where(found) + " the posterior " + end.text;
        caveats.add(new Observation.Caveat(text, end != End.GRID_BOTTOM));
      }
    }
    return caveats;
  }

  private static String where(int[] bins) {
    int last = bins[bins.length - 1];
    return bins.length > 2 && last - bins[0] == bins.length - 1
        ? "in bins %s to %s".formatted(bins[0], last)
        : (bins.length == 1 ? "in bin " : "in bins ")
            + Words.list(Arrays.stream(bins).mapToObj(String::valueOf).toList());
  }

  /** For each bin, log10 ρ of each sample. */
  private static double[][] levels(BinDensities bins, Signal signal, List<double[]> samples) {
    Signal.Evaluator spectrum = signal.at(bins.hz());
    spectrum.expect(samples);
    double[] omega = new double[bins.hz().length];
    double[][] levels = new double[omega.length][samples.size()];
    for (int s = 0; s < samples.size(); s++) {
      spectrum.omega(samples.get(s), omega);
      for (int bin = 0; bin < omega.length; bin++) {
        levels[bin][s] = Math.max(bins.grid()[0] - 1, bins.level(bin, omega[bin]));
      }
    }
    return levels;
  }

  private static boolean against(BinDensities bins, int bin, double[] levels, End end) {
    Ranking ranking = Ranking.of(levels);
    double near = NEAR_SIGMAS * (ranking.quantile(0.84) - ranking.quantile(0.16)) / 2;
    double[] grid = bins.grid();
    double reach = Math.max(near, Math.min(ROLL_OFF, NEAR_SIGMAS * Math.sqrt(bins.variance(bin))));
    DoublePredicate touches =
        level ->
            bins.floored(bin, level)
                || bins.floored(bin, level - reach)
                || bins.floored(bin, level + near);
    if (end != End.FLOOR) {
      touches =
          level -> end == End.GRID_TOP ? level + near > grid[grid.length - 1] : level < grid[0];
    }
    return (double) Arrays.stream(levels).filter(touches).count() > AGAINST * levels.length;
  }
}
