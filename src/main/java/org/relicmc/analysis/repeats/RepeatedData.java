package org.relicmc.analysis.repeats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.data.DataSet;
import org.relicmc.data.Observation;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;

/** Warns of pairs of data sets that hold the same numbers, the same noise or the same detector. */
public final class RepeatedData {
  /** The relative difference of two copies of a number, of which one has five digits. */
  private static final double ROUNDING = 1e-4;

  /** By how many σ two noises must agree; independent ones do so once in three million pairs. */
  private static final double SIGNIFICANCE = 5;

  /** The least excess of agreement over disagreement that can change an error by a few percent. */
  private static final double LEAST_AGREEMENT = 0.05;

  private static final String FREQUENCY = "frequency";

  private RepeatedData() {}

  /** One warning for each data set that repeats an earlier one. */
  public static List<String> warnings(Experiment experiment) {
    List<DataSet> sets = experiment.dataSets();
    List<String> warnings = new ArrayList<>();
    for (int second = 1; second < sets.size(); second++) {
      Optional<String> found = Optional.empty();
      for (int first = 0; first < second && found.isEmpty(); first++) {
        String which = "data sets " + (first + 1) + " and " + (second + 1) + " ";
        found = between(sets.get(first), sets.get(second), experiment.truth()).map(which::concat);
      }
      found.ifPresent(warnings::add);
    }
    return warnings;
  }

  private static Optional<String> between(DataSet a, DataSet b, Truth truth) {
    String twice =
        ", so the run counts the same data twice and its errors are too small; leave one out, or"
            + " give them separate bands";
    Optional<String> shared = a.measurement().sharedWith(b.measurement());
    if (shared.isPresent()) {
      return shared;
    } else if (a.stored().isPresent() && b.stored().isPresent()) {
      Observation first = a.stored().get();
      Observation second = b.stored().get();
      if (SharedSeries.overlap(a, b)) {
        return Optional.of(
            "read the same time series at some of the same times and frequencies" + twice);
      } else if (sameNumbers(first, second)) {
        return Optional.of("hold the same numbers" + twice);
      }
      return sameNoise(first.table(), second.table())
          ? Optional.of(
              "have noise in common, as a combined spectrum and one of its parts do" + twice)
          : Optional.empty();
    } else if (a.stored().isPresent() || b.stored().isPresent()) {
      return Optional.empty();
    } else if (a.survey().isPresent() && b.survey().isPresent()) {
      return SharedDetector.between(a, b, truth);
    }
    boolean alike =
        a.survey().isEmpty()
            && b.survey().isEmpty()
            && truth.complete()
            && sameNumbers(a.forForecast(truth), b.forForecast(truth));
    return alike
        ? Optional.of("are the same measurement" + SharedDetector.TWICE)
        : Optional.empty();
  }

  /** Whether the columns that both have are equal at their common frequencies, but for a factor. */
  private static boolean sameNumbers(Observation first, Observation second) {
    Table a = first.table();
    Table b = second.table();
    if (!a.has(FREQUENCY) || !b.has(FREQUENCY)) {
      // The first column of numbers is a design, such as durations or bins, and the rest are data.
      return first.numbers().stream()
          .skip(1)
          .anyMatch(x -> second.numbers().stream().skip(1).anyMatch(y -> equal(x, y, 1)));
    }
    // A table of several periods repeats its frequencies, so its rows can only be matched in order.
    if (a.names().equals(b.names())
        && a.names().stream().allMatch(name -> Arrays.equals(a.column(name), b.column(name)))) {
      return true;
    }
    int[][] rows = commonRows(a, b);
    List<String> names =
        a.names().stream().filter(name -> b.has(name) && !name.equals(FREQUENCY)).toList();
    // Bands that meet have one row in common.
    if (names.isEmpty() || rows[0].length < Math.min(2, Math.min(a.rows(), b.rows()))) {
      return false;
    }
    double[] x =
        names.stream()
            .flatMapToDouble(name -> Arrays.stream(Vectors.select(a.column(name), rows[0])))
            .toArray();
    double[] y =
        names.stream()
            .flatMapToDouble(name -> Arrays.stream(Vectors.select(b.column(name), rows[1])))
            .toArray();
    // With several columns, a factor that is common to them can only be a change of units.
    return equal(x, y, names.size() > 1 && x.length > 4 ? x[x.length - 1] / y[y.length - 1] : 1);
  }

  private static boolean equal(double[] x, double[] y, double factor) {
    return x.length == y.length
        && Arrays.stream(x).anyMatch(value -> value != 0)
        && IntStream.range(0, x.length)
            .allMatch(
                i -> x[i] == y[i] || Math.abs(x[i] - factor * y[i]) <= ROUNDING * Math.abs(x[i]));
  }

  /**
   * Whether two cross-spectra rise and fall together from row to row, by steps as large as their
   * noise. Such steps hold little of a smooth signal, and their signs give a line little weight.
   */
  private static boolean sameNoise(Table a, Table b) {
    if (!Stream.of(FREQUENCY, "c", "sigma").allMatch(name -> a.has(name) && b.has(name))) {
      return false;
    }
    int[][] rows = commonRows(a, b);
    double[] x = steps(a, rows[0]);
    double[] y = steps(b, rows[1]);
    double agreement = Vectors.sum(Vectors.of(x.length, i -> Math.signum(x[i] * y[i])));
    // The median size of a unit Gaussian is 0.67.
    DoublePredicate likeNoise = median -> median > 0.3 && median < 1.3;
    return agreement > Math.max(SIGNIFICANCE * Math.sqrt(x.length), LEAST_AGREEMENT * x.length)
        && Stream.of(x, y)
            .mapToDouble(steps -> Vectors.median(Vectors.map(steps, Math::abs)))
            .allMatch(likeNoise);
  }

  /** The change of C within each pair of rows, over its σ. */
  private static double[] steps(Table table, int[] rows) {
    double[] c = Vectors.select(table.column("c"), rows);
    double[] sigma = Vectors.select(table.column("sigma"), rows);
    return Vectors.of(
        rows.length / 2,
        i -> (c[2 * i + 1] - c[2 * i]) / Math.hypot(sigma[2 * i], sigma[2 * i + 1]));
  }

  /** The rows of each table at which the other has the same frequency. Both ascend. */
  private static int[][] commonRows(Table a, Table b) {
    double[] x = a.column(FREQUENCY);
    double[] y = b.column(FREQUENCY);
    IntStream.Builder first = IntStream.builder();
    IntStream.Builder second = IntStream.builder();
    for (int i = 0, j = 0; i < x.length; i++) {
      while (j + 1 < y.length && Math.abs(y[j + 1] - x[i]) < Math.abs(y[j] - x[i])) {
        j++;
      }
      double distance = Math.abs(y[j] - x[i]);
      boolean nearest =
          (i == 0 || Math.abs(y[j] - x[i - 1]) > distance)
              && (i + 1 == x.length || Math.abs(y[j] - x[i + 1]) >= distance);
      if (nearest && distance <= ROUNDING * x[i]) {
        first.add(i);
        second.add(j);
      }
    }
    return new int[][] {first.build().toArray(), second.build().toArray()};
  }
}
