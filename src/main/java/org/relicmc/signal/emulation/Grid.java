package org.relicmc.signal.emulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.relicmc.numerics.Vectors;

/**
 * The frequencies at which an emulator's curves are traced. A position is ln f in units of the
 * step.
 *
 * @param ranges of ln f that a likelihood asks for, each as its two ends, ascending
 * @param margin in ln f by which a curve reaches beyond each range
 */
record Grid(List<double[]> ranges, double margin, double step) {
  /** Frequencies that are further apart in ln f lie in separate ranges. */
  private static final double GAP = 1;

  /**
   * The nodes beyond each end of a range, without which a short one would have too few for a cubic.
   */
  private static final int LEAST_NODES = 5;

  /** The grid of about so many nodes over some frequencies in Hz, with no margin. */
  static Grid over(double[] hz, int nodes) {
    List<double[]> ranges = new ArrayList<>();
    for (double x : Arrays.stream(hz).sorted().map(Math::log).toArray()) {
      if (ranges.isEmpty() || x - ranges.get(ranges.size() - 1)[1] > GAP) {
        ranges.add(new double[] {x, x});
      }
      ranges.get(ranges.size() - 1)[1] = x;
    }
    return new Grid(ranges, 0, 0).with(0, nodes);
  }

  /** This grid with a margin in ln f, and about so many nodes. */
  Grid with(double wider, int nodes) {
    double length = ranges.stream().mapToDouble(range -> range[1] - range[0] + 2 * wider).sum();
    return new Grid(ranges, wider, Math.max(length, 0.01) / nodes);
  }

  /** The position of each of some frequencies in Hz. */
  double[] positions(double[] hz) {
    return Vectors.map(hz, f -> Math.log(f) / step);
  }

  /** Whether a likelihood asks for a position. */
  boolean covers(double position) {
    return ranges.stream()
        .anyMatch(range -> position * step >= range[0] && position * step <= range[1]);
  }

  /** The whole positions that, with a shift added, span the ranges and their margins. */
  double[] nodes(double shift) {
    return ranges.stream()
        .flatMapToInt(
            range -> {
              int from = (int) Math.floor((range[0] - margin) / step - shift);
              int to = (int) Math.ceil((range[1] + margin) / step - shift);
              return IntStream.range(from, Math.max(to + 1, from + LEAST_NODES));
            })
        .distinct()
        .sorted()
        .asDoubleStream()
        .toArray();
  }

  /** The curve, along the position less a shift, of a function from frequencies in Hz to Ω. */
  Cubics trace(UnaryOperator<double[]> omega, double shift) {
    return Tracer.trace(
        nodes(shift),
        nodes ->
            Vectors.map(
                omega.apply(Vectors.map(nodes, node -> Math.exp((node + shift) * step))),
                Cubics::log),
        (low, high) ->
            Vectors.of(
                high - low > 1 ? 0 : Tracer.PARTS - 1,
                k -> low + (high - low) * (k + 1) / Tracer.PARTS));
  }
}
