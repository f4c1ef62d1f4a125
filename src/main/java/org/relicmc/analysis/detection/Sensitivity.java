package org.relicmc.analysis.detection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.relicmc.analysis.Experiment;
import org.relicmc.data.DataSet;
import org.relicmc.data.SnrModel;
import org.relicmc.data.SnrWeights;
import org.relicmc.data.Survey;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Network;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Values;
import org.relicmc.model.Instrument;
import org.relicmc.model.Truth;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Cosmology;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalQuantity;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;

/**
 * The response, noise and sensitivity of a data set, with no background in the noise. Levels are
 * strain powers.
 *
 * @param channels the detector's own, with their noise as injected
 * @param overlaps the run's own first, then other ways of pairing its detector. Those of a network
 *     run from the pair that sees a flat Ω best
 * @param unused the names of the channels and overlaps that the data set makes no use of
 * @param pairLevel the paper's effective sensitivity of the run's pair, at a resolution of f/10; or
 *     that of all a network's pairs together
 * @param powerLawLevel the envelope of the power laws that are seen at the threshold
 * @param backgroundLevel that envelope with the foregrounds as noise, if there are known ones
 * @param signalLevels the injected signal, and its background and foreground if it has both
 */
public record Sensitivity(
    Cosmology cosmology,
    double[] hz,
    double threshold,
    Map<String, Channel> channels,
    Map<String, Overlap> overlaps,
    Set<String> unused,
    Optional<double[]> pairLevel,
    double[] powerLawLevel,
    Optional<double[]> backgroundLevel,
    Map<String, double[]> signalLevels) {
  /** The name of the overlap of a data set that has only one. */
  public static final String PAIR = "pair";

  private static final double PAIR_RESOLUTION = 0.1;
  private static final double STEEPEST_SLOPE = 10;

  /**
   * The cross response of two channels.
   *
   * @param divisor what γ is R12 divided by
   */
  public record Overlap(double[] response, double[] gamma, String divisor) {
    static Overlap of(Network network, Network.Baseline pair, double[] hz) {
      double[] response = network.response(pair.first(), pair.second(), hz);
      double[] gamma = network.overlap(pair.first(), pair.second(), hz);
      return new Overlap(response, gamma, network.overlapDivisor());
    }
  }

  /** The curves at frequencies spaced evenly in their logarithm across the band. */
  public static Sensitivity of(Experiment experiment, DataSet set, int points, double threshold) {
    Truth truth = experiment.truth();
    Signal signal = truth.signal();
    SnrModel snr = set.measurement().snr().orElseThrow();
    Truth quiet = truth.under(signal.none());
    double[] hz = set.band().orElseThrow().grid(points);
    Function<Truth, double[]> envelope =
        noise ->
            reach(snr.snrWeights(noise.model(), noise.array()), threshold, hz, signal.cosmology());
    Map<String, Channel> channels = new LinkedHashMap<>();
    Map<String, Overlap> overlaps = new LinkedHashMap<>();
    Set<String> unused = new HashSet<>();
    Optional<double[]> pairLevel = Optional.empty();
    if (set.survey().isPresent()) {
      Survey survey = set.survey().get();
      Instrument instrument = truth.model().counterpart(survey.instrument());
      for (String name : instrument.detector().channels()) {
        Channel channel = instrument.detector().channel(name, hz);
        double[] noise = instrument.noisePower(channel, hz, quiet.array());
        channels.put(name, new Channel(channel.response(), List.of(noise)));
      }
      Network network = instrument.detector().network();
      if ((long) points * network.baselines().size() > Limits.FREQUENCIES_TIMES_PAIRS) {
        throw new InputException(
            "%s points for %s pairs pass the limit of %s frequencies times pairs"
                .formatted(points, network.baselines().size(), Limits.FREQUENCIES_TIMES_PAIRS));
      }
      double[] reach = addPairs(network, channels, hz, overlaps);
      double seconds = survey.durationSeconds() * PAIR_RESOLUTION;
      pairLevel = Optional.of(Vectors.of(points, i -> 1 / Math.sqrt(seconds * hz[i] * reach[i])));
      boolean autoPower = !snr.autoPowerChannels().isEmpty();
      unused.addAll(channels.keySet());
      (autoPower ? snr.autoPowerChannels() : network.names()).forEach(unused::remove);
      unused.addAll(snr.crossCorrelatesNetwork() ? Set.of() : overlaps.keySet());
      Map<String, Network> others = instrument.detector().otherNetworks();
      others.forEach((name, n) -> overlaps.put(name, Overlap.of(n, n.baselines().get(0), hz)));
      unused.addAll(others.keySet());
    }
    Cosmology cosmology = signal.cosmology();
    UnaryOperator<double[]> level =
        omega -> Vectors.of(points, i -> omega[i] * cosmology.strainPowerPerOmega(hz[i]));
    Map<String, double[]> levels = new LinkedHashMap<>();
    if (truth.complete()) {
      SignalQuantity quantity = set.measurement().quantity();
      Function<Signal, double[]> seen =
          parts ->
              level.apply(
                  quantity.toOmega(quantity.of(parts).omega(truth.array(), hz), hz, cosmology));
      levels.put("signal", seen.apply(signal));
      if (signal.mixed()) {
        levels.put("signal_background", seen.apply(signal.background()));
        levels.put("signal_foreground", seen.apply(signal.foregrounds()));
      }
    }
    double[] curve = level.apply(envelope.apply(quiet));
    Optional<double[]> masked = foregrounds(experiment).map(envelope).map(level);
    return new Sensitivity(
        cosmology, hz, threshold, channels, overlaps, unused, pairLevel, curve, masked, levels);
  }

  /** Enters the overlaps of a network's pairs, and returns Σ R_ij² / (S_n,i S_n,j). */
  private static double[] addPairs(
      Network network, Map<String, Channel> channels, double[] hz, Map<String, Overlap> overlaps) {
    record Ranked(String name, Overlap overlap, double flat) {}
    List<String> names = network.names();
    List<double[]> noises =
        names.stream().map(name -> Objects.requireNonNull(channels.get(name)).noise()).toList();
    double[] reach = new double[hz.length];
    List<Ranked> pairs = new ArrayList<>();
    for (Network.Baseline pair : network.baselines()) {
      Overlap overlap = Overlap.of(network, pair, hz);
      double[] first = noises.get(pair.first());
      double[] second = noises.get(pair.second());
      double flat = 0;
      for (int i = 0; i < hz.length; i++) {
        double term = Math.pow(overlap.response()[i], 2) / first[i] / second[i];
        reach[i] += term;
        // S_h² falls as f⁻⁶, and the points are f apart.
        flat += term / Math.pow(hz[i], 5);
      }
      String name = names.get(pair.first()) + "-" + names.get(pair.second());
      pairs.add(new Ranked(network.isPair() ? PAIR : name, overlap, flat));
    }
    // In single precision, pairs that differ only by rounding keep their order.
    pairs.sort(Comparator.comparingDouble(pair -> -(float) Math.log(pair.flat())));
    pairs.forEach(pair -> overlaps.put(pair.name(), pair.overlap()));
    return reach;
  }

  /** Whether it is of several pairs. */
  public boolean ofNetwork() {
    return !overlaps.isEmpty() && !overlaps.containsKey(PAIR);
  }

  /** Only the curves of what the data set uses. */
  public Sensitivity configured() {
    Map<String, Channel> usedChannels = new LinkedHashMap<>(channels);
    Map<String, Overlap> usedOverlaps = new LinkedHashMap<>(overlaps);
    usedChannels.keySet().removeAll(unused);
    usedOverlaps.keySet().removeAll(unused);
    return new Sensitivity(
        cosmology,
        hz,
        threshold,
        usedChannels,
        usedOverlaps,
        Set.of(),
        pairLevel.filter(level -> !usedOverlaps.isEmpty()),
        powerLawLevel,
        backgroundLevel,
        signalLevels);
  }

  /** The foregrounds alone, as injected or else at their priors' medians; empty if unknown. */
  private static Optional<Truth> foregrounds(Experiment experiment) {
    Truth truth = experiment.truth();
    ParameterSpace space = experiment.space();
    double[] medians = space.free().stream().mapToDouble(p -> p.prior().quantile(0.5)).toArray();
    Values values = Values.of(space.names(), medians).with(truth.values());
    return Optional.of(truth.under(truth.signal().foregrounds()).with(values))
        .filter(known -> !known.signal().parts().isEmpty() && known.knowsSignal());
  }

  /** The power-law-integrated curve of some weights' quantity, as Ω today. */
  public static double[] reach(
      SnrWeights weights, double threshold, double[] hz, Cosmology cosmology) {
    return weights.quantity().toOmega(powerLawIntegrated(weights, threshold, hz), hz, cosmology);
  }

  /** The curve of Thrane and Romano 2013, Phys. Rev. D 88, 124032, in the weights' quantity. */
  public static double[] powerLawIntegrated(SnrWeights snrWeights, double threshold, double[] hz) {
    double middle = Math.sqrt(hz[0] * hz[hz.length - 1]);
    double[] u = Vectors.map(snrWeights.hz(), f -> Math.log(f / middle));
    double[] envelope = new double[hz.length];
    for (double slope : Vectors.linear(-STEEPEST_SLOPE, STEEPEST_SLOPE, 201)) {
      double[] omega = Vectors.map(u, x -> slope * x);
      ArrayMath.exp(omega);
      double amplitude = threshold / Math.sqrt(Vectors.sum(snrWeights.squared().apply(omega)));
      Arrays.setAll(
          envelope, i -> Math.max(envelope[i], amplitude * Math.pow(hz[i] / middle, slope)));
    }
    return envelope;
  }
}
