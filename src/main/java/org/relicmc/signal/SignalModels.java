package org.relicmc.signal;

import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import org.relicmc.input.GivenValues;
import org.relicmc.input.Options;
import org.relicmc.signal.user.FormulaSpectrum;

/** The register of signal models. */
public final class SignalModels {
  /** The keys that some models take, so that one given to another is said to have no effect. */
  public static final Set<String> KEYS =
      Set.of(
          "transfer reheating pivot scalar_amplitude tilt cutoff_frequency lowest_frequency band_frequency reference_frequency cleaning_time file quantity columns log10 omega h2_omega characteristic_strain tensor_power let parameters interpolation knots"
              .split(" "));

  /** The built-in models by name, each with the function that reads its keys. */
  public static final Map<String, BiFunction<Options, Spectrum.Context, Spectrum>> MODELS =
      Collections.unmodifiableMap(
          new TreeMap<>(
              Map.ofEntries(
                  Map.entry("relic", RelicKeys::read),
                  Map.entry("power-law", PowerLaw::from),
                  Map.entry("galactic", Galactic::from),
                  Map.entry("strain-power-law", StrainPowerLaw::from),
                  Map.entry("broken-power-law", (options, context) -> new BrokenPowerLaw()),
                  Map.entry("log-normal", (options, context) -> new LogNormalBump()),
                  Map.entry("spline", SplineSpectrum::from),
                  Map.entry("formula", FormulaSpectrum::from),
                  Map.entry("tabulated", Tabulated::from))));

  private static final int LONGEST_LABEL = 200;

  private SignalModels() {}

  /** Reads one component of a built-in model. It is yet to be bound to the run's values. */
  public static SignalPart read(Options options, Cosmology cosmology, GivenValues given) {
    return read(options, cosmology, given, MODELS);
  }

  /**
   * Reads one component of any of these models, such as {@link #MODELS} and a caller's additions.
   * It is yet to be bound to the run's values.
   */
  public static SignalPart read(
      Options options,
      Cosmology cosmology,
      GivenValues given,
      Map<String, BiFunction<Options, Spectrum.Context, Spectrum>> models) {
    String model = options.choice("model", new TreeSet<>(models.keySet()), null);
    String suffix = options.identifier("suffix");
    Spectrum.Context context = new Spectrum.Context(cosmology, given, suffix);
    Spectrum spectrum = Objects.requireNonNull(models.get(model)).apply(options, context);
    boolean foreground = options.flag("foreground", spectrum.foreground());
    if (foreground == spectrum.foreground()) {
      options.implied("foreground");
    }
    boolean astrophysical = options.has("astrophysical") && options.flag("astrophysical", false);
    // A label changes no number, so a stored run with another is the same run.
    String label = options.has("label") ? options.text("label") : "";
    options.require(
        label.length() <= LONGEST_LABEL, "label", "use up to " + LONGEST_LABEL + " characters");
    options.implied("label");
    return new SignalPart(model, suffix, spectrum, foreground)
        .asAstrophysical(astrophysical)
        .on(Sky.read(options))
        .labelled(label);
  }
}
