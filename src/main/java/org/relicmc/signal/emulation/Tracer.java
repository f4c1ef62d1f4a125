package org.relicmc.signal.emulation;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.relicmc.numerics.Vectors;

/**
 * Follows ln Ω along the frequency with few calls. It starts from a grid, and adds nodes where a
 * cubic would err. Each interval takes the cubic through the four neighbouring nodes that bend
 * least, so a step or a kink spoils only the interval that holds it (essentially non-oscillatory
 * interpolation).
 */
final class Tracer {
  /** An interval that is refined is cut into so many. */
  static final int PARTS = 8;

  /** The most calls after the first. */
  private static final int ROUNDS = 4;

  private static final int MOST_INTERVALS_IN_ROUND = 32;

  /**
   * The error in ln Ω that the first round accepts. Later ones accept more, lest they chase noise.
   */
  private static final double TOLERANCE = 1e-4;

  private static final double LOOSENING = 4;

  /** Where ln Ω is so far below its greatest value, no error counts. */
  private static final double NEGLIGIBLE = 30;

  /** The central stencil is kept unless it bends so many times more than another. */
  private static final double CENTRAL_PREFERENCE = 4;

  /** Beside a kink the error is greater than a smooth curve's would be, by about this factor. */
  private static final double BESIDE_KINK = 24;

  private final double[] x;
  private final double[] y;

  /** The divided differences of each order from each node on. */
  private final double[][] differences = new double[5][];

  /** Gives the nodes to add between two, in ascending order; none if there is no need. */
  @FunctionalInterface
  interface Divider {
    double[] between(double low, double high);
  }

  private Tracer(double[] x, double[] y) {
    this.x = x;
    this.y = y;
    differences[0] = y;
    for (int order = 1; order < differences.length; order++) {
      double[] lower = differences[order - 1];
      int span = order;
      differences[order] =
          Vectors.of(x.length - order, i -> (lower[i + 1] - lower[i]) / (x[i + span] - x[i]));
    }
  }

  /** The curve through ln Ω at five or more ascending nodes. */
  static Cubics through(double[] nodes, double[] logOmega) {
    return new Tracer(nodes, logOmega).curve();
  }

  private static double[] array(Collection<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /**
   * The curve of a function that gives ln Ω at ascending positions, from five or more first nodes.
   */
  static Cubics trace(double[] first, UnaryOperator<double[]> logOmega, Divider divider) {
    SortedMap<Double, Double> known = new TreeMap<>();
    double[] wanted = first;
    for (int round = 0; ; round++) {
      double[] found = logOmega.apply(wanted);
      for (int i = 0; i < wanted.length; i++) {
        known.put(wanted[i], found[i]);
      }
      Tracer tracer = new Tracer(array(known.keySet()), array(known.values()));
      wanted = tracer.wanted(TOLERANCE * Math.pow(LOOSENING, round), divider);
      if (wanted.length == 0 || round == ROUNDS) {
        return tracer.curve();
      }
    }
  }

  /** The new nodes for the intervals that err most. */
  private double[] wanted(double tolerance, Divider divider) {
    double least = Vectors.max(y) - NEGLIGIBLE;
    double[] errors =
        Vectors.of(x.length - 1, i -> Math.max(y[i], y[i + 1]) > least ? error(i) : 0);
    return IntStream.range(0, errors.length)
        .filter(i -> errors[i] > tolerance)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -errors[i]))
        .map(i -> divider.between(x[i], x[i + 1]))
        .filter(nodes -> nodes.length > 0)
        .limit(MOST_INTERVALS_IN_ROUND)
        .flatMapToDouble(Arrays::stream)
        .sorted()
        .toArray();
  }

  /** The divided difference of some order from a node on; infinite if a node is lacking or NaN. */
  private double difference(int from, int order) {
    boolean known = from >= 0 && from + order < x.length && !Double.isNaN(differences[order][from]);
    return known ? differences[order][from] : Double.POSITIVE_INFINITY;
  }

  /** The first of the four nodes whose cubic serves an interval. */
  private int stencil(int interval) {
    int side =
        Math.abs(difference(interval - 2, 3)) < Math.abs(difference(interval, 3))
            ? interval - 2
            : interval;
    boolean central =
        Math.abs(difference(interval - 1, 3)) <= CENTRAL_PREFERENCE * Math.abs(difference(side, 3));
    return Math.max(0, Math.min(x.length - 4, central ? interval - 1 : side));
  }

  /** What a fifth node would change in the middle of an interval. */
  private double error(int interval) {
    int from = stencil(interval);
    double below = Math.abs(difference(from - 1, 4));
    double above = Math.abs(difference(from, 4));
    double error = Math.min(below, above);
    if (Double.isFinite(below + above) && Math.max(below, above) > CENTRAL_PREFERENCE * error) {
      error *= BESIDE_KINK;
    }
    for (int k = from; k < from + 4; k++) {
      error *= Math.abs((x[interval] + x[interval + 1]) / 2 - x[k]);
    }
    return error;
  }

  private Cubics curve() {
    double[] values = Cubics.thirds(x);
    for (int i = 0; i + 1 < x.length; i++) {
      int from = stencil(i);
      double[] newton = Vectors.of(4, order -> difference(from, order));
      for (int j = 3 * i + 1; j < 3 * i + 3; j++) {
        double at = values[j];
        double value =
            newton[0]
                + (at - x[from])
                    * (newton[1]
                        + (at - x[from + 1]) * (newton[2] + (at - x[from + 2]) * newton[3]));
        values[j] = Double.isFinite(value) ? value : Double.NaN;
      }
    }
    for (int i = 0; i < x.length; i++) {
      values[3 * i] = y[i];
    }
    return new Cubics(x, values);
  }
}
