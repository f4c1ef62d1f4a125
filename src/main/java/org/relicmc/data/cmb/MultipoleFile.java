package org.relicmc.data.cmb;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.relicmc.input.DataFile;
import org.relicmc.input.Field;
import org.relicmc.input.TableRows;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;

/** Reads tables of a power against the multipole: a mission's noise, or measured B modes. */
final class MultipoleFile {
  static final Field MULTIPOLE = Field.of("multipole", "multipoles", "ell", "l", "ℓ");
  static final Field POWER =
      Field.of("c_ell", "c_l", "c_ℓ", "c_ell_bb", "c_l_bb", "c_bb", "bb", "power");

  private static final Field NOISE =
      Field.of("n_ell", "n_l", "n_ℓ", "n_ell_bb", "n_l_bb", "n_bb", "bb", "noise", "c_ell", "c_l");

  /** A column of ℓ(ℓ + 1)/2π times the power. */
  private static final Field BAND_POWER =
      Field.of("d_ell", "d_l", "d_ℓ", "d_ell_bb", "d_l_bb", "d_bb");

  /**
   * N_ℓ in µK² for 0.01 µK·arcmin, far below any mission's. In K² it is that of 10,000 µK·arcmin.
   */
  private static final double LEAST_NOISE = 1e-11;

  private MultipoleFile() {}

  /** N_ℓ in µK² at each multipole, by power laws between the rows. */
  static double[] noise(DataFile file, int[] multipoles) {
    NavigableMap<Double, Double> rows = read(file, NOISE, multipoles);
    int last = multipoles[multipoles.length - 1];
    if (rows.firstKey() > multipoles[0] || rows.lastKey() < last) {
      throw file.error(
          "it runs from l = %s to %s and is never extrapolated, but 'multipoles' is [%s, %s]"
              .formatted(
                  Numbers.exact(rows.firstKey()),
                  Numbers.exact(rows.lastKey()),
                  multipoles[0],
                  last));
    }
    Curve curve = new Curve(file.name(), numbers(rows.keySet()), numbers(rows.values()));
    double[] noise = Vectors.of(multipoles.length, i -> curve.at(multipoles[i]));
    if (Vectors.min(noise) < LEAST_NOISE) {
      file.warn(
          "its N_l falls to %s, which is less than 0.01 uK-arcmin; it must be in uK^2, and not in K^2"
              .formatted(Numbers.brief(Vectors.min(noise))));
    }
    file.use(List.of(curve.frequencyHz(), curve.value()));
    return noise;
  }

  /** The measured C_ℓ in µK² of each multipole, with its noise. */
  static double[] power(DataFile file, int[] multipoles) {
    NavigableMap<Double, Double> rows = read(file, POWER, multipoles);
    double[] power =
        Vectors.of(multipoles.length, i -> rows.getOrDefault((double) multipoles[i], Double.NaN));
    for (int i = 0; i < power.length; i++) {
      if (Double.isNaN(power[i])) {
        throw file.error(
            "it has no row for l = %s; it needs one for each of 'multipoles', and takes no band powers"
                .formatted(multipoles[i]));
      }
    }
    file.use(List.of(Vectors.of(power.length, i -> multipoles[i]), power));
    return power;
  }

  private static double[] numbers(Collection<Double> boxed) {
    return boxed.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /**
   * The power at each multipole of a file from 2 up. It is positive in the rows that some
   * multipoles need.
   */
  private static NavigableMap<Double, Double> read(DataFile file, Field field, int[] multipoles) {
    NavigableMap<Double, Double> rows = new TreeMap<>();
    Map<Double, Long> lines = new HashMap<>();
    try (TableRows table = file.open()) {
      boolean banded = !table.names(field) && table.names(BAND_POWER);
      List<Field> fields = List.of(MULTIPOLE, banded ? BAND_POWER : field);
      if (table.firstRow().size() > 2 && !fields.stream().allMatch(table::names)) {
        throw table.lacks(fields);
      }
      List<TableRows.Column> columns = table.bind(fields, file::note);
      requireMicrokelvin(file, table, columns.get(1));
      while (table.next()) {
        double ell = table.number(columns.get(0));
        double value = table.number(columns.get(1));
        if (!(ell >= 0 && Double.isFinite(ell))) {
          throw table.error(
              "a multipole must be finite and not negative, not " + Numbers.exact(ell));
        } else if (lines.put(ell, table.line()) != null) {
          throw table.error("the multipole " + Numbers.exact(ell) + " is there twice");
        } else if (lines.size() > Limits.FREQUENCIES) {
          throw table.error("more multipoles than the limit of " + Limits.FREQUENCIES);
        } else if (ell >= BModeTable.LOWEST_MULTIPOLE) {
          rows.put(ell, banded ? 2 * Math.PI * value / (ell * (ell + 1)) : value);
        }
      }
    }
    if (rows.isEmpty()) {
      throw file.error("it has no multipole from 2 up");
    }
    double low = Objects.requireNonNullElse(rows.floorKey((double) multipoles[0]), rows.firstKey());
    double high =
        Objects.requireNonNullElse(
            rows.ceilingKey((double) multipoles[multipoles.length - 1]), rows.lastKey());
    rows.subMap(low, true, high, true)
        .forEach(
            (ell, value) -> {
              if (!(value > 0 && Double.isFinite(value))) {
                throw file.error(
                    lines.getOrDefault(ell, 0L),
                    "%s must be finite and above 0%s, not %s"
                        .formatted(
                            field.name(),
                            field.equals(POWER) ? ", since it includes the noise" : "",
                            Numbers.exact(value)));
              }
            });
    return rows;
  }

  private static void requireMicrokelvin(DataFile file, TableRows table, TableRows.Column column) {
    String heading =
        column.index() < table.header().size() ? table.header().get(column.index()) : "";
    String unit = column.field().unitIn(heading);
    if (!unit.isEmpty()
        && !unit.matches("(?i)[\\\\$]*(u|µ|μ|mu|micro) ?K(_?CMB)?[\\^*{ ]*[2²].*")) {
      throw file.error("the column '" + heading + "' must be a power in uK^2");
    }
  }
}
