package org.relicmc.signal;

import java.util.Optional;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;

/**
 * A spectrum that vouches for itself, as the built-in models do: Ω is finite and not negative for
 * all allowed values, and it has no narrow feature unless it overrides {@link #sharpest}.
 */
public interface KnownSpectrum extends Spectrum {
  @Override
  default Optional<Feature> sharpest(Bounds bounds, Band band) {
    return Optional.of(Feature.NONE);
  }

  @Override
  default boolean userDefined() {
    return false;
  }

  @Override
  default Optional<String> fault(double[] values, double[] hz) {
    return Optional.empty();
  }
}
