package org.relicmc.signal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;

/**
 * A component of a {@link Signal} under its model's name, with the suffix of its parameters' names.
 *
 * @param binding where its values come from
 * @param foreground whether it is noise to the search, and not what is sought
 * @param astrophysical whether it arose after recombination, and so is no radiation of the early
 *     universe
 * @param sky how its power is spread over directions; Ω is that of the whole sky
 * @param label what the user calls it in figures; empty if nothing
 */
public record SignalPart(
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
  public SignalPart(String model, String suffix, Spectrum spectrum, boolean foreground) {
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
  static SignalPart of(Spectrum spectrum) {
    return new SignalPart("", "", spectrum, false);
  }

  public String name() {
    return Parameter.suffixedName(model, suffix);
  }

  public List<Parameter> parameters() {
    return spectrum.parameters().stream().map(parameter -> parameter.suffixed(suffix)).toList();
  }

  /** A copy that reads its values through another binding. */
  public SignalPart bound(Binding other) {
    return new SignalPart(
        model, suffix, spectrum, other, foreground, astrophysical, sky, finder, label);
  }

  /** A copy whose power is spread over another sky. */
  public SignalPart on(Sky other) {
    return new SignalPart(
        model, suffix, spectrum, binding, foreground, astrophysical, other, finder, label);
  }

  /** A copy that is astrophysical, or not. */
  SignalPart asAstrophysical(boolean late) {
    return new SignalPart(model, suffix, spectrum, binding, foreground, late, sky, finder, label);
  }

  /** A copy with a label. */
  SignalPart labelled(String text) {
    return new SignalPart(
        model, suffix, spectrum, binding, foreground, astrophysical, sky, finder, text);
  }

  /** A copy with another spectrum of the same parameters. */
  public SignalPart with(Spectrum other) {
    return new SignalPart(
        model, suffix, other, binding, foreground, astrophysical, sky, new FeatureFinder(), label);
  }

  /** Its spectrum's {@link Spectrum#refinements}, for all the values within bounds. */
  public List<Spectrum.Refinement> refinements(Bounds bounds) {
    return spectrum.refinements(binding.arguments(bounds));
  }

  /** Whether a user wrote its spectrum, or defined one of its parameters. */
  boolean userDefined() {
    return spectrum.userDefined() || binding.defined();
  }

  /** Its sharpest feature in a band, for all the values within bounds, with no parameter named. */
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
        spectrum.sharpest(binding.arguments(bounds), band).orElseGet(() -> sharpest(bounds, band));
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
  Optional<String> misdefined(double[] values) {
    return binding.misdefined(parameters(), values);
  }

  /** Why it has no Ω at one of these frequencies, if so. */
  Optional<String> fault(double[] values, double[] hz) {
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
