package org.relicmc.detector;

import java.util.Locale;

/**
 * The combinations of a triangle's links, with x = f/f*. The noise is S_n = positionFactor × P +
 * accelerationFactor × A. Common factors are kept apart, so that noise and response vanish
 * together.
 */
enum TriangleChannel {
  MICHELSON,
  SAGNAC,
  SYMMETRIZED_SAGNAC,
  A,
  E,
  T;

  /** Its name in a run file. */
  String key() {
    return name().length() == 1 ? name() : name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The length, in arms, by which the signal is divided. */
  int armsInPath() {
    return this == SAGNAC || this == SYMMETRIZED_SAGNAC ? 3 : 2;
  }

  double response(double x) {
    return switch (this) {
      case MICHELSON -> ResponseTable.MICHELSON.at(x);
      case SAGNAC -> ResponseTable.SAGNAC.at(x);
      case SYMMETRIZED_SAGNAC -> threeDelays(x) * ResponseTable.LOOP.at(x) / 81;
      case A, E -> ResponseTable.MICHELSON.at(x) - ResponseTable.ONE_TRIANGLE.at(x);
      case T -> sinSquared(x / 2) * ResponseTable.LOOP.at(x) / 3;
    };
  }

  double positionFactor(double x) {
    return switch (this) {
      case MICHELSON -> 4;
      case SAGNAC -> 6;
      case SYMMETRIZED_SAGNAC -> 2.0 / 3 * threeDelays(x);
      case A, E -> 2 * (2 + Math.cos(x));
      case T -> 8 * sinSquared(x / 2);
    };
  }

  double accelerationFactor(double x) {
    double cos = Math.cos(x);
    return switch (this) {
      case MICHELSON -> 8 * (1 + cos * cos);
      case SAGNAC -> 8 * (sinSquared(1.5 * x) + 2 * sinSquared(x / 2));
      case SYMMETRIZED_SAGNAC, T -> 4 * sinSquared(x / 2) * positionFactor(x);
      case A, E -> 8 * (1 + cos + cos * cos);
    };
  }

  /** |1 + z + z²|² for a delay z of one arm; never exactly 0, which would make the noise 0. */
  private static double threeDelays(double x) {
    return Math.max(1e-32, Math.pow(1 + 2 * Math.cos(x), 2));
  }

  private static double sinSquared(double x) {
    double sin = Math.sin(x);
    return sin * sin;
  }
}
