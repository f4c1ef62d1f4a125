package org.relicmc.signal;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.relicmc.support.ArrayMath;

/**
 * A sum of components. Their parameters, in order, are the first entries of every array of values
 * that is given to it; any further entries are ignored.
 */
public record Signal(List<Part> parts, Cosmology cosmology) {
  /** A component under its model's name, with the suffix of its parameters' names. */
  public record Part(String model, String suffix, Component component) {
    public String name() {
      return Parameter.suffixedName(model, suffix);
    }

    public List<Parameter> parameters() {
      return component.parameters().stream().map(parameter -> parameter.suffixed(suffix)).toList();
    }
  }

  public List<Parameter> parameters() {
    return parts.stream().flatMap(part -> part.parameters().stream()).toList();
  }

  /** The place of a part's amplitude, which its other parameters follow. */
  public int amplitudeIndex(int part) {
    return parts.subList(0, part).stream().mapToInt(p -> p.component().parameters().size()).sum();
  }

  /** The same values with every amplitude zero. */
  public double[] silenced(double[] values) {
    return only(-1, values);
  }

  /** The same values with every amplitude but one part's zero. */
  public double[] only(int part, double[] values) {
    double[] result = values.clone();
    for (int p = 0; p < parts.size(); p++) {
      if (p != part) {
        result[amplitudeIndex(p)] = 0;
      }
    }
    return result;
  }

  /** The derived quantities of one part, as functions of all the values. */
  public List<Derived> derived(int part, double bandHz) {
    String suffix = parts.get(part).suffix();
    int first = amplitudeIndex(part);
    int count = amplitudeIndex(part + 1) - first;
    return parts.get(part).component().derived(bandHz).stream()
        .map(
            own ->
                new Derived(
                    Parameter.suffixedName(own.name(), suffix),
                    Parameter.suffixedLabel(own.label(), suffix),
                    own.logarithmic(),
                    own.inBand(),
                    () -> {
                      ToDoubleFunction<double[]> function = own.function().get();
                      double[] slice = new double[count];
                      return values -> {
                        System.arraycopy(values, first, slice, 0, count);
                        return function.applyAsDouble(slice);
                      };
                    }))
        .toList();
  }

  /** The sharpest feature of each part, for values between these bounds. */
  public List<Component.Feature> features(double[] lowest, double[] highest) {
    return IntStream.range(0, parts.size())
        .mapToObj(p -> parts.get(p).component().sharpest(slice(p, lowest), slice(p, highest)))
        .toList();
  }

  private double[] slice(int part, double[] values) {
    return Arrays.copyOfRange(values, amplitudeIndex(part), amplitudeIndex(part + 1));
  }

  /** Ω at these frequencies, for code outside the hot loops. */
  public double[] omega(double[] values, double[] hz) {
    double[] omega = new double[hz.length];
    at(hz).omega(values, omega);
    return omega;
  }

  public Evaluator at(double[] hz) {
    return new Evaluator(this, hz);
  }

  /** Turns ln of a shape into Ω, in place. Ω is held between 1e-130 and 1e50. */
  static void exponentiate(double amplitude, double[] logShape) {
    if (amplitude == 0) {
      Arrays.fill(logShape, 0);
    } else {
      ArrayMath.exp(logShape, Math.log(amplitude), 115);
    }
  }

  /** The signal at fixed frequencies, for one thread. It allocates nothing. */
  public static final class Evaluator {
    private final Component.Shape[] shapes;
    private final int[] first;
    private final double[][] own;
    private final double[][] omegas;

    private Evaluator(Signal signal, double[] hz) {
      int count = signal.parts().size();
      this.shapes =
          signal.parts().stream()
              .map(part -> part.component().at(hz))
              .toArray(Component.Shape[]::new);
      this.first = IntStream.rangeClosed(0, count).map(signal::amplitudeIndex).toArray();
      this.own =
          signal.parts().stream()
              .map(part -> new double[part.component().parameters().size()])
              .toArray(double[][]::new);
      this.omegas = new double[count][hz.length];
    }

    public void omega(double[] values, double[] out) {
      for (int p = 0; p < shapes.length; p++) {
        double[] part = omegas[p];
        System.arraycopy(values, first[p], own[p], 0, own[p].length);
        shapes[p].log(own[p], part);
        exponentiate(own[p][0], part);
        if (p == 0) {
          System.arraycopy(part, 0, out, 0, out.length);
        } else {
          for (int i = 0; i < out.length; i++) {
            out[i] += part[i];
          }
        }
      }
    }

    /** ∂Ω/∂parameter at the values last given to {@link #omega}; by an amplitude, only above 0. */
    public void derivative(int parameter, double[] out) {
      Arrays.fill(out, 0);
      for (int p = 0; p < shapes.length; p++) {
        if (parameter >= first[p] && parameter < first[p + 1]) {
          double[] part = omegas[p];
          double ofAmplitude = parameter == first[p] ? 1 / own[p][0] : 0;
          shapes[p].logDerivative(own[p], parameter - first[p], out);
          for (int i = 0; i < out.length; i++) {
            out[i] = part[i] * (out[i] + ofAmplitude);
          }
        }
      }
    }
  }
}
