package org.relicmc.signal;

import java.util.List;
import java.util.Optional;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.Vectors;

/** The spectrum of a signal at fixed values, times a factor. */
record FrozenShape(Signal signal, double[] values) implements ScaledShape, KnownSpectrum {
  @Override
  public List<Parameter> parameters() {
    return List.of(new Parameter("factor", "A", Parameter.Domain.AMPLITUDE));
  }

  @Override
  public Optional<Spectrum> primordial() {
    return Optional.of(new FrozenShape(signal.primordial(), values));
  }

  @Override
  public Shape shapeAt(double[] hz) {
    return ScaledShape.fixedShape(Vectors.map(signal.omega(values, hz), Math::log));
  }
}
