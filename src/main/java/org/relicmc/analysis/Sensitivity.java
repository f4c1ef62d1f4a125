package org.relicmc.analysis;

import java.util.Arrays;
import java.util.List;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Pair;
import org.relicmc.estimator.Instrument;
import org.relicmc.estimator.Reach;
import org.relicmc.signal.Parameter;
import org.relicmc.signal.Signal;
import org.relicmc.support.ArrayMath;
import org.relicmc.support.Numbers;
import org.relicmc.support.Table;
import org.relicmc.support.Vectors;

/** The response, noise and sensitivity curves of a data set, each with its convention. */
public final class Sensitivity {
  public static final String STRAIN = "_strain";
  public static final String OMEGA = "_omega";
  public static final String POWER_LAW = "power_law_integrated";

  /** The resolution of the pair's effective sensitivity, as a share of the frequency. */
  private static final double PAIR_RESOLUTION = 0.1;

  private static final double STEEPEST_SLOPE = 10;

  private final Signal signal;
  private final double[] hz;
  private final Table table = new Table();

  private Sensitivity(Signal signal, double[] hz) {
    this.signal = signal;
    this.hz = hz;
  }

  /** The curves at frequencies spaced evenly in their logarithm across the band. */
  public static Table of(Experiment experiment, DataSet set, int points, double threshold) {
    Signal signal = experiment.signal();
    List<Parameter> parameters = experiment.model().parameters();
    // With no injection the noise is nominal, and a silent signal's shape does not matter.
    double[] quiet =
        signal.silenced(
            Vectors.of(
                parameters.size(),
                i -> Double.isNaN(experiment.injection()[i]) ? 1 : experiment.injection()[i]));
    double[] band = set.bandHz(quiet);
    Sensitivity curves = new Sensitivity(signal, Vectors.logarithmic(band[0], band[1], points));
    curves.table.with("frequency", "Hz", curves.hz);
    DataSet.Survey survey = set.survey();
    if (survey != null) {
      curves.addChannels(survey.instrument(), quiet);
      curves.addPair(survey, quiet);
    }
    curves.addLevel(
        POWER_LAW,
        "the envelope of the power laws of slope -10 to 10 in Omega that this data set sees at SNR "
            + Numbers.brief(threshold)
            + ", for a weak signal",
        curves.strainPower(powerLawIntegrated(set.estimator().reach(quiet), threshold, curves.hz)));
    if (experiment.injected()) {
      curves.addLevel(
          "signal",
          "the injected S_h",
          curves.strainPower(signal.omega(experiment.injection(), curves.hz)));
    }
    return curves.table;
  }

  /** The curve of Thrane and Romano 2013, Phys. Rev. D 88, 124032, in Ω. */
  static double[] powerLawIntegrated(Reach reach, double threshold, double[] hz) {
    double middle = Math.sqrt(hz[0] * hz[hz.length - 1]);
    double[] u = Vectors.map(reach.hz(), f -> Math.log(f / middle));
    double[] envelope = new double[hz.length];
    for (double slope : Vectors.linear(-STEEPEST_SLOPE, STEEPEST_SLOPE, 201)) {
      double[] squares = Vectors.map(u, x -> 2 * slope * x);
      ArrayMath.exp(squares);
      double amplitude = threshold / Math.sqrt(ArrayMath.dot(squares, reach.weight()));
      Arrays.setAll(
          envelope, i -> Math.max(envelope[i], amplitude * Math.pow(hz[i] / middle, slope)));
    }
    return envelope;
  }

  private void addChannels(Instrument instrument, double[] values) {
    for (String name : instrument.detector().channels()) {
      Channel channel = instrument.scaled(instrument.detector().channel(name, hz), values);
      double[] noise = channel.noise();
      String key = name.replace('-', '_');
      table.with(
          key + "_response",
          "R: the sky average of |F+|^2 + |Fx|^2, both polarisations summed",
          channel.response());
      table.with(
          key + "_noise",
          "S_n in 1/Hz, one-sided, at the output, where the total power is S_n + R S_h",
          noise);
      addLevel(
          key,
          "S_n / R, with no factor for observing time",
          Vectors.of(hz.length, i -> noise[i] / channel.response()[i]));
    }
  }

  private void addPair(DataSet.Survey survey, double[] values) {
    Instrument instrument = survey.instrument();
    Pair pair = instrument.detector().pair(hz);
    addOverlap("pair", pair);
    instrument.detector().otherPairs(hz).forEach(this::addOverlap);
    double[] first = instrument.scaled(pair.first(), values).noise();
    double[] second = instrument.scaled(pair.second(), values).noise();
    addLevel(
        "pair",
        "sqrt(S_n1 S_n2) / (|R12| sqrt(T df)) with df = f/10, taken at f: the paper's effective"
            + " sensitivity, which omits the 2 of SNR^2 = 2 T df (...)",
        Vectors.of(
            hz.length,
            i ->
                Math.sqrt(
                        first[i] * second[i] / (survey.durationSeconds() * PAIR_RESOLUTION * hz[i]))
                    / Math.abs(pair.crossResponse()[i])));
  }

  private void addOverlap(String name, Pair pair) {
    table.with(
        name + "_r12",
        "R12: the sky average of the product of the two responses, both polarisations summed,"
            + " signed",
        pair.crossResponse());
    table.with(
        name + "_gamma", "gamma = R12 / " + Numbers.brief(pair.overlapUnit()), pair.overlap());
  }

  private void addLevel(String name, String meaning, double[] strainPower) {
    table.with(
        name + STRAIN,
        "in 1/sqrt(Hz), the square root of " + meaning,
        Vectors.map(strainPower, Math::sqrt));
    table.with(
        name + OMEGA,
        "Omega (not h^2 Omega) = 4 pi^2 f^3 / (3 H0^2) times "
            + meaning
            + "; H0 = "
            + Numbers.exact(signal.cosmology().hubbleKmPerSecondPerMpc()),
        Vectors.of(hz.length, i -> strainPower[i] / signal.cosmology().strainPowerPerOmega(hz[i])));
  }

  private double[] strainPower(double[] omega) {
    return Vectors.of(hz.length, i -> omega[i] * signal.cosmology().strainPowerPerOmega(hz[i]));
  }
}
