package org.relicmc.detector;

import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;

/** Where the second Michelson of a pair sits. */
enum Pairing {
  /** On the next corner of the same triangle. */
  ONE_TRIANGLE,
  /** On a second triangle, turned by 180° about the centre. */
  TWO_TRIANGLES;

  /** The x at which the published fits change from a polynomial to a damped wave. */
  static final double SECOND_JOIN = 3.3;

  /** |R12(0)|. */
  double overlapUnit() {
    return this == ONE_TRIANGLE ? 0.15 : 0.3;
  }

  double crossResponse(double x) {
    return (this == ONE_TRIANGLE ? ResponseTable.ONE_TRIANGLE : ResponseTable.TWO_TRIANGLES).at(x);
  }

  /** The piecewise fits to γ in section 5.1 of Wang and Zhang, arXiv:1808.02995. */
  double publishedOverlap(double x) {
    boolean single = this == ONE_TRIANGLE;
    if (x < 1) {
      return single
          ? polynomial(x * x, 1, -0.811508, 0.241292, -0.0374118)
          : polynomial(x * x, 1, -383.0 / 504, 893.0 / 3888, -5_414_989.0 / 143_700_480);
    } else if (x < SECOND_JOIN) {
      return single
          ? polynomial(x, 0.43636, 2.12337, -4.00143, 2.37321, -0.588745, 0.0528759)
          : polynomial(x, 0.629524, 1.52435, -3.23303, 1.96633, -0.496608, 0.0454382);
    }
    // By x = 200 the wave has died away, and its phase would go on to overflow.
    double y = Math.min(x, 200);
    if (single) {
      double wave = Math.sin(2.89649 - 2.40829 * y * Math.exp(0.00978685 * y));
      return 0.000311254 - 0.11762 * Math.exp(-0.37176 * y) * (0.0849126 - wave);
    }
    double wave = Math.sin(1.66131 - 2.01502 * y * Math.exp(0.0349379 * y));
    return 0.000190192 - 0.157835 * Math.exp(-0.570049 * y) * (0.264226 - wave);
  }

  private static double polynomial(double x, double... coefficients) {
    return new PolynomialFunction(coefficients).value(x);
  }
}
