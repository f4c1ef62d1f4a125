package org.relicmc.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.BinGrid;
import org.relicmc.numerics.Bounds;
import org.relicmc.support.Numbers;

/** A sum of components. Each reads its parameters from an array of all the run's values. */
public record Signal(List<Part> parts, Cosmology cosmology) {
  /**
   * A component under its model's name, with the suffix of its parameters' names.
   *
   * @param binding where its values come from
   * @param foreground whether it is noise to the search, and not what is sought
   * @param astrophysical whether it arose after recombination, and so is no radiation of the early
   *     universe
   * @param sky how its power is spread over directions; Ω is that of the whole sky
   * @param label what the user calls it in figures; empty if nothing
   */
  public record Part(
      String model,
      String suffix,
      Spectrum spectrum,
      Binding binding,
      boolean foreground,
      boolean astrophysical,
      Sky sky,
      FeatureFinder finder,
      String label) {
    /** A component whose parameters are the first of all the values, in their order. */
    public Part(String model, String suffix, Spectrum spectrum, boolean foreground) {
      this(
          model,
          suffix,
          spectrum,
          Binding.from(0, spectrum.parameters().size()),
          foreground,
          false,
          Sky.ISOTROPIC,
          new FeatureFinder(),
          "");
    }

    /** A spectrum as an unnamed component, whose parameters are the first of all the values. */
    static Part of(Spectrum spectrum) {
      return new Part("", "", spectrum, false);
    }

    public String name() {
      return Parameter.suffixedName(model, suffix);
    }

    public List<Parameter> parameters() {
      return spectrum.parameters().stream().map(parameter -> parameter.suffixed(suffix)).toList();
    }

    /** A copy that reads its values through another binding. */
    public Part bound(Binding other) {
      return new Part(
          model, suffix, spectrum, other, foreground, astrophysical, sky, finder, label);
    }

    /** A copy whose power is spread over another sky. */
    public Part on(Sky other) {
      return new Part(
          model, suffix, spectrum, binding, foreground, astrophysical, other, finder, label);
    }

    /** A copy that is astrophysical, or not. */
    Part asAstrophysical(boolean late) {
      return new Part(model, suffix, spectrum, binding, foreground, late, sky, finder, label);
    }

    /** A copy with a label. */
    Part labelled(String text) {
      return new Part(
          model, suffix, spectrum, binding, foreground, astrophysical, sky, finder, text);
    }

    /** A copy with another spectrum of the same parameters. */
    public Part with(Spectrum other) {
      return new Part(
          model,
          suffix,
          other,
          binding,
          foreground,
          astrophysical,
          sky,
          new FeatureFinder(),
          label);
    }

    /** Its spectrum's {@link Spectrum#refinements}, for all the values within bounds. */
    public List<Spectrum.Refinement> refinements(Bounds bounds) {
      return spectrum.refinements(binding.arguments(bounds));
    }

    /** Whether a user wrote its spectrum, or defined one of its parameters. */
    private boolean userDefined() {
      return spectrum.userDefined() || binding.defined();
    }

    /**
     * Its sharpest feature in a band, for all the values within bounds, with no parameter named.
     */
    Spectrum.Feature sharpest(Bounds bounds, Band band) {
      Bounds range = binding.arguments(bounds);
      return spectrum
          .sharpest(range, band)
          .map(declared -> new Spectrum.Feature(declared.logWidth(), declared.moves()))
          .orElseGet(() -> finder.sharpest(spectrum, range, band));
    }

    /**
     * Its features that a parameter moves in a band, for all the values within bounds: as declared,
     * or else as measured. Each has a position, and its roles index all the values.
     */
    public List<Spectrum.Feature> movingFeatures(Bounds bounds, Band band) {
      Spectrum.Feature feature =
          spectrum
              .sharpest(binding.arguments(bounds), band)
              .orElseGet(() -> sharpest(bounds, band));
      if (!feature.moves() || !(feature.logWidth() > 0)) {
        return List.of();
      } else if (feature.position().isEmpty() || binding.defined()) {
        return FeatureFinder.moving(this, bounds, band, feature.logWidth());
      }
      UnaryOperator<Spectrum.Role> inAll =
          role ->
              new Spectrum.Role(
                  binding.inputs()[role.index()], role.from(), role.to(), role.logRatio());
      return List.of(
          new Spectrum.Feature(
              feature.logWidth(),
              true,
              feature.position().map(inAll),
              feature.width().map(inAll),
              feature.amplitude().map(inAll)));
    }

    /** Why a value that 'define' gives it is not allowed, if so. */
    private Optional<String> misdefined(double[] values) {
      return binding.misdefined(parameters(), values);
    }

    /** Why it has no Ω at one of these frequencies, if so. */
    private Optional<String> fault(double[] values, double[] hz) {
      return misdefined(values)
          .or(
              () ->
                  spectrum
                      .fault(binding.arguments(values), hz)
                      .map(cause -> "the " + name() + " signal's " + cause));
    }

    /** Whether it depends on the parameter at this index. */
    public boolean dependsOn(int index) {
      return Arrays.stream(binding.inputs()).anyMatch(input -> input == index);
    }

    /** Its derived quantities, as functions of all the values. */
    public List<Derived> derived(OptionalDouble bestHz) {
      return spectrum.derived(bestHz).stream()
          .map(
              derived ->
                  new Derived(
                      Parameter.suffixedName(derived.name(), suffix),
                      Parameter.suffixedLabel(derived.label(), suffix),
                      derived.logarithmic(),
                      derived.bandHz(),
                      () -> ofAll(derived.function().get())))
          .toList();
    }

    /**
     * The ways in which it can leave its model's validity, as tests of all the values, for one
     * thread.
     */
    public List<Spectrum.Violation> violations(List<Band> bands) {
      return spectrum.violations(bands).stream()
          .map(
              violation -> {
                Binding.Reader reader = binding.reader();
                return new Spectrum.Violation(
                    violation.what(), values -> violation.holds().test(reader.read(values)));
              })
          .toList();
    }

    private ToDoubleFunction<double[]> ofAll(ToDoubleFunction<double[]> ofArguments) {
      Binding.Reader reader = binding.reader();
      return values -> ofArguments.applyAsDouble(reader.read(values));
    }
  }

  /** One component alone. Its parameters keep their indices. */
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

  /**
   * The primordial tensor power of the components that have one. Wherever a signal gives Ω, the
   * result gives P_t; see {@link Spectrum#primordial}.
   */
  public Signal primordial() {
    return new Signal(
        parts.stream()
            .flatMap(part -> part.spectrum.primordial().map(part::with).stream())
            .toList(),
        cosmology);
  }

  /** Whether it has both a background and a foreground. */
  public boolean mixed() {
    return !background().parts.isEmpty() && !foregrounds().parts.isEmpty();
  }

  /** What a detection is of: the background, or all there is when that is only foreground. */
  public Signal sought() {
    return mixed() ? background() : this;
  }

  /** The components that depend on the parameter at this index, if any do. */
  public Optional<Signal> dependingOn(int index) {
    return Optional.of(
            new Signal(parts.stream().filter(part -> part.dependsOn(index)).toList(), cosmology))
        .filter(owners -> !owners.parts.isEmpty());
  }

  /** Whether the parameter at this index belongs to one of its components. */
  public boolean dependsOn(int index) {
    return parts.stream().anyMatch(part -> part.dependsOn(index));
  }

  /**
   * The signal with some components frozen at these values, times one new parameter whose index
   * follows all the values.
   */
  public Signal scaling(Signal frozen, double[] values) {
    List<Part> all =
        new ArrayList<>(parts.stream().filter(part -> !frozen.parts.contains(part)).toList());
    frozen
        .bySky()
        .forEach(
            (sky, components) ->
                all.add(
                    new Part("scaled", "", new FrozenShape(components, values), false)
                        .on(sky)
                        .bound(Binding.from(values.length, 1))));
    return new Signal(all, cosmology);
  }

  /** The components of each sky that some have. */
  public Map<Sky, Signal> bySky() {
    Function<List<Part>, Signal> together = some -> new Signal(some, cosmology);
    return parts.stream()
        .collect(
            Collectors.groupingBy(
                Part::sky,
                TreeMap::new,
                Collectors.collectingAndThen(Collectors.toList(), together)));
  }

  /** The signal with Ω at each frequency replaced by its mean over a bin there. */
  public Signal averaged(Function<double[], BinGrid> bins) {
    return new Signal(
        parts.stream().map(part -> part.with(new Averaged(part.spectrum, bins))).toList(),
        cosmology);
  }

  /** No signal at all. */
  public Signal none() {
    return new Signal(List.of(), cosmology);
  }

  /** The sharpest feature of each part in a band, for values within these bounds. */
  public List<Spectrum.Feature> features(Bounds bounds, Band band) {
    return parts.stream().map(part -> part.sharpest(bounds, band)).toList();
  }

  /** Whether a component was written by a user, or has a defined parameter. */
  public boolean userDefined() {
    return parts.stream().anyMatch(Part::userDefined);
  }

  /** Why a component has no Ω at one of these frequencies, with the values that it depends on. */
  public Optional<String> fault(double[] values, List<String> names, double[] hz) {
    return firstFault(values, names, part -> part.fault(values, hz));
  }

  /** Which defined value its parameter cannot take, with the values that it depends on. */
  public Optional<String> misdefined(double[] values, List<String> names) {
    return firstFault(values, names, part -> part.misdefined(values));
  }

  /** The first fault of a user's component. */
  private Optional<String> firstFault(
      double[] values, List<String> names, Function<Part, Optional<String>> fault) {
    return parts.stream()
        .filter(Part::userDefined)
        .flatMap(
            part ->
                fault
                    .apply(part)
                    .map(cause -> cause + where(part.binding().inputs(), values, names))
                    .stream())
        .findFirst();
  }

  /** The end of a sentence that gives the values at some indices. */
  public static String where(int[] indices, double[] values, List<String> names) {
    return indices.length == 0
        ? ""
        : Arrays.stream(indices)
            .mapToObj(i -> names.get(i) + " = " + Numbers.significant(values[i], 6))
            .collect(Collectors.joining(", ", ", for ", ""));
  }

  /** Ω at these frequencies, for code outside the hot loops. */
  public double[] omega(double[] values, double[] hz) {
    double[] omega = new double[hz.length];
    at(hz).omega(values, omega);
    return omega;
  }

  /** The signal at these frequencies, for repeated calls. */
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
