package org.relicmc.analysis.repeats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.relicmc.data.DataSet;
import org.relicmc.input.SeriesFile;
import org.relicmc.numerics.Vectors;
import org.relicmc.series.Reduction;
import org.relicmc.support.InputException;

/** Recognises one time series in two data sets, which may reduce it to different segments. */
final class SharedSeries {
  /** A column is known by so many of its first steps, among so many rows. */
  private static final int STEPS = 16;

  private static final int ROWS = 4096;

  private SharedSeries() {}

  /** Whether both read a channel of one series, or of copies, at a common time and frequency. */
  static boolean overlap(DataSet a, DataSet b) {
    if (a.reduction().isEmpty()
        || b.reduction().isEmpty()
        || !a.band().orElseThrow().overlaps(b.band().orElseThrow())) {
      return false;
    }
    Reduction x = a.reduction().get();
    Reduction y = b.reduction().get();
    boolean together =
        x.blocks().timeline().stretches().stream()
            .anyMatch(
                s ->
                    y.blocks().timeline().stretches().stream()
                        .anyMatch(
                            t ->
                                s.firstRow() < t.firstRow() + t.rows()
                                    && t.firstRow() < s.firstRow() + s.rows()));
    if (!together || Collections.disjoint(x.outputs().names(), y.outputs().names())) {
      return false;
    }
    List<double[]> others = openings(b);
    return openings(a).stream()
        .anyMatch(steps -> others.stream().anyMatch(other -> alike(steps, other)));
  }

  private static boolean alike(double[] a, double[] b) {
    double scale = Vectors.max(Vectors.map(a, Math::abs));
    return IntStream.range(0, STEPS).allMatch(i -> Math.abs(a[i] - b[i]) < 1e-3 * scale);
  }

  /** The first steps of each column that both rises and falls, as a time does not. */
  private static List<double[]> openings(DataSet set) {
    List<double[]> found = new ArrayList<>();
    for (SeriesFile file : set.series().orElseThrow().keys().source().orElseThrow().files()) {
      for (int c = 0; c < file.columns().size(); c++) {
        double[] values = opening(file, c);
        double[] steps =
            IntStream.range(1, values.length)
                .mapToDouble(i -> values[i] - values[i - 1])
                .filter(step -> Math.abs(step) > 0)
                .toArray();
        if (steps.length >= STEPS && Vectors.min(steps) < 0 && Vectors.max(steps) > 0) {
          found.add(Arrays.copyOf(steps, STEPS));
        }
      }
    }
    return found;
  }

  private static double[] opening(SeriesFile file, int column) {
    try (SeriesFile.Rows rows = file.open(new int[] {column})) {
      double[][] values = new double[1][ROWS];
      return Arrays.copyOf(values[0], rows.read(values, ROWS));
    } catch (InputException e) {
      // The run's own columns have been read, so this is one that it skips, such as one of words.
      return new double[0];
    }
  }
}
