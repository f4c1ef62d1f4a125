package org.relicmc.data;

import java.util.Optional;
import org.relicmc.signal.Signal;

/** A measurement of Ω under modelled noise, which can therefore be simulated and has an SNR. */
public interface NoiseLimited extends Measurement, Simulator, SnrModel {
  @Override
  default Optional<Simulator> simulator() {
    return Optional.of(this);
  }

  @Override
  default Optional<SnrModel> snr() {
    return Optional.of(this);
  }

  @Override
  default boolean allows(Signal kept) {
    return true;
  }
}
