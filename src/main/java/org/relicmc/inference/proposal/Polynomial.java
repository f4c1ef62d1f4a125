package org.relicmc.inference.proposal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.relicmc.support.Binary;

/**
 * A sum of products of inputs.
 *
 * @param terms each lists its inputs, one as often as its power; the constant lists none
 */
record Polynomial(int[][] terms, double[] coefficients) {
  /**
   * Every term of so many inputs, by rising degree, up to the highest degree that gives no more
   * than {@code most}.
   */
  static List<int[]> allTerms(int inputs, int most) {
    List<int[]> all = new ArrayList<>(List.<int[]>of(new int[0]));
    int from = 0;
    for (int degree = 1; degree <= 5; degree++) {
      List<int[]> next = new ArrayList<>();
      for (int[] lower : all.subList(from, all.size())) {
        for (int input = degree == 1 ? 0 : lower[degree - 2]; input < inputs; input++) {
          int[] term = Arrays.copyOf(lower, degree);
          term[degree - 1] = input;
          next.add(term);
        }
      }
      if (degree > 1 && all.size() + next.size() > most) {
        break;
      }
      from = all.size();
      all.addAll(next);
    }
    return all;
  }

  static double product(int[] term, double[] inputs) {
    double product = 1;
    for (int input : term) {
      product *= inputs[input];
    }
    return product;
  }

  double at(double[] inputs) {
    double sum = 0;
    for (int t = 0; t < terms.length; t++) {
      sum += coefficients[t] * product(terms[t], inputs);
    }
    return sum;
  }

  void write(DataOutput out) throws IOException {
    Binary.writeRows(
        out,
        Arrays.stream(terms).map(term -> Arrays.stream(term).asDoubleStream().toArray()).toList());
    Binary.write(out, coefficients);
  }

  static Polynomial read(DataInput in) throws IOException {
    int[][] terms =
        Binary.readRows(in).stream()
            .map(row -> Arrays.stream(row).mapToInt(v -> (int) v).toArray())
            .toArray(int[][]::new);
    return new Polynomial(terms, Binary.readDoubles(in));
  }
}
