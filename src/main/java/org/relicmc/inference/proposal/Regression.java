package org.relicmc.inference.proposal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * Weighted least squares on polynomial terms, which are chosen one at a time while they pay for
 * themselves.
 */
final class Regression {

  private static final int MOST_TERMS = 70;

  /** The fall in χ² that a term must bring. */
  private static final double PRICE = 12;

  private final List<int[]> terms;

  /** Each term at each point, times the root of the point's fraction of the weight. */
  private final double[][] columns;

  private final double[] roots;
  private final double effectiveSize;

  /** The products of every two columns. */
  private final double[][] gram;

  /**
   * Takes the inputs, about how many terms to choose among, and how many independent points they
   * are worth.
   */
  Regression(WeightedPoints inputs, int candidates, double effectiveSize) {
    double total = Vectors.sum(inputs.weights());
    this.effectiveSize = effectiveSize;
    this.roots = Vectors.map(inputs.weights(), weight -> Math.sqrt(weight / total));
    this.terms = Polynomial.allTerms(inputs.dimension(), Math.min(candidates, inputs.size() / 3));
    this.columns =
        terms.stream()
            .map(
                term ->
                    Vectors.of(
                        roots.length, i -> roots[i] * Polynomial.product(term, inputs.points()[i])))
            .toArray(double[][]::new);
    this.gram = gram(columns);
  }

  /**
   * The products of every two columns. It adds four points at a time to whole rows, in a loop that
   * the JIT vectorises; dot products are not.
   */
  private static double[][] gram(double[][] columns) {
    int size = columns.length;
    double[][] gram = new double[size][size];
    double[][] rows = new double[4][size];
    for (int from = 0; from < columns[0].length; from += 4) {
      for (int t = 0; t < size; t++) {
        for (int i = 0; i < 4; i++) {
          rows[i][t] = from + i < columns[t].length ? columns[t][from + i] : 0;
        }
      }
      for (int t = 0; t < size; t++) {
        addProducts(rows[0], rows[1], rows[2], rows[3], t, gram[t]);
      }
    }
    return Matrices.of(size, (j, k) -> gram[Math.max(j, k)][Math.min(j, k)]);
  }

  private static void addProducts(
      double[] a, double[] b, double[] c, double[] d, int with, double[] sums) {
    double ofA = a[with];
    double ofB = b[with];
    double ofC = c[with];
    double ofD = d[with];
    for (int t = 0; t < with + 1; t++) {
      sums[t] += (ofA * a[t] + ofB * b[t]) + (ofC * c[t] + ofD * d[t]);
    }
  }

  /** Values to be explained, with their products with the terms. */
  record Response(double[] weighted, double[] products) {}

  /** A response to be explained by terms of at most some degree in some inputs. */
  Response response(double[] values, BitSet inputs, int degree) {
    double[] weighted = weighted(values);
    double[] products = new double[columns.length];
    for (int t : candidates(inputs, degree)) {
      products[t] = ArrayMath.dot(columns[t], weighted);
    }
    return new Response(weighted, products);
  }

  private int[] candidates(BitSet inputs, int degree) {
    int[] found = new int[terms.size()];
    int count = 0;
    for (int t = 0; t < found.length && terms.get(t).length <= degree; t++) {
      boolean given = true;
      for (int input : terms.get(t)) {
        given &= inputs.get(input);
      }
      if (given) {
        found[count++] = t;
      }
    }
    return Arrays.copyOf(found, count);
  }

  /**
   * The terms of the given inputs that explain a response best, the constant first.
   *
   * @param least every term up to this degree is taken; it is 0 or 1
   * @param degree the highest
   */
  int[] choose(Response response, BitSet inputs, int least, int degree) {
    int[] candidates = candidates(inputs, degree);
    double[] norms = Vectors.of(candidates.length, c -> gram[candidates[c]][candidates[c]]);
    // What is left of each candidate, and of its product with the response, once the chosen are
    // projected out.
    double[] norm = norms.clone();
    double[] product = Vectors.select(response.products, candidates);
    double left = ArrayMath.dot(response.weighted, response.weighted);
    List<double[]> basis = new ArrayList<>();
    IntStream.Builder chosen = IntStream.builder();
    while (basis.size()
        < Math.min(candidates.length, Math.max(inputs.cardinality() + 1, MOST_TERMS))) {
      double[] gains =
          Vectors.of(
              candidates.length,
              c -> norm[c] > 1e-11 * norms[c] ? product[c] * product[c] / norm[c] : 0);

      boolean forced = basis.size() <= least * inputs.cardinality();
      int next = forced ? basis.size() : Vectors.indexOfMax(gains);
      if (!forced && !(gains[next] * effectiveSize > PRICE * left && left > 1e-13)) {
        break;
      }
      double[] overlap = Vectors.select(gram[candidates[next]], candidates);
      for (double[] earlier : basis) {
        ArrayMath.addScaled(-earlier[next], earlier, overlap);
      }
      double inverse = norm[next] > 1e-11 * norms[next] ? 1 / Math.sqrt(norm[next]) : 0;
      double along = product[next] * inverse;
      for (int c = 0; c < overlap.length; c++) {
        overlap[c] *= inverse;
        norm[c] -= overlap[c] * overlap[c];
        product[c] -= along * overlap[c];
      }
      left -= along * along;
      basis.add(overlap);
      if (inverse > 0) {
        chosen.add(candidates[next]);
      }
    }
    return chosen.build().toArray();
  }

  /** The least-squares coefficients of some terms. */
  double[] solve(int[] chosen, Response response) {
    return solve(
        Matrices.of(chosen.length, (j, k) -> gram[chosen[j]][chosen[k]]),
        Vectors.select(response.products, chosen));
  }

  /**
   * The least-squares coefficients of some terms, with each point's residual multiplied by a
   * factor.
   */
  double[] solve(int[] chosen, Response response, double[] factors) {
    double[][] scaled = new double[chosen.length + 1][factors.length];
    for (int j = 0; j < scaled.length; j++) {
      double[] column = j < chosen.length ? columns[chosen[j]] : response.weighted;
      for (int i = 0; i < factors.length; i++) {
        scaled[j][i] = column[i] * factors[i];
      }
    }
    double[][] products = gram(scaled);
    return solve(
        Matrices.of(chosen.length, (j, k) -> products[j][k]),
        Arrays.copyOf(products[chosen.length], chosen.length));
  }

  private static double[] solve(double[][] normal, double[] right) {
    DMatrixRMaj solution = new DMatrixRMaj(right.length, 1);
    return CommonOps_DDRM.solve(new DMatrixRMaj(normal), new DMatrixRMaj(right), solution)
        ? solution.getData()
        : new double[right.length];
  }

  /** The value of a fit at each point. */
  double[] fitted(int[] chosen, double[] coefficients) {
    double[] sum = new double[roots.length];
    for (int j = 0; j < chosen.length; j++) {
      ArrayMath.addScaled(coefficients[j], columns[chosen[j]], sum);
    }
    for (int i = 0; i < sum.length; i++) {
      sum[i] /= roots[i];
    }
    return sum;
  }

  private double[] weighted(double[] values) {
    double[] weighted = values.clone();
    for (int i = 0; i < weighted.length; i++) {
      weighted[i] *= roots[i];
    }
    return weighted;
  }

  double mean(double[] values) {
    return ArrayMath.dot(roots, weighted(values));
  }

  /** What so many terms must add to the mean of ln density. */
  double price(int count) {
    return count * PRICE / 4 / effectiveSize;
  }

  Polynomial polynomial(int[] chosen, double[] coefficients) {
    return new Polynomial(
        Arrays.stream(chosen).mapToObj(terms::get).toArray(int[][]::new), coefficients);
  }
}
