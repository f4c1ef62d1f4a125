package org.relicmc.data.covariance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.data.BinEdges;
import org.relicmc.data.Segments;
import org.relicmc.detector.Tdi;
import org.relicmc.input.DataFile;
import org.relicmc.input.Field;
import org.relicmc.input.FrequencyRows;
import org.relicmc.input.TableRows;
import org.relicmc.numerics.ComplexMatrices;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/**
 * The table of sample covariances C_ab = ⟨d_a d_b*⟩, in 1/Hz. It has a row for each segment in each
 * period, and for channels a and b the columns a_a, a_b_re and a_b_im.
 */
final class CovarianceFile {
  private static final Field PERIOD = Field.of("period");
  private static final List<String> MICHELSONS = List.of("X", "Y", "Z");

  /** By this fraction of √(C_aa C_bb), printed copies of one number may differ. */
  private static final double ROUNDING = 1e-5;

  /** A matrix is positive if it is so with its diagonal raised by this fraction. */
  private static final double SINGULAR = 1e-9;

  private final DataFile file;
  private final List<String> names;
  private final int periods;

  /**
   * The fields that follow the frequency or the edges, in the order of the columns that are read.
   */
  private final List<Field> fields = new ArrayList<>();

  private CovarianceFile(DataFile file, TableRows table, List<String> names, int periods) {
    this.file = file;
    this.names = names;
    this.periods = periods;
    for (int e = 0; e < names.size() * names.size(); e++) {
      fields.add(field(names, e));
    }
    if (periods > 1 || table.names(PERIOD)) {
      fields.add(PERIOD);
    }
    for (int e = 0; e < 2 * names.size() * names.size(); e++) {
      Field other = field(names, e / 2 / names.size(), e / 2 % names.size(), e % 2 == 0);
      if (table.names(other) && !fields.contains(other)) {
        fields.add(other);
      }
    }
  }

  /** The column of one of the {@link Hermitian#parts}, as the upper triangle has it. */
  private static Field field(List<String> names, int part) {
    int i = part / names.size();
    int j = part % names.size();
    return field(names, Math.min(i, j), Math.max(i, j), i >= j);
  }

  private static Field field(List<String> names, int i, int j, boolean real) {
    String entry = names.get(i) + "_" + names.get(j);
    return i == j && real
        ? Field.of(entry, entry + "_re")
        : Field.of(entry + (real ? "_re" : "_im"));
  }

  /** Adds the covariances of each period to the table of their segments. */
  static Table table(Table segments, List<String> names, List<Hermitian> byPeriod) {
    int count = segments.rows();
    int rows = count * byPeriod.size();
    double[] hz = segments.column(Field.FREQUENCY.name());
    segments.with(Field.FREQUENCY.name(), Vectors.of(rows, row -> hz[row % count]));
    if (byPeriod.size() > 1) {
      segments.with(PERIOD.name(), Vectors.of(rows, row -> Math.floorDiv(row, count) + 1));
    }
    for (int i = 0; i < names.size(); i++) {
      for (int j = i; j < names.size(); j++) {
        for (int part :
            IntStream.of(j * names.size() + i, i * names.size() + j).distinct().toArray()) {
          double sign = sign(names.size(), part);
          segments.with(
              field(names, part).name(),
              Vectors.of(rows, row -> sign * byPeriod.get(row / count).parts()[part][row % count]));
        }
      }
    }
    return segments;
  }

  /**
   * −1 for an imaginary part, which a {@link Hermitian} holds of the lower triangle; otherwise 1.
   */
  private static double sign(int size, int part) {
    return part / size < part % size ? -1 : 1;
  }

  /**
   * Reads the covariances of some channels. X, Y and Z may stand for A, E and T. A segment that is
   * notched in any period is left out.
   *
   * @param segments null for a file that gives the edges of its bins
   * @return the frequency, then the {@link Hermitian#parts} of each period, and last any widths
   */
  static FrequencyRows read(
      DataFile file, @Nullable Segments segments, List<String> names, int periods) {
    try (TableRows table = file.open()) {
      boolean michelsons = names.equals(Tdi.ORTHOGONAL) && table.names(field(MICHELSONS, 0));
      return new CovarianceFile(file, table, michelsons ? MICHELSONS : names, periods)
          .rows(table, segments);
    }
  }

  private FrequencyRows rows(TableRows table, @Nullable Segments segments) {
    List<Field> leading = segments == null ? BinEdges.FIELDS : List.of(Field.FREQUENCY);
    List<Field> all = Stream.concat(leading.stream(), fields.stream()).toList();
    if (!all.stream().allMatch(table::names)) {
      throw table.lacks(all);
    }
    List<FrequencyRows> parts =
        byPeriod(
                FrequencyRows.inFileOrder(file, table, table.bind(all, file::note)),
                all.indexOf(PERIOD))
            .stream()
            .map(rows -> segments == null ? BinEdges.centred(rows) : segments.align(rows))
            .toList();
    FrequencyRows first = parts.get(0);
    List<double[]> widths = first.columns().subList(1 + fields.size(), first.columns().size());
    List<double[]> columns = new ArrayList<>(List.of(first.hz()));
    for (FrequencyRows rows : parts) {
      if (!Arrays.equals(rows.hz(), first.hz())) {
        throw rows.error(0, "every period must have the bins of the first");
      }
      columns.addAll(List.of(covariance(rows).parts()));
    }
    columns.addAll(widths);
    IntPredicate known = i -> columns.stream().allMatch(column -> Double.isFinite(column[i]));
    return new FrequencyRows(file, columns, first.lines()).keep(known, "notched (nan or inf)");
  }

  /** The sorted rows of each period, given the index of the column that numbers them, or −1. */
  private List<FrequencyRows> byPeriod(FrequencyRows all, int column) {
    if (column >= 0) {
      String rule =
          "the period must be a whole number from 1 to the run's 'periods', which is " + periods;
      all.require(column, p -> p == Math.rint(p) && p >= 1 && p <= periods, rule);
    }
    List<IntStream.Builder> members = Stream.generate(IntStream::builder).limit(periods).toList();
    IntStream.range(0, all.size())
        .forEach(
            row -> members.get(column < 0 ? 0 : (int) all.columns().get(column)[row] - 1).add(row));
    List<FrequencyRows> parts = new ArrayList<>();
    for (IntStream.Builder rows : members) {
      FrequencyRows part = all.select(rows.build().toArray());
      if (part.size() == 0) {
        throw file.error(
            "it has no row of period %s, and the run's 'periods' is %s"
                .formatted(parts.size() + 1, periods));
      }
      parts.add(FrequencyRows.sorted(file, part.columns(), part.lines()));
    }
    return parts;
  }

  /** The checked matrices of one period, in the channels that are fitted. */
  private Hermitian covariance(FrequencyRows rows) {
    int size = names.size();
    double[][] parts = new double[size * size][];
    Arrays.setAll(parts, e -> Vectors.times(sign(size, e), rows.columns().get(1 + e)));
    Hermitian given = new Hermitian(size, parts);
    for (int c = 0; c < size; c++) {
      String rule = "the power %s must be above 0 (write nan to notch a row)";
      rows.require(
          1 + c * (size + 1),
          power -> !(power <= 0),
          rule.formatted(field(names, c, c, true).name()));
    }
    requireHermitian(rows, given);
    Hermitian used = names.equals(MICHELSONS) ? given.under(Tdi.orthogonal(rows.size())) : given;
    double[] logs = used.plus(1, used.diagonal(SINGULAR)).logDeterminants();
    for (int i = 0; i < logs.length; i++) {
      int row = i;
      if (!Double.isFinite(logs[i])
          && Stream.of(parts).allMatch(part -> Double.isFinite(part[row]))) {
        throw rows.error(
            i,
            "the matrix is not positive, so some combination of the channels has a negative power;"
                + " check the order of the columns, and write all 17 digits"
                + (names.equals(MICHELSONS)
                    ? ", since T is a small difference of X, Y and Z"
                    : ""));
      }
    }
    return used;
  }

  /** Checks the columns that a Hermitian matrix does not need, where the file has them. */
  private void requireHermitian(FrequencyRows rows, Hermitian given) {
    ComplexMatrices full = given.full();
    for (int e = 0; e < 2 * given.parts().length; e++) {
      int i = e / 2 / names.size();
      int j = e / 2 % names.size();
      Field field = field(names, i, j, e % 2 == 0);
      double[] wanted = e % 2 == 0 ? full.real(i, j) : full.imaginary(i, j);
      double[] found =
          fields.contains(field) ? rows.columns().get(1 + fields.indexOf(field)) : wanted;
      for (int n = 0; n < found.length; n++) {
        if (Math.abs(found[n] - wanted[n])
            > ROUNDING * Math.sqrt(given.real(i, i)[n] * given.real(j, j)[n])) {
          throw rows.error(
              n,
              "the matrix is not Hermitian: %s must be %s, not %s"
                  .formatted(field.name(), Numbers.brief(wanted[n]), Numbers.brief(found[n])));
        }
      }
    }
  }
}
