package org.relicmc.inference.sampler;

/**
 * Calls of the likelihood.
 *
 * @param failures those that gave NaN or +∞
 * @param firstFailure the values of all parameters at the first of them, or nothing
 */
public record CallCounts(long calls, long failures, double[] firstFailure) {
  public static final CallCounts NONE = new CallCounts(0, 0, new double[0]);

  public CallCounts plus(CallCounts other) {
    return new CallCounts(
        calls + other.calls,
        failures + other.failures,
        failures > 0 ? firstFailure : other.firstFailure);
  }
}
