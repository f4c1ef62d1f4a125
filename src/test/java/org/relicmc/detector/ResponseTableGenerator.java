package org.relicmc.detector;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Workers;

/**
 * Writes the table of responses; docs/methods/architecture.md gives the command.
 *
 * <p>Rows of small x come from {@link SkyIntegrator}. For the rest, a link's response is written as
 * the difference of the wave's phase factors at its two ends, over x. The product of two ends then
 * oscillates only with the angle to the line between them, so the other angle is integrated once
 * for all x, and x² R becomes a sum of cosines of x.
 */
public final class ResponseTableGenerator {
  private static final double DIRECT_BELOW_X = 64;
  private static final int AZIMUTHS = 1536;

  /** One end of a link: where and when, the link's direction, and the signed weight. */
  private record End(double[] position, int time, double[] direction, double weight) {}

  private ResponseTableGenerator() {}

  public static void main(String[] arguments) throws IOException {
    List<double[]> columns =
        new Workers(Runtime.getRuntime().availableProcessors())
            .map(ResponseTable.values().length, c -> column(ResponseTable.values()[c]));
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(Files.newOutputStream(Path.of(arguments[0]))))) {
      for (double[] column : columns) {
        for (double value : column) {
          out.writeFloat((float) value);
        }
      }
    }
  }

  private static double[] column(ResponseTable column) {
    List<List<Link>> links = Link.of(column);
    Map<Double, Double> delays = new TreeMap<>();
    Map<String, double[]> profiles = new HashMap<>();
    double[][] polar = SkyIntegrator.rule(-1, 1, 256);
    for (End a : ends(links.get(0))) {
      for (End b : ends(links.get(1))) {
        double dx = a.position()[0] - b.position()[0];
        double dy = a.position()[1] - b.position()[1];
        double distance = Math.rint(Math.hypot(dx, dy) * 1e13) / 1e13;
        double axis = distance == 0 ? angle(a.direction()) : Math.atan2(dy, dx);
        double first = angle(a.direction()) - axis;
        double second = angle(b.direction()) - axis;
        String key =
            Math.floorMod(Math.round(Math.toDegrees(first)), 360)
                + " "
                + Math.floorMod(Math.round(Math.toDegrees(second)), 360);
        double[] profile =
            profiles.computeIfAbsent(
                key, unused -> Vectors.map(polar[0], mu -> azimuthalMean(first, second, mu)));
        for (int i = 0; i < profile.length; i++) {
          delays.merge(
              Math.abs(a.time() - b.time() - distance * polar[0][i]),
              a.weight() * b.weight() * profile[i] * polar[1][i] / 2,
              Double::sum);
        }
      }
    }
    double[] sums = cosineSums(delays);
    return Vectors.of(
        ResponseTable.ROWS,
        row -> {
          double x = (row + 0.5) * ResponseTable.STEP;
          return (x < DIRECT_BELOW_X
                  ? SkyIntegrator.average(links.get(0), links.get(1), x)
                  : sums[row] / (x * x))
              / column.leadingTerm(x);
        });
  }

  private static List<End> ends(List<Link> links) {
    return links.stream()
        .flatMap(
            link ->
                Stream.of(
                    new End(link.to(), link.end(), link.direction(), link.weight()),
                    new End(link.from(), link.end() - 1, link.direction(), -link.weight())))
        .toList();
  }

  private static double angle(double[] direction) {
    return Math.atan2(direction[1], direction[0]);
  }

  /**
   * The mean about the axis of Σ_A (u e u)(v e v) / (4 (1 − k·u)(1 − k·v)), for links u and v at
   * these angles to the axis and waves k whose cosine to it is mu.
   */
  private static double azimuthalMean(double first, double second, double mu) {
    double across = Math.sqrt(1 - mu * mu);
    double[] u = {Math.cos(first), Math.sin(first)};
    double[] v = {Math.cos(second), Math.sin(second)};
    double sum = 0;
    for (int p = 0; p < AZIMUTHS; p++) {
      double sideways = across * Math.cos(Math.PI * (p + 0.5) / AZIMUTHS);
      double ku = mu * u[0] + sideways * u[1];
      double kv = mu * v[0] + sideways * v[1];
      double transverse = u[0] * v[0] + u[1] * v[1] - ku * kv;
      sum += 2 * transverse * transverse / ((1 - ku) * (1 - kv)) - (1 + ku) * (1 + kv);
    }
    return sum / (4 * AZIMUTHS);
  }

  /** Σ weight cos(x delay) at every row, by the recurrence for cosines of even steps. */
  private static double[] cosineSums(Map<Double, Double> weightByDelay) {
    double[] delays =
        weightByDelay.keySet().stream().mapToDouble(d -> d * ResponseTable.STEP).toArray();
    double[] weights = weightByDelay.values().stream().mapToDouble(w -> w).toArray();
    double[] turn = Vectors.map(delays, d -> 2 * Math.cos(d));
    double[] now = Vectors.map(delays, d -> Math.cos(d / 2));
    double[] before = now.clone();
    double[] sums = new double[ResponseTable.ROWS];
    for (int row = 0; row < sums.length; row++) {
      sums[row] = ArrayMath.dot(weights, now);
      for (int i = 0; i < now.length; i++) {
        before[i] = turn[i] * now[i] - before[i];
      }
      double[] next = before;
      before = now;
      now = next;
    }
    return sums;
  }
}
