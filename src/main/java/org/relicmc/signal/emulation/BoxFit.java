package org.relicmc.signal.emulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;

/** ln Ω at each position as a polynomial in the parameters, fitted to the samples in a box. */
final class BoxFit {
  /** How much more an error counts at a draw from the posterior. */
  private static final double POSTERIOR_WEIGHT = 5;

  /** The terms are chosen for so many positions. */
  private static final int JUDGED_POSITIONS = 96;

  private final Bounds box;
  private final List<Sample> samples;
  private final double[] nodes;
  private final SparsePolynomial polynomial;
  private final List<double[]> coefficients;

  /** Fits samples that each have a curve, between two positions. */
  BoxFit(Bounds box, List<Sample> samples, double from, double to) {
    this.box = box;
    this.samples = samples;
    List<Cubics> curves = samples.stream().map(sample -> sample.curve().orElseThrow()).toList();
    this.nodes =
        curves.stream()
            .flatMapToDouble(curve -> Arrays.stream(curve.nodes()))
            .filter(node -> node >= from - 1 && node <= to + 1)
            .sorted()
            .distinct()
            .toArray();
    double[] positions = Cubics.thirds(nodes);
    List<double[]> rows = curves.stream().map(curve -> curve.at(positions)).toList();
    this.polynomial =
        new SparsePolynomial(
            samples.stream().map(sample -> local(sample.fractions())).toArray(double[][]::new),
            samples.stream()
                .mapToDouble(sample -> sample.posterior() ? POSTERIOR_WEIGHT : 1)
                .toArray(),
            judged(rows));
    this.coefficients = polynomial.coefficients(rows);
  }

  /**
   * The columns of some positions, each scaled down by how far below its peak every curve lies
   * there.
   */
  private static List<double[]> judged(List<double[]> rows) {
    double[] tops = rows.stream().mapToDouble(Vectors::max).toArray();
    double[] scales =
        Vectors.of(
            rows.get(0).length,
            i -> Math.exp(Vectors.max(Vectors.of(tops.length, j -> rows.get(j)[i] - tops[j])) / 2));
    int[] matter = IntStream.range(0, scales.length).filter(i -> scales[i] > 1e-4).toArray();
    return Arrays.stream(Vectors.evenRows(matter.length, JUDGED_POSITIONS))
        .map(k -> matter[k])
        .mapToObj(i -> Vectors.of(tops.length, j -> scales[i] * rows.get(j)[i]))
        .toList();
  }

  private double[] local(double[] fractions) {
    return Vectors.of(
        fractions.length,
        a -> 2 * (fractions[a] - box.lower()[a]) / (box.upper()[a] - box.lower()[a]) - 1);
  }

  /** Whether it was made for exactly these bounds. */
  boolean covers(Bounds bounds) {
    return Arrays.equals(box.lower(), bounds.lower()) && Arrays.equals(box.upper(), bounds.upper());
  }

  List<Sample> samples() {
    return samples;
  }

  /** The curve at some fractions of the way along the axes. */
  Cubics at(double[] fractions) {
    return new Cubics(nodes, ArrayMath.combine(polynomial.terms(local(fractions)), coefficients));
  }

  /** The curve that the other samples predict for the one at an index. */
  Cubics leftOut(int index) {
    Sample sample = samples.get(index);
    double[] known = sample.curve().orElseThrow().at(Cubics.thirds(nodes));
    double[] fitted = at(sample.fractions()).values();
    double factor = polynomial.leftOutFactor(index);
    return new Cubics(
        nodes, Vectors.of(known.length, i -> known[i] + factor * (fitted[i] - known[i])));
  }

  /** The axis along which the fit was hardest. */
  int roughestAxis() {
    return polynomial.roughestAxis();
  }
}
