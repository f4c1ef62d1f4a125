package org.relicmc.signal.emulation;

import java.util.Arrays;
import org.relicmc.numerics.Intervals;
import org.relicmc.numerics.Vectors;

/**
 * ln Ω as a cubic in each interval between ascending nodes, and constant beyond them.
 *
 * @param values at the first node, and then at each third of every interval
 */
record Cubics(double[] nodes, double[] values) {
  /** ln Ω that stands for Ω = 0. */
  static final double ZERO = -300;

  /** ln Ω; NaN if Ω is. */
  static double log(double omega) {
    return Math.max(ZERO, Math.log(omega));
  }

  /** The positions of the {@code values} for some nodes. */
  static double[] thirds(double[] nodes) {
    return Vectors.of(
        3 * nodes.length - 2,
        i ->
            i % 3 == 0
                ? nodes[i / 3]
                : nodes[i / 3] + (nodes[i / 3 + 1] - nodes[i / 3]) * (i % 3) / 3);
  }

  /** ln Ω at some positions. */
  double[] at(double[] positions) {
    double[] out = new double[positions.length];
    write(positions, 0, out);
    return out;
  }

  /** Writes Ω at some positions less a shift. */
  void omega(double[] positions, double shift, double[] out) {
    write(positions, shift, out);
    for (int i = 0; i < out.length; i++) {
      out[i] = out[i] < ZERO + 1 ? 0 : Math.exp(out[i]);
    }
  }

  private void write(double[] positions, double shift, double[] out) {
    int last = nodes.length - 1;
    int k = 0;
    for (int i = 0; i < out.length; i++) {
      double x = Math.max(nodes[0], Math.min(nodes[last], positions[i] - shift));
      if (!(x >= nodes[k] && x <= nodes[k + 1])) {
        k = Intervals.holding(nodes, x);
      }
      double t = 3 * (x - nodes[k]) / (nodes[k + 1] - nodes[k]);
      double first = values[3 * k + 1] - values[3 * k];
      double second = values[3 * k + 2] - values[3 * k + 1] - first;
      double third = values[3 * k + 3] - values[3 * k + 2] - first - 2 * second;
      out[i] = values[3 * k] + t * (first + (t - 1) * (second / 2 + (t - 2) * third / 6));
    }
  }

  /**
   * This curve with each NaN replaced by the last value before it, or else by the first after it.
   */
  Cubics withoutGaps() {
    double[] held = values.clone();
    double last = Arrays.stream(values).filter(Double::isFinite).findFirst().orElse(ZERO);
    for (int i = 0; i < held.length; i++) {
      last = Double.isNaN(held[i]) ? last : held[i];
      held[i] = last;
    }
    return new Cubics(nodes, held);
  }
}
