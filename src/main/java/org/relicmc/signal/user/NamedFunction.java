package org.relicmc.signal.user;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.relicmc.support.InputException;

/**
 * A caller's function as a component uses it.
 *
 * @param name by which the run file knows it
 * @param abscissae gives what the function is passed for frequencies in Hz
 * @param slow whether its user asked for an emulator
 */
public record NamedFunction(
    String name, SpectrumFunction function, UnaryOperator<double[]> abscissae, boolean slow) {
  /** The most values that one call returns, unless one point has more. */
  private static final int MOST_VALUES = 1 << 20;

  /**
   * The function's values at some abscissae, with a row for each point. A wrong shape is refused.
   */
  public List<double[]> at(double[] positions, List<double[]> points) {
    List<double[]> rows = new ArrayList<>();
    int most = Math.max(1, MOST_VALUES / Math.max(1, positions.length));
    for (int from = 0; from < points.size(); from += most) {
      double[][] batch =
          points.stream().skip(from).limit(most).map(double[]::clone).toArray(double[][]::new);
      double[][] given =
          positions.length == 0 ? new double[batch.length][0] : function.at(positions, batch);
      requireCount(given.length, "rows", batch.length, "points");
      for (double[] row : given) {
        requireCount(row.length, "values", positions.length, "frequencies");
        rows.add(row);
      }
    }
    return rows;
  }

  private void requireCount(int given, String of, int wanted, String per) {
    if (given != wanted) {
      throw new InputException(
          "the function '%s' returned %s %s for %s %s".formatted(name, given, of, wanted, per));
    }
  }
}
