package org.relicmc.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.transfer.EvolvedTransfer;

/**
 * A primordial spectrum as figures draw it. Below the range of the evolved transfer, its Ω is the
 * rough one of its P_t, which has the matter era.
 */
public record Spliced(Spectrum low, Spectrum high) implements Spectrum {

  /**
   * A signal whose primordial components can be drawn down to the modes of the microwave
   * background.
   */
  public static Signal of(Signal signal) {
    List<Signal.Part> parts = new ArrayList<>();
    for (Signal.Part part : signal.parts()) {
      Optional<TensorPower> low =
          part.spectrum().primordial().map(power -> new TensorPower(power, signal.cosmology()));
      boolean differs = low.isPresent() && !low.get().equals(part.spectrum());
      parts.add(differs ? part.with(new Spliced(low.get(), part.spectrum())) : part);
    }
    return new Signal(parts, signal.cosmology());
  }

  @Override
  public List<Parameter> parameters() {
    return high.parameters();
  }

  @Override
  public Evaluator at(double[] hz) {
    Evaluator above = high.at(hz);
    int[] rows =
        IntStream.range(0, hz.length).filter(i -> !EvolvedTransfer.covers(hz[i])).toArray();
    if (rows.length == 0) {
      return above;
    }
    Evaluator below = low.at(Vectors.select(hz, rows));
    double[] work = new double[rows.length];
    return (values, out) -> {
      above.omega(values, out);
      below.omega(values, work);
      for (int k = 0; k < rows.length; k++) {
        out[rows[k]] = work[k];
      }
    };
  }
}
