package org.relicmc.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Covariance;
import org.relicmc.detector.Pair;
import org.relicmc.inference.likelihood.GaussianModel;
import org.relicmc.model.Instrument;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * The moments of data at fixed frequencies, in units of the nominal noise. The shape is Ω. The
 * variance is the product of the powers of zero, one or two channels, plus (cross × Ω)².
 *
 * @param cross R12 S_h / (Ω √(S_n1 S_n2)); zero unless there are two channels
 * @param powers empty for data of unit variance
 */
public record SpectralModel(
    Signal signal, double[] hz, double[] gain, double[] cross, Optional<Powers> powers)
    implements GaussianModel {
  /**
   * The powers of one or two channels over their nominal noise: noise + perOmega × Ω.
   *
   * @param perOmega of each different channel; twins have one entry here and in the noise
   */
  public record Powers(Covariance noise, List<double[]> perOmega, boolean paired) {
    static Powers of(
        Signal signal, Instrument instrument, List<Channel> channels, double[] hz, boolean paired) {
      List<double[]> nominal = channels.stream().map(Channel::noise).toList();
      Covariance noise = instrument.noise().at(channels, hz);

      List<double[]> perOmega = new ArrayList<>();
      for (int c = 0; c < channels.size(); c++) {
        perOmega.add(inNoiseUnits(signal, hz, channels.get(c).response(), nominal.get(c)));
      }
      return new Powers(noise.inUnitsOf(nominal), perOmega, paired);
    }

    /** The index of the second channel of a pair. */
    int last() {
      return perOmega.size() - 1;
    }

    private Powers select(int[] rows) {
      List<double[]> selected = perOmega.stream().map(all -> Vectors.select(all, rows)).toList();
      return new Powers(noise.select(rows), selected, paired);
    }
  }

  /** R S_h / S_n for Ω = 1. */
  private static double[] inNoiseUnits(
      Signal signal, double[] hz, double[] response, double[] noise) {
    return Vectors.of(
        hz.length, i -> response[i] * signal.cosmology().strainPowerPerOmega(hz[i]) / noise[i]);
  }

  /** Data of unit variance, with a mean of gain × Ω. */
  public static SpectralModel ofMeans(Signal signal, double[] hz, double[] gain) {
    return new SpectralModel(signal, hz, gain, new double[hz.length], Optional.empty());
  }

  /** Amplitudes of one channel, with a mean of 0. */
  static SpectralModel ofChannel(
      Signal signal, double[] hz, Instrument instrument, Channel channel) {
    double[] zeros = new double[hz.length];
    Powers powers = Powers.of(signal, instrument, List.of(channel), hz, false);
    return new SpectralModel(signal, hz, zeros, zeros, Optional.of(powers));
  }

  /** Cross-correlation of an instrument's pair, with a mean of {@code gainPerCross} × cross × Ω. */
  public static SpectralModel ofPair(
      Signal signal, double[] hz, Instrument instrument, Pair pair, double gainPerCross) {
    double[] cross = inNoiseUnits(signal, hz, pair.crossResponse(), pair.geometricNoise());
    List<Channel> channels =
        pair.twins() ? List.of(pair.first()) : List.of(pair.first(), pair.second());
    Optional<Powers> powers = Optional.of(Powers.of(signal, instrument, channels, hz, true));
    return new SpectralModel(signal, hz, Vectors.map(cross, c -> gainPerCross * c), cross, powers);
  }

  /** These moments under another signal. */
  public SpectralModel under(Signal other) {
    return new SpectralModel(other, hz, gain, cross, powers);
  }

  /** The abscissa along which the moments are smooth. */
  public double[] logHz() {
    return Vectors.map(hz, Math::log);
  }

  @Override
  public SpectralModel select(int[] rows) {
    return new SpectralModel(
        signal,
        Vectors.select(hz, rows),
        Vectors.select(gain, rows),
        Vectors.select(cross, rows),
        powers.map(all -> all.select(rows)));
  }

  @Override
  public Evaluator evaluator() {
    Signal.Evaluator spectrum = signal.at(hz);
    Variance kernel = powers.isEmpty() ? null : new Variance(powers.get(), cross);
    return new Layer(spectrum::expect) {

      @Override
      public void evaluate(double[] values, double[] shape, double[] variance) {
        spectrum.omega(values, shape);
        if (kernel == null) {
          Arrays.fill(variance, 1);
        } else {
          kernel.evaluate(values, shape, variance);
        }
      }

      @Override
      public void differentiate(double[] values, int parameter, double[] shape, double[] variance) {
        spectrum.derivative(parameter, shape);
        if (kernel == null) {
          Arrays.fill(variance, 0);
        } else {
          kernel.derivative(parameter, shape, variance);
        }
      }
    };
  }

  /** The hot loops of the variance, for one thread. */
  static final class Variance {
    private final Powers powers;
    private final Covariance.Evaluator noise;
    private final double[] cross;
    private final double[] first;
    private final double[] second;
    private final int last;
    private double[] omega = new double[0];
    private double[] ones = new double[0];

    Variance(Powers powers, double[] cross) {
      this.powers = powers;
      this.noise = powers.noise.evaluator();
      this.cross = cross;
      this.last = powers.last();
      this.first = powers.perOmega.get(0);
      this.second = powers.perOmega.get(last);
    }

    void evaluate(double[] values, double[] signal, double[] out) {
      omega = signal;
      noise.evaluate(values);
      if (powers.paired) {
        ofPair(noise.entry(0), noise.entry(last), out);
      } else {
        System.arraycopy(noise.entry(0), 0, out, 0, out.length);
        ArrayMath.addProducts(first, signal, out);
      }
    }

    private void ofPair(double[] firstNoise, double[] secondNoise, double[] out) {
      double[] signal = omega;
      for (int i = 0; i < out.length; i++) {
        double shared = cross[i] * signal[i];
        double firstPower = firstNoise[i] + first[i] * signal[i];
        out[i] = firstPower * (secondNoise[i] + second[i] * signal[i]) + shared * shared;
      }
    }

    /** The derivative by the parameter at an index, given that of Ω. */
    void derivative(int parameter, double[] ofOmega, double[] out) {
      Arrays.fill(out, 0);
      ones = ones.length == out.length ? ones : Vectors.filled(out.length, 1);
      for (int side = 0; side < (powers.paired ? 2 : 1); side++) {
        int channel = side == 0 ? 0 : last;
        addChange(channel, powers.perOmega.get(channel), ofOmega, out);
        Optional<double[]> ofNoise = noise.derivative(parameter, channel);
        ofNoise.ifPresent(change -> addChange(channel, change, ones, out));
      }
      for (int i = 0; powers.paired && i < out.length; i++) {
        out[i] += 2 * (cross[i] * omega[i]) * (cross[i] * ofOmega[i]);
      }
    }

    /** Adds what a change of one channel's power by a × b does to the variance. */
    private void addChange(int channel, double[] a, double[] b, double[] out) {
      if (!powers.paired) {
        ArrayMath.addProducts(a, b, out);
        return;
      }
      double[] otherNoise = noise.entry(last - channel);
      double[] other = powers.perOmega.get(last - channel);
      double[] signal = omega;
      for (int i = 0; i < out.length; i++) {
        out[i] += a[i] * b[i] * (otherNoise[i] + other[i] * signal[i]);
      }
    }
  }
}
