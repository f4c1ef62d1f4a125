package org.relicmc.signal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/** A sum of components. Each takes its parameters from its own places in an array of all values. */
public record Signal(List<Part> parts, Cosmology cosmology) {
  /**
   * A component under its model's name, with the suffix of its parameters' names.
   *
   * @param binding where its values come from
   * @param foreground whether it is noise to the search, and not what is sought
   */
  public record Part(
      String model,
      String suffix,
      Spectrum spectrum,
      Binding binding,
      boolean foreground,
      FeatureFinder finder) {
    /** A component whose parameters are the first of all the values, in their order. */
    public Part(String model, String suffix, Spectrum spectrum, boolean foreground) {
      this(
          model,
          suffix,
          spectrum,
          Binding.from(0, spectrum.parameters().size()),
          foreground,
          new FeatureFinder(spectrum));
    }

    public String name() {
      return Parameter.suffixedName(model, suffix);
    }

    public List<Parameter> parameters() {
      return spectrum.parameters().stream().map(parameter -> parameter.suffixed(suffix)).toList();
    }

    /** The same component with its values from elsewhere. */
    public Part bound(Binding other) {
      return new Part(model, suffix, spectrum, other, foreground, finder);
    }

    /** Whether nothing is known beforehand of what each parameter that it depends on does. */
    public boolean opaque() {
      return spectrum.opaque() || !binding.plain();
    }

    /** Why a value that 'define' gives it is not allowed, if so. */
    private Optional<String> misdefined(double[] values) {
      double[] own = binding.own(values);
      List<Parameter> parameters = parameters();
      return IntStream.range(0, binding.plain() ? 0 : own.length)
          .filter(k -> !parameters.get(k).allows(own[k]))
          .mapToObj(
              k ->
                  "'define' gives %s = %s, which must be %s"
                      .formatted(
                          parameters.get(k).name(),
                          Numbers.brief(own[k]),
                          parameters.get(k).rule()))
          .findFirst();
    }

    /** Why it has no Ω at one of these frequencies, if so. */
    private Optional<String> fault(double[] values, double[] hz) {
      return misdefined(values)
          .or(
              () ->
                  spectrum
                      .fault(binding.own(values), hz)
                      .map(cause -> "the " + name() + " signal's " + cause));
    }

    /** Whether it depends on the parameter at this place. */
    public boolean owns(int place) {
      return Arrays.stream(binding.inputs()).anyMatch(input -> input == place);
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

    /** Its breaches, as tests of all the values, for one thread. */
    public List<Spectrum.Breach> breaches(List<Band> bands) {
      return spectrum.breaches(bands).stream()
          .map(
              own -> {
                ToDoubleFunction<double[]> test = ofAll(values -> own.holds().test(values) ? 1 : 0);
                return new Spectrum.Breach(own.what(), values -> test.applyAsDouble(values) > 0);
              })
          .toList();
    }

    private ToDoubleFunction<double[]> ofAll(ToDoubleFunction<double[]> ofOwn) {
      Binding.Reader reader = binding.reader();
      return values -> ofOwn.applyAsDouble(reader.read(values));
    }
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

  /** The components that depend on the parameter at this place, if any do. */
  public Optional<Signal> owner(int place) {
    return Optional.of(
            new Signal(parts.stream().filter(part -> part.owns(place)).toList(), cosmology))
        .filter(owners -> !owners.parts.isEmpty());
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
    Part scaled =
        new Part("scaled", "", new FrozenShape(frozen, values), false)
            .bound(Binding.from(values.length, 1));
    return new Signal(
        Stream.concat(
                parts.stream().filter(part -> !frozen.parts.contains(part)), Stream.of(scaled))
            .toList(),
        cosmology);
  }

  /** No signal at all. */
  public Signal none() {
    return new Signal(List.of(), cosmology);
  }

  /** The sharpest feature of each part in a band, for values within these bounds. */
  public List<Spectrum.Feature> features(Bounds bounds, Band band) {
    return parts.stream()
        .map(
            part -> {
              Bounds own = part.binding().own(bounds);
              return part.spectrum()
                  .sharpest(own, band)
                  .orElseGet(() -> part.finder.sharpest(own, band));
            })
        .toList();
  }

  /** Whether a component is a user's own, or has a defined parameter. */
  public boolean opaque() {
    return parts.stream().anyMatch(Part::opaque);
  }

  /** Why a component has no Ω at one of these frequencies, with the values that it depends on. */
  public Optional<String> fault(double[] values, List<String> names, double[] hz) {
    return firstFault(values, names, part -> part.fault(values, hz));
  }

  /** The same, only where the cause is a defined value that its parameter cannot take. */
  public Optional<String> misdefined(double[] values, List<String> names) {
    return firstFault(values, names, part -> part.misdefined(values));
  }

  /** Components with a value that is not yet known are passed over. */
  private Optional<String> firstFault(
      double[] values, List<String> names, Function<Part, Optional<String>> fault) {
    return parts.stream()
        .filter(Part::opaque)
        .filter(part -> !Double.isNaN(Vectors.sum(Vectors.select(values, part.binding().inputs()))))
        .flatMap(
            part ->
                fault
                    .apply(part)
                    .map(cause -> cause + where(part.binding().inputs(), values, names))
                    .stream())
        .findFirst();
  }

  /** The end of a sentence that gives the values at some places. */
  private static String where(int[] places, double[] values, List<String> names) {
    return places.length == 0
        ? ""
        : Arrays.stream(places)
            .mapToObj(i -> names.get(i) + " = " + Numbers.significant(values[i], 6))
            .collect(Collectors.joining(", ", ", for ", ""));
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

  /** The signal at fixed frequencies, for one thread. Ω allocates nothing. */
  public static final class Evaluator {
    private final PartEvaluator[] parts;
    private double[] work = new double[0];

    private Evaluator(List<Part> parts, double[] hz) {
      this.parts =
          parts.stream().map(part -> new PartEvaluator(part, hz)).toArray(PartEvaluator[]::new);
    }

    /** Whether {@link #expect} does anything: some component computes many points in one call. */
    public boolean batched() {
      return Arrays.stream(parts).anyMatch(PartEvaluator::batched);
    }

    /**
     * Announces the arrays of all values at which {@link #omega} will next be called, so that a
     * {@link Spectrum.BatchEvaluator} is called once for them all. The caller may then skip points,
     * add others and reuse the arrays. For any other component this does nothing.
     */
    public void expect(List<double[]> points) {
      for (PartEvaluator part : parts) {
        part.expect(points);
      }
    }

    /** Writes the sum of the components' Ω; NaN where one of them has none. */
    public void omega(double[] values, double[] out) {
      if (parts.length == 0) {
        Arrays.fill(out, 0);
        return;
      }
      System.arraycopy(parts[0].omega(values), 0, out, 0, out.length);
      for (int p = 1; p < parts.length; p++) {
        ArrayMath.addScaled(1, parts[p].omega(values), out);
      }
    }

    /** Writes ∂Ω by the value at this index, at the values last given to {@link #omega}. */
    public void derivative(int index, double[] out) {
      Arrays.fill(out, 0);
      work = work.length == out.length ? work : new double[out.length];
      for (PartEvaluator part : parts) {
        part.addDerivative(index, work, out);
      }
    }
  }
}
