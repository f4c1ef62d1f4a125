package org.relicmc.data;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Pair;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.inference.likelihood.GaussianModel;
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

    private void combine(double[] factors, double[] omega, double[] out) {
      Arrays.fill(out, 0);
      for (int k = 0; k < factors.length; k++) {
        double factor = factors[k];
        double[] share = noiseShares.get(k);
        for (int i = 0; i < out.length; i++) {
          out[i] += factor * share[i];
        }
      }
      for (int i = 0; i < out.length; i++) {
        out[i] += perOmega[i] * omega[i];
      }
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

  /** The variance of each datum. */
  public double[] variance(double[] values) {
    return GaussianData.expected(this, 1, values).scatter();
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
    private final double[][] power = new double[channels.length][];
    private final double[] factors =
        new double[channels.length == 0 ? 0 : channels[0].noiseShares().size()];
    private double[] omega = new double[0];
    private double[] spare = new double[0];

    /** How many of the channels differ; twins share their power. */
    private final int distinct =
        channels.length == 2 && channels[0].equals(channels[1]) ? 1 : channels.length;

    private Kernel() {
      Arrays.setAll(power, c -> c < distinct ? new double[hz.length] : power[0]);
    }

    @Override
    public void evaluate(double[] values, double[] shape, double[] variance) {
      spectrum.omega(values, shape);

      omega = shape;
      for (int k = 0; k < factors.length; k++) {
        factors[k] = noisePlaces.length == 0 ? 1 : values[noisePlaces[k]];
      }
      for (int c = 0; c < distinct; c++) {
        channels[c].combine(factors, shape, power[c]);
      }
      if (channels.length == 2) {
        pairVariance(power[0], power[1], cross, shape, variance);
      } else if (channels.length == 1) {
        System.arraycopy(power[0], 0, variance, 0, variance.length);
      } else {
        Arrays.fill(variance, 1);
      }
    }

    @Override
    public void differentiate(double[] values, int parameter, double[] shape, double[] variance) {
      spectrum.derivative(parameter, shape);
      varianceChange(parameter, shape, variance);
    }

    /** The derivative of the variance by the parameter at a place, given that of Ω. */
    void varianceChange(int place, double[] ofOmega, double[] out) {
      for (int k = 0; k < factors.length; k++) {
        factors[k] = noisePlaces.length > 0 && noisePlaces[k] == place ? 1 : 0;
      }
      if (channels.length == 0) {
        Arrays.fill(out, 0);
        return;
      }
      channels[0].combine(factors, ofOmega, out);
      if (channels.length == 2) {
        if (spare.length == 0) {
          spare = new double[out.length];
        }
        channels[1].combine(factors, ofOmega, spare);
        for (int i = 0; i < out.length; i++) {
          out[i] =
              out[i] * power[1][i]
                  + spare[i] * power[0][i]
                  + 2 * (cross[i] * omega[i]) * (cross[i] * ofOmega[i]);
        }
      }
    }
  }

  private static void pairVariance(
      double[] first, double[] second, double[] cross, double[] omega, double[] out) {
    for (int i = 0; i < out.length; i++) {
      double shared = cross[i] * omega[i];
      out[i] = first[i] * second[i] + shared * shared;
    }
  }
}
