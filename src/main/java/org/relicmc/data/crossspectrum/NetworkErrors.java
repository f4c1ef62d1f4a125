package org.relicmc.data.crossspectrum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.relicmc.data.PairSnr;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Network;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Cosmology;
import org.relicmc.signal.Signal;

/**
 * The errors of the best combination of a network's pairs: 1/σ² = 2 T δf (S_h/Ω)² Rᵀ M⁻¹ R, where
 * M_(ij)(kl) = C_ik C_jl + C_il C_jk and C_ij = S_n,i δ_ij + R_ij S_h.
 */
final class NetworkErrors implements ForecastSpectrum.Errors {
  private final double[] hz;
  private final double samples;
  private final List<String> names;
  private final List<Network.Baseline> baselines;

  /** R_ij S_h / (Ω √(S_n,i S_n,j)), by i, j and segment. */
  private final double[][][] perOmega;

  /** A run asks several times about the same signal. */
  private volatile Known latest = new Known(new double[0], new double[0]);

  private record Known(double[] omega, double[] sigma) {}

  /** The errors for segments at these frequencies, each with 2 T δf samples. */
  NetworkErrors(Cosmology cosmology, Network network, double[] hz, double samples) {
    this.hz = hz;
    this.samples = samples;
    this.names = network.names();
    this.baselines = network.baselines();
    List<Channel> channels = network.channels(hz);
    double[][] scale = new double[names.size()][];
    this.perOmega = new double[scale.length][scale.length][];
    for (int i = 0; i < scale.length; i++) {
      double[] noise = channels.get(i).noise();
      double[] root =
          Vectors.of(hz.length, k -> Math.sqrt(cosmology.strainPowerPerOmega(hz[k]) / noise[k]));
      scale[i] = root;
      for (int j = 0; j <= i; j++) {
        double[] response = i == j ? channels.get(i).response() : network.response(j, i, hz);
        double[] other = scale[j];
        perOmega[i][j] = Vectors.of(hz.length, k -> response[k] * root[k] * other[k]);
        perOmega[j][i] = perOmega[i][j];
      }
    }
  }

  @Override
  public double[] sigma(Signal signal, double[] values) {
    double[] omega = signal.omega(values, hz);
    Known known = latest;
    if (!Arrays.equals(known.omega(), omega)) {
      PairCovariance covariance = new PairCovariance(perOmega, baselines);
      double[] information = Vectors.of(hz.length, k -> Vectors.sum(covariance.terms(k, omega[k])));
      known =
          new Known(omega, Vectors.map(information, f -> 1 / Math.sqrt(samples * Math.max(0, f))));
      latest = known;
    }
    return known.sigma();
  }

  @Override
  public List<PairSnr> pairs(Signal sought, Signal signal, double[] values) {
    double[] seen = sought.omega(values, hz);
    double[] omega = signal.omega(values, hz);
    PairCovariance covariance = new PairCovariance(perOmega, baselines);
    double[] alone = new double[baselines.size()];
    double[] together = new double[alone.length];
    for (int k = 0; k < hz.length; k++) {
      double[] terms = covariance.terms(k, omega[k]);
      double weight = samples * seen[k] * seen[k];
      for (int p = 0; p < terms.length; p++) {
        together[p] += weight * terms[p];
        alone[p] += weight * covariance.alone(p, k, omega[k]);
      }
    }
    double total = Vectors.sum(together);
    List<PairSnr> pairs = new ArrayList<>();
    for (int p = 0; p < alone.length; p++) {
      String first = names.get(baselines.get(p).first());
      String second = names.get(baselines.get(p).second());
      pairs.add(new PairSnr(first, second, Math.sqrt(alone[p]), together[p] / total));
    }
    return pairs;
  }
}
