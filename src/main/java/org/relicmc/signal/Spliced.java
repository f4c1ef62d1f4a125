package org.relicmc.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.transfer.EvolvedTransfer;

/**
 * A spectrum as figures draw it. Below the range of the evolved transfer, Ω is the rough one of its
 * P_t, which has the matter era. A caller's function with no P_t is not asked for Ω there, and
 * counts as zero.
 */
public record Spliced(Optional<Spectrum> low, Spectrum high) implements Spectrum {

  /** A signal that can be drawn down to the modes of the microwave background. */
  public static Signal of(Signal signal) {
    List<SignalPart> parts = new ArrayList<>();
    for (SignalPart part : signal.parts()) {
      Spectrum spectrum = part.spectrum();
      Optional<Spectrum> low =
          spectrum.primordial().map(power -> new TensorPower(power, signal.cosmology()));
      boolean differs =
          low.map(other -> !other.equals(spectrum)).orElse(spectrum.function().isPresent());
      parts.add(differs ? part.with(new Spliced(low, spectrum)) : part);
    }
    return new Signal(parts, signal.cosmology());
  }

  @Override
  public List<Parameter> parameters() {
    return high.parameters();
  }

  @Override
  public Optional<Feature> sharpest(Bounds bounds, Band band) {
    return high.sharpest(bounds, band);
  }

  @Override
  public Evaluator at(double[] hz) {
    int[] below =
        IntStream.range(0, hz.length).filter(i -> !EvolvedTransfer.covers(hz[i])).toArray();
    if (below.length == 0) {
      return high.at(hz);
    }
    int[] above =
        IntStream.range(0, hz.length).filter(i -> EvolvedTransfer.covers(hz[i])).toArray();
    Evaluator upper = atRows(high, hz, above);
    Optional<Evaluator> lower = low.map(spectrum -> atRows(spectrum, hz, below));
    return (values, out) -> {
      Arrays.fill(out, 0);
      upper.omega(values, out);
      lower.ifPresent(evaluator -> evaluator.omega(values, out));
    };
  }

  /** An evaluator that writes Ω at only some of the frequencies. */
  private static Evaluator atRows(Spectrum spectrum, double[] hz, int[] rows) {
    Evaluator inner = spectrum.at(Vectors.select(hz, rows));
    double[] work = new double[rows.length];
    return (values, out) -> {
      inner.omega(values, work);
      for (int k = 0; k < rows.length; k++) {
        out[rows[k]] = work[k];
      }
    };
  }
}
