package org.relicmc.data;

import java.util.IdentityHashMap;
import java.util.function.BiFunction;
import org.relicmc.model.Instrument;
import org.relicmc.model.Model;
import org.relicmc.signal.Signal;

/**
 * What a design computes from an instrument, such as its response at each segment. It is computed
 * when a model first asks, and once for each model that has another version of the instrument.
 */
public final class PerInstrument<T> {
  private final Instrument instrument;
  private final BiFunction<Signal, Instrument, T> compute;
  private final IdentityHashMap<Instrument, T> known = new IdentityHashMap<>();

  /** The function is given a signal with no components, which has the model's cosmology. */
  public PerInstrument(Instrument instrument, BiFunction<Signal, Instrument, T> compute) {
    this.instrument = instrument;
    this.compute = compute;
  }

  public synchronized T of(Model model) {
    return known.computeIfAbsent(
        model.counterpart(instrument), version -> compute.apply(model.signal().none(), version));
  }
}
