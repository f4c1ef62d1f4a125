package org.relicmc.inference.sampler;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.relicmc.support.Binary;

/**
 * Calls of the likelihood.
 *
 * @param failures those that gave NaN or +∞
 * @param firstFailure the values of all parameters at the first of them, or nothing
 */
public record CallCounts(long calls, long failures, double[] firstFailure) {
  public static final CallCounts NONE = of(0);

  /** So many calls, of which none failed. */
  public static CallCounts of(long calls) {
    return new CallCounts(calls, 0, new double[0]);
  }

  public void write(DataOutput out) throws IOException {
    out.writeLong(calls);
    out.writeLong(failures);
    Binary.write(out, firstFailure);
  }

  public static CallCounts read(DataInput in) throws IOException {
    return new CallCounts(in.readLong(), in.readLong(), Binary.readDoubles(in));
  }

  public CallCounts plus(CallCounts other) {
    return new CallCounts(
        calls + other.calls,
        failures + other.failures,
        failures > 0 ? firstFailure : other.firstFailure);
  }
}
