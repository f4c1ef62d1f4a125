package org.relicmc.signal.transfer;

import org.apache.commons.math3.special.Gamma;

/**
 * The factor S(y) by which an era with the equation of state w changes a mode, when that era turns
 * to radiation at once. With p = (1 + 3w)/2, ν = 1/p − ½ and x = y/p, the mode is h = Γ(1 +
 * ν)(2/x)^ν J_ν(x), and S = (y h)² + (h + y dh/dx)².
 *
 * <p>Library Bessel functions underflow at the orders that w near −1/3 needs, and have no
 * derivative by the order. So h comes from Miller's downward recurrence, normalised by Neumann's
 * sum (NIST DLMF 3.6.iii and 10.23.15). An instance serves one thread.
 */
final class SuddenReheating implements Knee {
  /**
   * S ripples about its asymptote by |1 − p|/2y². Between these y, where that is below 0.1%, the
   * ripple is faded out.
   */
  private static final double FADE_FROM = 24;

  private static final double FADE_TO = 32;

  /** ln S where it is too small to matter under any tilt. */
  private static final double FLOOR = -600;

  private double power = Double.NaN;
  private double order;
  private double logAsymptote;
  private double logAsymptoteByPower;
  private double byLogRatio;
  private double byPower;

  @Override
  public void setEquationOfState(double w) {
    double p = (1 + 3 * w) / 2;
    if (p != power && p > 0) {
      order = 1 / p - 0.5;
      logAsymptote = 2 * Gamma.logGamma(order + 1) + 2 / p * Math.log(2 * p) - Math.log(Math.PI);
      logAsymptoteByPower = 2 * (1 - Gamma.digamma(order + 1) - Math.log(2 * p)) / (p * p);
    }
    power = p;
  }

  @Override
  public double log(double y, double logY) {
    double exponent = 2 - 2 / power;
    double far = logAsymptote + exponent * logY;
    double farByPower = logAsymptoteByPower + 2 * logY / (power * power);
    double log;
    if (!(power > 0)) {
      log = FLOOR;
    } else if (y >= FADE_TO) {
      log = far;
      byLogRatio = exponent;
      byPower = farByPower;
    } else {
      log = exact(y);
      if (y > FADE_FROM && log > FLOOR) {
        double t = (y - FADE_FROM) / (FADE_TO - FADE_FROM);
        double weight = t * t * (3 - 2 * t);
        byLogRatio +=
            weight * (exponent - byLogRatio)
                + 6 * t * (1 - t) * y / (FADE_TO - FADE_FROM) * (far - log);
        byPower += weight * (farByPower - byPower);
        log += weight * (far - log);
      }
    }
    if (!(log > FLOOR)) {
      byLogRatio = 0;
      byPower = 0;
      return FLOOR;
    }
    return log;
  }

  private double exact(double y) {
    double x = y / power;
    double z = x * x / 4;
    if (Math.min(z / (order + 1), 0.3 * order) > -FLOOR) {
      return FLOOR;
    }
    // Neumann's terms end a little beyond the order x, or for a large ν beyond √(x² + ν²).
    double reach = Math.sqrt(x * x + order * order) - order;
    int pairs =
        1 + (int) Math.min(x / 2 + 3 * Math.sqrt(x) + 3, reach / 2 + 6 * Math.sqrt(reach) + 10);
    // h at the orders ν + 2k and ν + 2k + 1, and the sum that should be 1, up to one factor; each
    // with its derivative by ν.
    double even = 1;
    double evenChange = 0;
    double odd = 1;
    double oddChange = 0;
    double sum = 1;
    double sumChange = 0;
    for (int k = pairs - 1; k >= 0; k--) {
      double first = 1 / (order + 2 * k + 1);
      double second = 1 / (order + 2 * k + 2);
      double third = 1 / (order + 2 * k + 3);
      oddChange = evenChange - z * second * third * (oddChange - (second + third) * odd);
      odd = even - z * second * third * odd;
      evenChange = oddChange - z * first * second * (evenChange - (first + second) * even);
      even = odd - z * first * second * even;
      double ratio = k == 0 ? z * first : z * first * (order + k) / ((k + 1) * (order + 2 * k));
      double ratioSlope = k == 0 ? -first : k / ((order + k) * (order + 2 * k)) - first;
      sumChange = evenChange + ratio * (sumChange + ratioSlope * sum);
      sum = even + ratio * sum;
      double size = Math.abs(sum) + Math.abs(even);
      if (size > 1e20 || size < 1e-20) {
        even /= size;
        evenChange /= size;
        odd /= size;
        oddChange /= size;
        sum /= size;
        sumChange /= size;
      }
    }
    double h = even / sum;
    double hByOrder = (evenChange - h * sumChange) / sum;
    double next = odd / sum / (2 * order + 2);
    double rate = -x * next;
    double rateByOrder =
        -x * (oddChange / sum / (2 * order + 2) - next * (sumChange / sum + 1 / (order + 1)));
    double joined = h + y * rate;
    double whole = y * y * h * h + joined * joined;
    double byLogX = 2 * x * (y * y * h * rate + joined * (rate + y * ((2 * order + 1) * next - h)));
    double byOrder = 2 * (y * y * h * hByOrder + joined * (hByOrder + y * rateByOrder));
    byLogRatio = (byLogX + 2 * y * (y * h * h + joined * rate)) / whole;
    byPower = -(byLogX + byOrder / power) / power / whole;
    return Math.log(whole);
  }

  @Override
  public double byLogRatio() {
    return byLogRatio;
  }

  @Override
  public double byEquationOfState() {
    return 1.5 * byPower;
  }
}
