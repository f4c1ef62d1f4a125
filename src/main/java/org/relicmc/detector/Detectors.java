package org.relicmc.detector;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.relicmc.input.Options;

/** The register of detectors. */
public final class Detectors {

  /** The keys that some detectors take, so that one given to another is said to have no effect. */
  public static final Set<String> KEYS =
      Set.of(
          "pair overlap arm_length sites asd psd columns log10 sensitivity position_noise acceleration_noise noise_suffix orientation position_factor acceleration_factor arm_lengths noise_by_link start_longitude"
              .split(" "));

  /** Each reads a detector from its keys, and from whether it is cross-correlated. */
  static final Map<String, BiFunction<Options, Boolean, Detector>> KNOWN =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("lisa-5gm", Mission.LISA_5GM::detector),
              Map.entry("lisa", Mission.LISA::detector),
              Map.entry("taiji", Mission.TAIJI::detector),
              Map.entry("tianqin", Mission.TIANQIN::detector),
              Map.entry("bbo", Mission::bbo),
              Map.entry("lisa-taiji", (options, paired) -> LisaTaiji.from(options)),
              Map.entry("et-triangle", (options, paired) -> Ground.triangle(options)),
              Map.entry("custom", Triangle::custom),
              Map.entry("ground", (options, paired) -> Ground.from(options))));

  private Detectors() {}

  /** Reads a detector, with the keys that describe a pair only if it is cross-correlated. */
  public static Detector read(Options options, boolean paired) {
    refuseLinks(
        options,
        "this estimator takes a triangle's arms and links as equal, and the sky as isotropic; use"
            + " 'estimator: covariance'");
    return named(options, paired);
  }

  /**
   * Reads a detector whose channels are all measured: a triangle from its links, unless it has a
   * 'pair'.
   */
  public static Detector readWhole(Options options) {
    boolean paired = options.has("pair");
    Detector detector = named(options, paired);
    if (!paired && detector instanceof Triangle triangle) {
      return new LinkedTriangle(options, triangle);
    }
    refuseLinks(
        options, "only a single triangle is built from its links, and not a pair or a network");
    return detector;
  }

  private static void refuseLinks(Options options, String cause) {
    LinkedTriangle.KEYS.forEach(key -> options.require(!options.has(key), key, cause));
  }

  private static Detector named(Options options, boolean paired) {
    String name = options.choice("name", KNOWN.keySet(), null);
    return Objects.requireNonNull(KNOWN.get(name)).apply(options, paired);
  }
}
