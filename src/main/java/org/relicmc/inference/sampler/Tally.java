package org.relicmc.inference.sampler;

/**
 * Calls of the likelihood.
 *
 * @param failures those that gave NaN or +∞
 * @param firstFailure the values of all parameters at the first of them, or nothing
 */
public record Tally(long calls, long failures, double[] firstFailure) {
  public static final Tally NONE = new Tally(0, 0, new double[0]);

  public Tally plus(Tally other) {
    return new Tally(
        calls + other.calls,
        failures + other.failures,
        failures > 0 ? firstFailure : other.firstFailure);
  }
}
