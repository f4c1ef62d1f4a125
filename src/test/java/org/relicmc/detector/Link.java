package org.relicmc.detector;

import java.util.List;
import java.util.stream.IntStream;

/**
 * One photon's flight between two spacecraft in the plane z = 0, in units of the arm length.
 *
 * @param end the time at which it arrives
 * @param weight its coefficient in a combination
 */
record Link(double[] from, double[] to, int end, double weight) {
  private static final double RADIUS = 1 / Math.sqrt(3);

  /** Corner 0, 1 or 2 of a triangle; side −1 turns it by 180°. */
  private static double[] corner(int index, int side) {
    double angle = 2 * Math.PI * (index % 3) / 3;
    return new double[] {side * RADIUS * Math.cos(angle), side * RADIUS * Math.sin(angle)};
  }

  /** A photon that visits these corners, and reaches the last at time 0. */
  private static List<Link> path(double weight, int side, int... corners) {
    return IntStream.range(1, corners.length)
        .mapToObj(
            i ->
                new Link(
                    corner(corners[i - 1], side),
                    corner(corners[i], side),
                    i + 1 - corners.length,
                    weight))
        .toList();
  }

  static List<Link> sum(List<List<Link>> parts) {
    return parts.stream().flatMap(List::stream).toList();
  }

  static List<Link> michelson(int at, int side, double weight) {
    return sum(
        List.of(path(weight / 2, side, at, at + 1, at), path(-weight / 2, side, at, at + 2, at)));
  }

  static List<Link> sagnac(int at, double weight) {
    return sum(
        List.of(
            path(weight / 3, 1, at, at + 2, at + 1, at),
            path(-weight / 3, 1, at, at + 1, at + 2, at)));
  }

  /** The two combinations whose product a column of the table averages. */
  static List<List<Link>> of(ResponseTable column) {
    List<Link> first =
        switch (column) {
          case SAGNAC -> sagnac(0, 1);
          case LOOP ->
              sum(
                  IntStream.range(0, 3)
                      .mapToObj(i -> sum(List.of(path(1, 1, i, i + 1), path(-1, 1, i + 1, i))))
                      .toList());
          default -> michelson(0, 1, 1);
        };
    return List.of(
        first,
        switch (column) {
          case ONE_TRIANGLE -> michelson(1, 1, 1);
          case TWO_TRIANGLES -> michelson(0, -1, 1);
          default -> first;
        });
  }

  double[] direction() {
    return new double[] {to[0] - from[0], to[1] - from[1]};
  }
}
