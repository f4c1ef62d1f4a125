package org.relicmc.data;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relicmc.detector.Detector;
import org.relicmc.detector.NoiseModel;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.KnotKeys;
import org.relicmc.input.Options;
import org.relicmc.model.DefinedNoise;
import org.relicmc.model.Instrument;
import org.relicmc.model.KnotFactor;
import org.relicmc.model.NoiseFactor;
import org.relicmc.numerics.Knots;
import org.relicmc.signal.Binding;
import org.relicmc.signal.SignalPart;
import org.relicmc.signal.Spectrum;
import org.relicmc.signal.user.Definitions;
import org.relicmc.signal.user.FormulaSpectrum;

/** Reads the noise of one model's detectors: its levels, and the factors that change its shape. */
public final class NoiseKeys {
  /** The keys of the factors and the short names of their noises, in the order of the sources. */
  public static final List<String> FACTORS = List.of("position_factor", "acceleration_factor");

  private static final List<String> NOISES = List.of("pos", "acc");

  private final List<Parameter> parameters;
  private final Definitions definitions;

  /** The number of parameters that the signal reads, which come first. */
  private final int ofSignal;

  /** The knots of each factor so far, by its key and its suffix. */
  private final Map<List<String>, Knots> known = new HashMap<>();

  /** A reader that adds to a list which holds the parameters of the signal. */
  public NoiseKeys(List<Parameter> parameters, Definitions definitions) {
    this.parameters = parameters;
    this.definitions = definitions;
    this.ofSignal = parameters.size();
  }

  /** Whether a detector's keys give either noise a factor. */
  static boolean hasFactor(Options section) {
    return FACTORS.stream().anyMatch(section::has);
  }

  /**
   * The instrument at an index of the model, from a detector and its keys. Its parameters join the
   * model, unless they are there already.
   */
  public Instrument read(Options section, Detector detector, int index) {
    List<Parameter> levels = detector.noiseParameters();
    String suffix = levels.isEmpty() ? "" : section.identifier("noise_suffix");
    List<Parameter> arguments = levels.stream().map(level -> level.suffixed(suffix)).toList();
    Binding binding = bind(section, "name", arguments);
    NoiseModel rigid =
        binding.defined()
            ? new DefinedNoise(
                detector.noise(IntStream.range(0, levels.size()).toArray()), arguments, binding)
            : detector.noise(binding.inputs());
    Instrument instrument = new Instrument(index, detector, rigid);
    List<NoiseFactor> factors = new ArrayList<>();
    for (String key : FACTORS.stream().filter(section::has).toList()) {
      section.require(
          instrument.takesFactors(),
          key,
          "it multiplies a noise of one kind of triangle, such as lisa or taiji; a noise curve from"
              + " a file has no position and acceleration parts, and the missions of a network"
              + " share none");
      factors.add(factor(section, key, suffix));
    }
    return instrument.with(factors);
  }

  /** Adds a parameter that a data set reads by its name, unless it is there already. */
  void add(Options options, Parameter parameter) {
    String cause = "'define' cannot set its parameter %s; give that a prior or an injection";
    options.require(
        !definitions.defines(parameter.name()), "estimator", cause.formatted(parameter.name()));
    bind(options, "estimator", List.of(parameter));
  }

  private NoiseFactor factor(Options section, String key, String suffix) {
    int source = FACTORS.indexOf(key);
    Optional<Knots> knots =
        section.isMap(key) ? Optional.of(knots(section, key, suffix)) : Optional.empty();
    Spectrum shape =
        knots.isPresent()
            ? new KnotFactor(NOISES.get(source), knots.get())
            : formula(section, key, suffix);
    SignalPart curve = new SignalPart(key, suffix, shape, false);
    return new NoiseFactor(
        source,
        curve.bound(bind(section, key, curve.parameters())),
        knots.map(Knots::breaksHz).orElse(new double[0]));
  }

  private Knots knots(Options section, String key, String suffix) {
    Knots knots = KnotKeys.read(section.optionalSection(key));
    section.require(
        knots.equals(known.computeIfAbsent(List.of(key, suffix), unused -> knots)),
        key,
        "another data set has the same parameters for another curve; give both the same knots and"
            + " interpolation, or this detector a 'noise_suffix'");
    return knots;
  }

  private Spectrum formula(Options section, String key, String suffix) {
    section.require(
        section.texts(key).size() == 1,
        key,
        "expected a formula, or knots as in {knots: [1 mHz, 3 mHz, 10 mHz]}");
    return FormulaSpectrum.asWritten(section, key, definitions.context(suffix));
  }

  /** Binds some parameters of the noise, none of which may move the signal too. */
  private Binding bind(Options section, String key, List<Parameter> arguments) {
    Binding binding = definitions.bindNoise(arguments, parameters);
    for (int index : binding.inputs()) {
      String cause =
          "the noise would depend on '%s', which is a parameter of the signal; the two can share"
              + " none, so rename it or change 'define'";
      section.require(index >= ofSignal, key, cause.formatted(parameters.get(index).name()));
    }
    return binding;
  }
}
