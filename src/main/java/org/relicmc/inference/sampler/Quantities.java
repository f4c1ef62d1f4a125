package org.relicmc.inference.sampler;

import java.util.List;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Workers;

/** Turns stored coordinates into the quantities whose convergence matters. */
public interface Quantities {
  /** The name of each quantity. */
  List<String> names();

  /** One column for each quantity, from one for each coordinate. */
  List<double[]> of(List<double[]> coordinates, Workers workers);

  /** The values of the free parameters and nothing else. */
  static Quantities valuesOf(ParameterSpace space) {
    return new Quantities() {
      @Override
      public List<String> names() {
        return space.names();
      }

      @Override
      public List<double[]> of(List<double[]> coordinates, Workers workers) {
        return workers.map(
            space.dimension(),
            a ->
                space.free().get(a).logarithmic()
                    ? Vectors.map(coordinates.get(a), Math::exp)
                    : coordinates.get(a));
      }
    };
  }
}
