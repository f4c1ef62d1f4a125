package org.relicmc.signal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.Bounds;

/** A sum of components. Each takes its parameters from its own places in an array of all values. */
public record Signal(List<Part> parts, Cosmology cosmology) {
  /**
   * A component under its model's name, with the suffix of its parameters' names.
   *
   * @param first the place of its first parameter, which the others follow
   * @param foreground whether it is noise to the search, and not what is sought
   */
  public record Part(
      String model, String suffix, Spectrum spectrum, int first, boolean foreground) {
    public String name() {
      return Parameter.suffixedName(model, suffix);
    }

    public List<Parameter> parameters() {
      return spectrum.parameters().stream().map(parameter -> parameter.suffixed(suffix)).toList();
    }

    private int size() {
      return spectrum.parameters().size();
    }

    /** Whether the parameter at this place is its own. */
    public boolean owns(int place) {
      return place >= first && place < first + size();
    }

    /** Its derived quantities, as functions of all the values. */
    public List<Derived> derived(OptionalDouble bestHz) {
      return spectrum.derived(bestHz).stream()
          .map(
              own ->
                  new Derived(
                      Parameter.suffixedName(own.name(), suffix),
                      Parameter.suffixedLabel(own.label(), suffix),
                      own.logarithmic(),
                      own.bandHz(),
                      () -> ofAll(own.function().get())))
          .toList();
    }

    private ToDoubleFunction<double[]> ofAll(ToDoubleFunction<double[]> ofOwn) {
      double[] own = new double[size()];
      return values -> {
        System.arraycopy(values, first, own, 0, own.length);
        return ofOwn.applyAsDouble(own);
      };
    }
  }

  public List<Parameter> parameters() {
    return parts.stream().flatMap(part -> part.parameters().stream()).toList();
  }

  /** One component alone. Its parameters keep their places. */
  public Signal only(Part part) {
    return new Signal(List.of(part), cosmology);
  }

  /** The components that are no foreground. */
  public Signal background() {
    return new Signal(parts.stream().filter(part -> !part.foreground()).toList(), cosmology);
  }

  public Signal foregrounds() {
    return new Signal(parts.stream().filter(Part::foreground).toList(), cosmology);
  }

  /** Whether it has both a background and a foreground. */
  public boolean mixed() {
    return !background().parts.isEmpty() && !foregrounds().parts.isEmpty();
  }

  /** What a detection is of: the background, or all there is when that is only foreground. */
  public Signal sought() {
    return mixed() ? background() : this;
  }

  /** The component that has the parameter at this place, alone. */
  public Optional<Signal> owner(int place) {
    return parts.stream().filter(part -> part.owns(place)).findFirst().map(this::only);
  }

  /** Whether the parameter at this place belongs to one of its components. */
  public boolean owns(int place) {
    return parts.stream().anyMatch(part -> part.owns(place));
  }

  /**
   * The signal with some components frozen at these values, times one new parameter whose place
   * follows all the values.
   */
  public Signal scaling(Signal frozen, double[] values) {
    Part scaled = new Part("scaled", "", new FrozenShape(frozen, values), values.length, false);
    return new Signal(
        Stream.concat(parts.stream().filter(part -> !frozen.owns(part.first())), Stream.of(scaled))
            .toList(),
        cosmology);
  }

  /** No signal at all. */
  public Signal none() {
    return new Signal(List.of(), cosmology);
  }

  /** The sharpest feature of each part, for values within these bounds. */
  public List<Spectrum.Feature> features(Bounds bounds) {
    return parts.stream()
        .map(
            part ->
                part.spectrum().sharpest(bounds.slice(part.first(), part.first() + part.size())))
        .toList();
  }

  /** Ω at these frequencies, for code outside the hot loops. */
  public double[] omega(double[] values, double[] hz) {
    double[] omega = new double[hz.length];
    at(hz).omega(values, omega);
    return omega;
  }

  public Evaluator at(double[] hz) {
    return new Evaluator(parts, hz);
  }

  /** The signal at fixed frequencies, for one thread. It allocates nothing. */
  public static final class Evaluator {
    private final Spectrum.Evaluator[] spectra;
    private final int[] first;
    private final double[][] own;
    private final double[][] omegas;

    private Evaluator(List<Part> parts, double[] hz) {
      this.spectra =
          parts.stream().map(part -> part.spectrum().at(hz)).toArray(Spectrum.Evaluator[]::new);
      this.first = parts.stream().mapToInt(Part::first).toArray();
      this.own = parts.stream().map(part -> new double[part.size()]).toArray(double[][]::new);
      this.omegas = new double[parts.size()][hz.length];
    }

    public void omega(double[] values, double[] out) {
      Arrays.fill(out, 0);
      for (int p = 0; p < spectra.length; p++) {
        double[] part = omegas[p];
        System.arraycopy(values, first[p], own[p], 0, own[p].length);
        spectra[p].omega(own[p], part);
        for (int i = 0; i < out.length; i++) {
          out[i] += part[i];
        }
      }
    }

    /** ∂Ω/∂parameter at the values last given to {@link #omega}. */
    public void derivative(int parameter, double[] out) {
      Arrays.fill(out, 0);
      for (int p = 0; p < spectra.length; p++) {
        if (parameter >= first[p] && parameter < first[p] + own[p].length) {
          spectra[p].derivative(own[p], parameter - first[p], omegas[p], out);
        }
      }
    }
  }
}
