package org.relicmc.signal.emulation;

import java.util.function.DoubleBinaryOperator;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Prior;

/**
 * One free parameter as an emulator sees it: as a fraction of the way across its prior, in its
 * value or in its logarithm.
 *
 * @param rate by how much the spectrum moves in ln f, for a unit of the value or of its logarithm
 */
record Axis(FreeParameter parameter, boolean logarithmic, double rate, double low, double high) {
  /** The mass of a prior beyond each end of the axis, where the prior has no end. */
  private static final double TAIL = 1e-5;

  /** So far outside the axis, even a value of 0 in a logarithm, nothing more changes. */
  private static final double FURTHEST = 1e3;

  static Axis of(FreeParameter parameter, boolean logarithmic, double rate) {
    Prior prior = parameter.prior();
    DoubleBinaryOperator end =
        (bound, fraction) -> {
          double coordinate = logarithmic ? Math.log(bound) : bound;
          return Double.isFinite(coordinate)
              ? coordinate
              : logarithmic ? Math.log(prior.quantile(fraction)) : prior.quantile(fraction);
        };
    // Towards 0 a logarithm runs on for long, where a uniform prior has no mass.
    double lowTail = logarithmic ? 100 * TAIL : TAIL;
    return new Axis(
        parameter,
        logarithmic,
        rate,
        end.applyAsDouble(prior.minimum(), lowTail),
        end.applyAsDouble(prior.maximum(), 1 - TAIL));
  }

  double fraction(double value) {
    return Math.max(-FURTHEST, ((logarithmic ? Math.log(value) : value) - low) / (high - low));
  }

  double value(double fraction) {
    double coordinate = low + fraction * (high - low);
    return logarithmic ? Math.exp(coordinate) : coordinate;
  }

  /** By how much the spectrum moves in ln f from one end of the axis to the other. */
  double travel() {
    return rate * (high - low);
  }
}
