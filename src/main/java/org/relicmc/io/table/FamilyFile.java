package org.relicmc.io.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.relicmc.input.CurveColumns;
import org.relicmc.input.CurveFamily;
import org.relicmc.input.DataFile;
import org.relicmc.input.FrequencyRows;
import org.relicmc.input.TableRows;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;

/** A table of curves, with one row for each point of a grid of parameters and each frequency. */
public final class FamilyFile {
  private static final int FIRST_PARAMETER = 2;

  /** A grid's values may differ beyond this digit, as those that a loop of additions gave do. */
  private static final MathContext DIGITS = new MathContext(12);

  private final DataFile file;
  private final List<String> names;
  private final List<double[]> axes = new ArrayList<>();

  private FamilyFile(DataFile file, List<String> names) {
    this.file = file;
    this.names = names;
  }

  public static CurveFamily read(DataFile file, CurveColumns chosen) {
    try (TableRows table = file.open()) {
      FrequencyRows given = FrequencyRows.inFileOrder(file, table, chosen.bind(file, table));
      return new FamilyFile(file, chosen.further()).family(given);
    }
  }

  private CurveFamily family(FrequencyRows given) {
    int[] points = new int[given.size()];
    long size = 1;
    for (int p = 0; p < names.size(); p++) {
      given.require(FIRST_PARAMETER + p, Double::isFinite, names.get(p) + " must be finite");
      double[] column = rounded(given.columns().get(FIRST_PARAMETER + p));
      double[] axis = Arrays.stream(column).sorted().distinct().toArray();
      size *= axis.length;
      if (axis.length < 2) {
        throw file.error(
            "it has only one value of %s, so there is nothing to interpolate; check 'parameters' and 'columns'"
                .formatted(names.get(p)));
      } else if (size > Limits.GRID_POINTS) {
        throw file.error(
            "the values of its parameters span a grid of more points than the limit of %s; they must form a rectangular grid, so check 'columns' too"
                .formatted(Limits.GRID_POINTS));
      }
      axes.add(axis);
      warnOfGap(names.get(p), axis);
      Arrays.setAll(
          points, row -> points[row] * axis.length + Arrays.binarySearch(axis, column[row]));
    }
    Map<Integer, List<Integer>> rowsAt =
        IntStream.range(0, points.length).boxed().collect(Collectors.groupingBy(i -> points[i]));
    List<FrequencyRows> members = new ArrayList<>();
    for (int point = 0; point < size; point++) {
      List<Integer> rows = rowsAt.get(point);
      if (rows == null) {
        long more = size - rowsAt.size() - 1;
        throw file.error(
            "the grid point %s is missing%s; a family needs a curve for every combination of its parameters' values"
                .formatted(describe(point), more > 0 ? ", and " + more + " more" : ""));
      } else if (rows.size() < 2) {
        throw given.error(
            rows.get(0),
            "the grid point %s has only this row, and a curve needs two; check 'columns' too"
                .formatted(describe(point)));
      }
      members.add(CurveFile.checked(given.select(rows.stream().mapToInt(row -> row).toArray())));
    }
    requireRows(members);
    List<double[]> used = new ArrayList<>(axes);
    members.forEach(member -> used.addAll(member.columns().subList(0, 2)));
    file.use(used);
    return new CurveFamily(axes, members.stream().map(FrequencyRows::curve).toList());
  }

  private static double[] rounded(double[] column) {
    Map<Double, Double> known = new HashMap<>();
    UnaryOperator<Double> round = value -> BigDecimal.valueOf(value).round(DIGITS).doubleValue();
    return Vectors.map(column, value -> known.computeIfAbsent(value, round));
  }

  /** Steps may be uneven, so a value that is absent from the whole table can only be suspected. */
  private void warnOfGap(String name, double[] axis) {
    double[] steps = Vectors.of(axis.length - 1, i -> axis[i + 1] - axis[i]);
    double step = Vectors.min(steps);
    int[] odd = IntStream.range(0, steps.length).filter(i -> steps[i] > 1.01 * step).toArray();
    if (odd.length == 1 && steps.length > 3) {
      file.warn(
          "%s has even steps, but none between %s and %s; the spectrum is interpolated across that gap"
              .formatted(name, Numbers.exact(axis[odd[0]]), Numbers.exact(axis[odd[0] + 1])));
    }
  }

  /** Curves may differ in their frequencies. But where most agree, one with fewer has lost rows. */
  private void requireRows(List<FrequencyRows> members) {
    List<double[]> grids = members.stream().map(FrequencyRows::hz).toList();
    double[] most = Collections.max(grids, Comparator.comparingInt(hz -> hz.length));
    if (2 * grids.stream().filter(hz -> Arrays.equals(hz, most)).count() < grids.size()) {
      return;
    }
    for (int point = 0; point < members.size(); point++) {
      double[] present = members.get(point).hz();
      double[] lacking =
          Arrays.stream(most).filter(hz -> Arrays.binarySearch(present, hz) < 0).toArray();
      if (lacking.length > 0 && lacking.length + present.length == most.length) {
        throw file.error(
            "the row for %s at %s Hz is missing, which the other curves have; where the spectrum vanishes, give 0"
                .formatted(describe(point), Numbers.brief(lacking[0])));
      }
    }
  }

  private String describe(int point) {
    Deque<String> values = new ArrayDeque<>();
    int rest = point;
    for (int p = names.size() - 1; p >= 0; p--) {
      double[] axis = axes.get(p);
      values.addFirst(names.get(p) + " = " + Numbers.exact(axis[rest % axis.length]));
      rest /= axis.length;
    }
    return String.join(", ", values);
  }
}
