package org.relicmc.numerics;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A point as a key of a map or a set. */
public record PointKey(double[] point) {
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PointKey key && Arrays.equals(point, key.point);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(point);
  }
}
