package org.relicmc.signal.emulation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * A least-squares fit of many columns by one set of products of Chebyshev polynomials. Terms are
 * added one at a time, each the best of those whose lower neighbours are in (orthogonal least
 * squares), and as many are kept as predict best with one row left out. So a parameter that only
 * scales the spectrum costs one term.
 */
final class SparsePolynomial {
  private static final int MOST_TERMS = 80;

  /** The search ends after so many terms that predict no better. */
  private static final int PATIENCE = 10;

  /** The degree of each term along each axis. */
  private final List<int[]> exponents = new ArrayList<>();

  private final double[][] points;
  private final double[] weights;

  /**
   * The weighted terms at the rows, made orthonormal, and each one's parts along those before it.
   */
  private final List<double[]> basis = new ArrayList<>();

  private final List<double[]> parts = new ArrayList<>();
  private final double[] roughness;

  /**
   * Chooses the terms.
   *
   * @param points each row's position, from −1 to 1 on each axis
   * @param weights by which each row's error is multiplied
   * @param columns a few that stand for all, each scaled by how much it matters
   */
  SparsePolynomial(double[][] points, double[] weights, List<double[]> columns) {
    this.points = points;
    this.weights = weights;
    int d = points[0].length;
    List<double[]> residuals = columns.stream().map(this::weighted).toList();
    Map<List<Integer>, double[]> candidates = new LinkedHashMap<>();
    Set<List<Integer>> chosen = new HashSet<>();
    offer(Collections.nCopies(d, 0), candidates);
    double[] gains = new double[MOST_TERMS];
    double least = Double.POSITIVE_INFINITY;
    int kept = 0;
    int most = Math.min(MOST_TERMS, (points.length + 1) / 2);
    while (!candidates.isEmpty() && basis.size() < Math.min(most, kept + PATIENCE)) {
      List<Integer> next = best(candidates, residuals);
      double[] unit = add(next);
      candidates.remove(next);
      chosen.add(next);
      for (double[] column : residuals) {
        gains[basis.size() - 1] += Math.pow(remove(unit, column), 2);
      }
      candidates.values().forEach(column -> remove(unit, column));
      neighbours(next, chosen).forEach(term -> offer(term, candidates));
      candidates.values().removeIf(column -> ArrayMath.dot(column, column) < 1e-10);
      double error = leftOutError(residuals);
      if (kept == 0 || (error < least && least > 1e-20)) {
        least = error;
        kept = basis.size();
      }
    }
    int useful = Math.min(basis.size(), kept + 1);
    // The last terms that were of use show along which axes the columns are hard to follow.
    this.roughness =
        Vectors.of(
            d,
            a ->
                IntStream.range(useful / 2, useful)
                    .mapToDouble(k -> gains[k] * Math.pow(exponents.get(k)[a], 2))
                    .sum());
    basis.subList(kept, basis.size()).clear();
    exponents.subList(kept, exponents.size()).clear();
  }

  private double[] weighted(double[] column) {
    return Vectors.of(column.length, j -> weights[j] * column[j]);
  }

  /** Takes from a column its part along a unit vector, and returns that part. */
  private static double remove(double[] unit, double[] column) {
    double part = ArrayMath.dot(unit, column);
    ArrayMath.addScaled(-part, unit, column);
    return part;
  }

  private double[] column(int[] term) {
    return Vectors.of(points.length, j -> weights[j] * term(term, points[j]));
  }

  private static int[] array(List<Integer> term) {
    return term.stream().mapToInt(Integer::intValue).toArray();
  }

  private void offer(List<Integer> term, Map<List<Integer>, double[]> candidates) {
    double[] column = column(array(term));
    basis.forEach(unit -> remove(unit, column));
    candidates.put(term, column);
  }

  /** The terms of one degree more than a new one, of which all lower neighbours are chosen. */
  private static Stream<List<Integer>> neighbours(List<Integer> term, Set<List<Integer>> chosen) {
    return IntStream.range(0, term.size())
        .mapToObj(a -> changed(term, a, 1))
        .filter(
            higher ->
                IntStream.range(0, term.size())
                    .allMatch(b -> higher.get(b) == 0 || chosen.contains(changed(higher, b, -1))));
  }

  private static List<Integer> changed(List<Integer> term, int axis, int by) {
    List<Integer> other = new ArrayList<>(term);
    other.set(axis, term.get(axis) + by);
    return other;
  }

  private static List<Integer> best(
      Map<List<Integer>, double[]> candidates, List<double[]> residuals) {
    List<List<Integer>> terms = List.copyOf(candidates.keySet());
    double[] gains =
        candidates.values().stream()
            .mapToDouble(
                column -> {
                  double gain = 0;
                  for (double[] residual : residuals) {
                    double part = ArrayMath.dot(column, residual);
                    gain += part * part;
                  }
                  return gain / ArrayMath.dot(column, column);
                })
            .toArray();
    return terms.get(Vectors.indexOfMax(gains));
  }

  /** Adds a term to the basis, by Gram–Schmidt twice over, and returns its unit vector. */
  private double[] add(List<Integer> term) {
    double[] column = column(array(term));
    int k = basis.size();
    double[] along = new double[k + 1];
    for (int i = 0; i < 2 * k; i++) {
      along[i % k] += remove(basis.get(i % k), column);
    }
    along[k] = Math.sqrt(ArrayMath.dot(column, column));
    exponents.add(array(term));
    parts.add(along);
    basis.add(Vectors.map(column, entry -> entry / along[k]));
    return basis.get(k);
  }

  /** By what a row's residual grows when the fit is made without that row. */
  double leftOutFactor(int row) {
    double leverage = 0;
    for (double[] unit : basis) {
      leverage += unit[row] * unit[row];
    }
    return 1 / Math.max(1e-9, 1 - leverage);
  }

  private double leftOutError(List<double[]> residuals) {
    double[] factors = Vectors.of(points.length, this::leftOutFactor);
    double sum = 0;
    for (double[] residual : residuals) {
      for (int j = 0; j < factors.length; j++) {
        sum += residual[j] * factors[j] * residual[j] * factors[j];
      }
    }
    return sum;
  }

  /** The axis along which the fit was hardest. */
  int roughestAxis() {
    return Vectors.indexOfMax(roughness);
  }

  /** The coefficients of each term, for rows that hold every column. */
  List<double[]> coefficients(List<double[]> rows) {
    double[][] coefficients = new double[basis.size()][];
    for (int k = basis.size() - 1; k >= 0; k--) {
      double[] sum = ArrayMath.combine(weighted(basis.get(k)), rows);
      for (int later = k + 1; later < basis.size(); later++) {
        ArrayMath.addScaled(-parts.get(later)[k], coefficients[later], sum);
      }
      coefficients[k] = Vectors.times(1 / parts.get(k)[k], sum);
    }
    return List.of(coefficients);
  }

  /**
   * The value of each term at a point. Beyond −1 to 1 only a linear factor goes on, so that an
   * amplitude can fade.
   */
  double[] terms(double[] point) {
    return Vectors.of(exponents.size(), k -> term(exponents.get(k), point));
  }

  private static double term(int[] exponents, double[] point) {
    double product = 1;
    for (int a = 0; a < point.length; a++) {
      double t = exponents[a] == 1 ? point[a] : Math.max(-1, Math.min(1, point[a]));
      double before = t;
      double value = 1;
      for (int k = 0; k < exponents[a]; k++) {
        double next = 2 * t * value - before;
        before = value;
        value = next;
      }
      product *= value;
    }
    return product;
  }
}
