package org.relicmc.io.table;

import java.util.function.IntPredicate;
import org.relicmc.input.CurveColumns;
import org.relicmc.input.DataFile;
import org.relicmc.input.FrequencyRows;
import org.relicmc.input.TableRows;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;

/** A table of one quantity against frequency: a noise curve or a spectrum. */
public final class CurveFile {
  /** Two pieces of a curve that meet may each round the value there differently. */
  private static final double SEAM_TOLERANCE = 1e-3;

  private CurveFile() {}

  public static Curve read(DataFile file, CurveColumns chosen) {
    try (TableRows table = file.open()) {
      FrequencyRows given = FrequencyRows.inFileOrder(file, table, chosen.bind(file, table));
      return checked(given).used().curve();
    }
  }

  /** The rows of one curve, in order. */
  static FrequencyRows checked(FrequencyRows given) {
    String hint = " must not be negative (for logarithms, give 'log10: ";
    given.require(0, f -> !(f < 0), "the frequency" + hint + "[frequency]')");
    given.require(1, v -> !(v < 0), "the value" + hint + "[value]')");
    given.require(1, Double::isFinite, "the value must be finite");
    FrequencyRows single = withoutSeams(given);
    FrequencyRows all = FrequencyRows.sorted(given.file(), single.columns(), single.lines());
    FrequencyRows rows = all.keep(i -> all.hz()[i] > 0, "at zero frequency");
    if (rows.size() < 2) {
      throw rows.error(0, "a curve needs at least two rows");
    } else if (Sawtooth.isIn(given.hz(), given.columns().get(1))) {
      given
          .file()
          .warn(
              "in order of frequency its values zigzag, as those of a band's outline or of two"
                  + " curves do, and the run follows that zigzag; give one curve");
    }
    return rows;
  }

  /** The rows in order, less each that repeats another's frequency and value. */
  private static FrequencyRows withoutSeams(FrequencyRows given) {
    if (!Double.isFinite(Vectors.sum(given.hz()))) {
      return given;
    }
    FrequencyRows rows = given.select(Ranking.of(given.hz()).origin());
    double[] hz = rows.hz();
    double[] value = rows.columns().get(1);
    IntPredicate differs = i -> Math.abs(value[i] - value[i - 1]) > SEAM_TOLERANCE * value[i];
    return rows.keep(
        i -> i == 0 || hz[i] > hz[i - 1] * (1 + 1e-12) || differs.test(i), "repeats of another");
  }
}
