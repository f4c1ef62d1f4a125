package org.relicmc.analysis.detection;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.relicmc.analysis.Experiment;
import org.relicmc.data.DataSet;
import org.relicmc.data.Instrument;
import org.relicmc.data.SnrWeights;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Pair;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Cosmology;
import org.relicmc.signal.Signal;

/**
 * The response, noise and sensitivity of a data set, with no background in the noise. Levels are
 * strain powers.
 *
 * @param channels the detector's own, with their noise as injected
 * @param pairs the run's own first, then other ways of pairing its detector
 * @param pairLevel the paper's effective sensitivity of the run's pair, at a resolution of f/10
 * @param powerLawLevel the envelope of the power laws that are seen at the threshold
 * @param backgroundLevel the same with the foregrounds as noise, if there are any and they are
 *     known
 * @param skyLevels the injected signal, and its background and foreground if it has both
 */
public record Sensitivity(
    Cosmology cosmology,
    double[] hz,
    double threshold,
    Map<String, Channel> channels,
    Map<String, Pair> pairs,
    Optional<double[]> pairLevel,
    double[] powerLawLevel,
    Optional<double[]> backgroundLevel,
    Map<String, double[]> skyLevels) {
  private static final double PAIR_RESOLUTION = 0.1;
  private static final double STEEPEST_SLOPE = 10;

  /** The curves at frequencies spaced evenly in their logarithm across the band. */
  public static Sensitivity of(Experiment experiment, DataSet set, int points, double threshold) {
    Signal signal = experiment.signal();
    // With no injection the noise is nominal.
    double[] values = Vectors.map(experiment.injection(), value -> Double.isNaN(value) ? 1 : value);
    double[] hz = set.band().grid(points);
    Map<String, Channel> channels = new LinkedHashMap<>();
    Map<String, Pair> pairs = new LinkedHashMap<>();
    Optional<double[]> pairLevel = Optional.empty();
    DataSet.Survey survey = set.survey();
    if (survey != null) {
      Instrument instrument = survey.instrument();
      for (String name : instrument.detector().channels()) {
        Channel channel = instrument.detector().channel(name, hz);
        channels.put(
            name, new Channel(channel.response(), List.of(instrument.noise(channel, values))));
      }
      Pair pair = instrument.detector().network().pair(hz);
      pairs.put("pair", pair);
      instrument
          .detector()
          .otherNetworks()
          .forEach((name, other) -> pairs.put(name, other.pair(hz)));
      double[] first = instrument.noise(pair.first(), values);
      double[] second = instrument.noise(pair.second(), values);
      pairLevel =
          Optional.of(
              Vectors.of(
                  points,
                  i ->
                      Math.sqrt(
                              first[i]
                                  * second[i]
                                  / (survey.durationSeconds() * PAIR_RESOLUTION * hz[i]))
                          / Math.abs(pair.crossResponse()[i])));
    }
    UnaryOperator<double[]> level =
        omega -> Vectors.of(points, i -> omega[i] * signal.cosmology().strainPowerPerOmega(hz[i]));
    Map<String, double[]> sky = new LinkedHashMap<>();
    if (experiment.injected()) {
      sky.put("signal", level.apply(signal.omega(values, hz)));
      if (signal.mixed()) {
        sky.put("signal_background", level.apply(signal.background().omega(values, hz)));
        sky.put("signal_foreground", level.apply(signal.foregrounds().omega(values, hz)));
      }
    }
    return new Sensitivity(
        signal.cosmology(),
        hz,
        threshold,
        channels,
        pairs,
        pairLevel,
        level.apply(
            powerLawIntegrated(set.estimator().snrWeights(signal.none(), values), threshold, hz)),
        withForegrounds(experiment, values)
            .map(
                at ->
                    level.apply(
                        powerLawIntegrated(
                            set.estimator().snrWeights(signal.foregrounds(), at), threshold, hz))),
        sky);
  }

  /** Values with the foregrounds as injected, or else at the medians of their priors. */
  private static Optional<double[]> withForegrounds(Experiment experiment, double[] nominal) {
    Signal foregrounds = experiment.signal().foregrounds();
    double[] values =
        Vectors.of(
            nominal.length, i -> foregrounds.owns(i) ? experiment.injection()[i] : nominal[i]);
    experiment.space().free().stream()
        .filter(p -> Double.isNaN(values[p.index()]))
        .forEach(p -> values[p.index()] = p.prior().quantile(0.5));
    return Optional.of(values)
        .filter(all -> !foregrounds.parts().isEmpty() && !Double.isNaN(Vectors.sum(all)));
  }

  /** The curve of Thrane and Romano 2013, Phys. Rev. D 88, 124032, in Ω. */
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
