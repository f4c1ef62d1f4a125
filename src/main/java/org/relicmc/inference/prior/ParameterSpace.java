package org.relicmc.inference.prior;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;

/**
 * The free parameters among all of a model's.
 *
 * @param fixed a value for every parameter; those of the free ones are ignored
 */
public record ParameterSpace(
    List<FreeParameter> free, double[] fixed, List<Constraint> constraints) {
  public int dimension() {
    return free.size();
  }

  public List<String> names() {
    return free.stream().map(FreeParameter::name).toList();
  }

  /** The values of all parameters at these coordinates of the free ones. */
  public double[] values(double[] coordinates) {
    return withFree(a -> free.get(a).value(coordinates[a]));
  }

  /** The values of all parameters, from those of the free ones. */
  public double[] withFree(IntToDoubleFunction own) {
    double[] values = fixed.clone();
    for (int a = 0; a < free.size(); a++) {
      values[free.get(a).index()] = own.applyAsDouble(a);
    }
    return values;
  }

  /** The standard deviation of each coordinate's prior. */
  public double[] priorSigmas() {
    return free.stream().mapToDouble(p -> p.priorSigma(p.logarithmic())).toArray();
  }

  public double[] coordinates(double[] values) {
    return Vectors.of(dimension(), a -> free.get(a).coordinate(values[free.get(a).index()]));
  }

  /** The range of each parameter's value: the central 99.8% of its prior, or its fixed value. */
  public Bounds ranges() {
    return new Bounds(
        withFree(a -> free.get(a).prior().quantile(0.001)),
        withFree(a -> free.get(a).prior().quantile(0.999)));
  }

  /** The bounds of the coordinates. */
  public Bounds bounds() {
    return new Bounds(
        free.stream().mapToDouble(p -> p.coordinate(p.prior().minimum())).toArray(),
        free.stream().mapToDouble(p -> p.coordinate(p.prior().maximum())).toArray());
  }

  /** The names of the priors and constraints that exclude these values. */
  public List<String> excluding(double[] values) {
    return Stream.concat(
            free.stream()
                .filter(
                    p ->
                        !(values[p.index()] >= p.prior().minimum()
                            && values[p.index()] <= p.prior().maximum()))
                .map(FreeParameter::name),
            constraints.stream()
                .filter(c -> !c.allows(c.function().get().applyAsDouble(values)))
                .map(Constraint::name))
        .toList();
  }

  /** Coordinates drawn from the priors, ignoring the constraints. */
  public double[] drawUnconstrained(UniformRandomProvider random) {
    double[] coordinates = new double[dimension()];
    for (int a = 0; a < coordinates.length; a++) {
      FreeParameter parameter = free.get(a);
      double share = ((random.nextLong() >>> 12) + 0.5) * 0x1p-52;
      coordinates[a] = parameter.coordinate(parameter.prior().quantile(share));
    }
    return coordinates;
  }
}
