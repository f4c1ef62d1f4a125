package org.relicmc.signal;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.relicmc.support.Options;

/** The register of signal models. */
public final class SignalModels {
  private static final Map<String, BiFunction<Options, Component.Context, Component>> MODELS =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("relic", Relic::from),
              Map.entry("power-law", PowerLaw::from),
              Map.entry("galactic", Galactic::from),
              Map.entry("broken-power-law", (options, context) -> new BrokenPowerLaw()),
              Map.entry("log-normal", (options, context) -> new LogNormalBump()),
              Map.entry("tabulated", Tabulated::from)));

  private SignalModels() {}

  /** Reads one component: its model, its suffix and the model's own keys. */
  public static Signal.Part read(Options options, Cosmology cosmology, Set<String> named) {
    String model = options.choice("model", MODELS.keySet(), null);
    String suffix = options.identifier("suffix");
    Component.Context context =
        new Component.Context(
            cosmology, name -> named.contains(Parameter.suffixedName(name, suffix)));
    return new Signal.Part(
        model, suffix, Objects.requireNonNull(MODELS.get(model)).apply(options, context));
  }
}
