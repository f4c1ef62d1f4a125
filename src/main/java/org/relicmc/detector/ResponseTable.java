package org.relicmc.detector;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Resources;

/**
 * The sky-averaged responses of a triangle, read from a table that ResponseTableGenerator writes.
 *
 * <p>Light crosses the constellation in a finite time, so each response holds no frequency in x
 * above 4. Rows a quarter apart therefore determine it, and a long Lagrange stencil recovers it.
 * The table holds R / x^p at x = (i + ½)/4 as big-endian floats, one response after another.
 */
enum ResponseTable {
  MICHELSON(0),
  SAGNAC(2),
  /** The three links one way round less the three the other way, all ending at the same time. */
  LOOP(4),
  ONE_TRIANGLE(0),
  TWO_TRIANGLES(0);

  static final double LARGEST_X = 6000;
  static final double STEP = 0.25;
  static final int STENCIL = 24;
  static final int ROWS = (int) (LARGEST_X / STEP) + STENCIL;

  private static final float[] VALUES = load();
  private static final double[] BARYCENTRIC = barycentricWeights();

  private final int power;

  ResponseTable(int power) {
    this.power = power;
  }

  /** x^p, where the response rises as x^p from x = 0. */
  double leadingTerm(double x) {
    return power == 0 ? 1 : power == 2 ? x * x : x * x * x * x;
  }

  @SuppressWarnings("EnumOrdinal") // The file's columns are in the order of the constants.
  double at(double x) {
    double position = x / STEP - 0.5;
    int first = (int) Math.floor(position) - STENCIL / 2 + 1;
    double sum = 0;
    double norm = 0;
    for (int k = 0; k < STENCIL; k++) {
      int row = first + k;
      // Responses are even in x.
      double value = VALUES[ordinal() * ROWS + (row < 0 ? -1 - row : row)];
      if (position == row) {
        return value * leadingTerm(x);
      }
      double weight = BARYCENTRIC[k] / (position - row);
      sum += weight * value;
      norm += weight;
    }
    return sum / norm * leadingTerm(x);
  }

  private static double[] barycentricWeights() {
    double[] weights = Vectors.filled(STENCIL, 1);
    for (int k = 1; k < STENCIL; k++) {
      weights[k] = -weights[k - 1] * (STENCIL - k) / k;
    }
    return weights;
  }

  private static float[] load() {
    FloatBuffer buffer =
        ByteBuffer.wrap(Resources.bytes("/org/relicmc/detector/responses.bin")).asFloatBuffer();
    float[] values = new float[buffer.remaining()];
    buffer.get(values);
    return values;
  }
}
