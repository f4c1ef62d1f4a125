package org.relicmc.data;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Pair;
import org.relicmc.inference.likelihood.GaussianModel;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * The moments of data at fixed frequencies, in units of the nominal noise. The shape is Ω. The
 * variance is the product of the powers of zero, one or two channels, plus (cross × Ω)².
 *
 * @param cross R12 S_h / (Ω √(S_n1 S_n2)); zero unless there are two channels
 * @param noisePlaces as in {@link Instrument}
 */
public record SpectralModel(
    Signal signal,
    double[] hz,
    double[] gain,
    List<Power> powers,
    double[] cross,
    int[] noisePlaces)
    implements GaussianModel {
  /**
   * A channel's power over its nominal noise: each share of the noise times its factor, plus
   * perOmega × Ω.
   */
  public record Power(List<double[]> noiseShares, double[] perOmega) {
    public static Power of(Channel channel, Signal signal, double[] hz) {
      double[] noise = channel.noise();
      return new Power(
          channel.noiseParts().stream()
              .map(part -> Vectors.of(hz.length, i -> part[i] / noise[i]))
              .toList(),
          Vectors.of(
              hz.length,
              i ->
                  channel.response()[i]
                      * signal.cosmology().strainPowerPerOmega(hz[i])
                      / noise[i]));
    }

    private Power select(int[] rows) {
      return new Power(
          noiseShares.stream().map(share -> Vectors.select(share, rows)).toList(),
          Vectors.select(perOmega, rows));
    }
  }

  /** Cross-correlation of a pair, with a mean of {@code gainPerCross} × cross × Ω. */
  public static SpectralModel ofPair(
      Signal signal, double[] hz, Pair pair, int[] noisePlaces, double gainPerCross) {
    double[] noise = geometricNoise(pair);
    double[] cross =
        Vectors.of(
            hz.length,
            i ->
                pair.crossResponse()[i] * signal.cosmology().strainPowerPerOmega(hz[i]) / noise[i]);
    Power first = Power.of(pair.first(), signal, hz);
    List<Power> powers = List.of(first, pair.twins() ? first : Power.of(pair.second(), signal, hz));
    return new SpectralModel(
        signal, hz, Vectors.map(cross, c -> gainPerCross * c), powers, cross, noisePlaces);
  }

  /** The same data under another sky. */
  public SpectralModel under(Signal sky) {
    return new SpectralModel(sky, hz, gain, powers, cross, noisePlaces);
  }

  /** √(S_n1 S_n2). */
  public static double[] geometricNoise(Pair pair) {
    double[] first = pair.first().noise();
    double[] second = pair.second().noise();
    return Vectors.of(first.length, i -> Math.sqrt(first[i]) * Math.sqrt(second[i]));
  }

  /** The abscissa along which the moments are smooth. */
  public double[] logHz() {
    return Vectors.map(hz, Math::log);
  }

  @Override
  public SpectralModel select(int[] rows) {
    IdentityHashMap<Power, Power> selected = new IdentityHashMap<>();
    return new SpectralModel(
        signal,
        Vectors.select(hz, rows),
        Vectors.select(gain, rows),
        powers.stream().map(power -> selected.computeIfAbsent(power, p -> p.select(rows))).toList(),
        Vectors.select(cross, rows),
        noisePlaces);
  }

  @Override
  public Kernel evaluator() {
    return new Kernel();
  }

  /** The hot loops. */
  public final class Kernel implements Evaluator {
    private final Signal.Evaluator spectrum = signal.at(hz);
    private final Power[] channels = powers.toArray(new Power[0]);

    /** Each channel's noise for these factors, which is kept until one of them changes. */
    private final double[][] noise = new double[channels.length][];

    private final double[] factors =
        Vectors.filled(channels.length == 0 ? 0 : channels[0].noiseShares().size(), Double.NaN);
    private double[] omega = new double[0];
    private double[] ones = new double[0];

    /** How many of the channels differ; twins share their noise. */
    @SuppressWarnings("ReferenceEquality")
    private final int distinct =
        channels.length == 2 && channels[0] == channels[1] ? 1 : channels.length;

    private Kernel() {
      Arrays.setAll(noise, c -> c < distinct ? new double[hz.length] : noise[0]);
    }

    @Override
    public void evaluate(double[] values, double[] shape, double[] variance) {
      spectrum.omega(values, shape);
      omega = shape;
      followNoise(values);
      if (channels.length == 2) {
        pairVariance(noise[0], channels[0].perOmega, noise[1], channels[1].perOmega, variance);
      } else if (channels.length == 1) {
        System.arraycopy(noise[0], 0, variance, 0, variance.length);
        addProducts(channels[0].perOmega, shape, variance);
      } else {
        Arrays.fill(variance, 1);
      }
    }

    private void followNoise(double[] values) {
      boolean changed = false;
      for (int k = 0; k < factors.length; k++) {
        double factor = noisePlaces.length == 0 ? 1 : values[noisePlaces[k]];
        changed |= factor != factors[k];
        factors[k] = factor;
      }
      for (int c = 0; changed && c < distinct; c++) {
        ArrayMath.combine(factors, channels[c].noiseShares, noise[c]);
      }
    }

    private void pairVariance(
        double[] firstNoise, double[] first, double[] secondNoise, double[] second, double[] out) {
      double[] signal = omega;
      for (int i = 0; i < out.length; i++) {
        double shared = cross[i] * signal[i];
        out[i] =
            (firstNoise[i] + first[i] * signal[i]) * (secondNoise[i] + second[i] * signal[i])
                + shared * shared;
      }
    }

    @Override
    public void differentiate(double[] values, int parameter, double[] shape, double[] variance) {
      spectrum.derivative(parameter, shape);
      varianceChange(parameter, shape, variance);
    }

    /** The derivative of the variance by the parameter at a place, given that of Ω. */
    void varianceChange(int place, double[] ofOmega, double[] out) {
      Arrays.fill(out, 0);
      for (int c = 0; c < channels.length; c++) {
        addChange(c, channels[c].perOmega, ofOmega, out);
        for (int k = 0; k < noisePlaces.length; k++) {
          if (noisePlaces[k] == place) {
            ones = ones.length == out.length ? ones : Vectors.filled(out.length, 1);
            addChange(c, channels[c].noiseShares.get(k), ones, out);
          }
        }
      }
      for (int i = 0; channels.length == 2 && i < out.length; i++) {
        out[i] += 2 * (cross[i] * omega[i]) * (cross[i] * ofOmega[i]);
      }
    }

    /** Adds what a change of one channel's power by a × b does to the variance. */
    private void addChange(int channel, double[] a, double[] b, double[] out) {
      if (channels.length == 1) {
        addProducts(a, b, out);
        return;
      }
      double[] otherNoise = noise[1 - channel];
      double[] other = channels[1 - channel].perOmega;
      double[] signal = omega;
      for (int i = 0; i < out.length; i++) {
        out[i] += a[i] * b[i] * (otherNoise[i] + other[i] * signal[i]);
      }
    }
  }

  private static void addProducts(double[] a, double[] b, double[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += a[i] * b[i];
    }
  }
}
