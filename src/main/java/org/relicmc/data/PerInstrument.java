package org.relicmc.data;

import java.util.IdentityHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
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

  public T of(Model model) {
    return of(model.signal().none(), model.counterpart(instrument));
  }

  private synchronized T of(Signal none, Instrument version) {
    return known.computeIfAbsent(version, unused -> compute.apply(none, version));
  }

  /** A function of this result, which is also computed once for each version of the instrument. */
  public <U> PerInstrument<U> map(Function<T, U> function) {
    return new PerInstrument<>(instrument, (none, version) -> function.apply(of(none, version)));
  }
}
