package org.relicmc.data.pulsararray;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.data.NoiseLimited;
import org.relicmc.data.Observation;
import org.relicmc.data.PointEstimates;
import org.relicmc.data.SnrWeights;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.inference.likelihood.GaussianTerm;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.Residuals;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Eigensystem;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;

/**
 * Equal pulsars with white noise. Their residuals have the covariance P δ_ab + Γ_ab S_r, so in the
 * eigenvectors of Γ each bin holds one independent complex amplitude for each pulsar, with the
 * power P + λ S_r. The data run through the modes of one bin, then the next.
 *
 * @param whiteNoise P in s²/Hz
 */
record PulsarArray(double[] hz, int modes, double whiteNoise, double[] eigenvalues)
    implements NoiseLimited {
  private static final double AMPLITUDES = 2;

  PulsarArray(double[] hz, int pulsars, double whiteNoise) {
    this(hz, pulsars, whiteNoise, eigenvalues(pulsars));
  }

  private ModeModel moments(Model model) {
    int[] bin = IntStream.range(0, modes * hz.length).map(i -> i / modes).toArray();
    double[] residualPower = Vectors.map(hz, model.signal().cosmology()::residualPowerPerOmega);
    double[] perOmega =
        Vectors.of(bin.length, i -> eigenvalues[i % modes] * residualPower[bin[i]] / whiteNoise);
    return new ModeModel(model.signal(), hz, bin, perOmega);
  }

  static String column(int mode) {
    return "mode_" + (mode + 1);
  }

  /** The data with these powers, in s²/Hz. */
  Observation observe(double[] power) {
    double[] scatter = Vectors.map(power, p -> p / whiteNoise);
    GaussianData data = new GaussianData(AMPLITUDES, new double[power.length], scatter);
    return new Observation() {
      /** The modes of a bin share a frequency, so there is no axis along which to compress. */
      @Override
      public List<LikelihoodTerm> likelihood(Model model) {
        ModeModel moments = moments(model);
        Residuals fit = new Residuals(moments, data, Vectors.select(hz, moments.bin()), false);
        double[] unit = Vectors.filled(data.size(), Math.sqrt(whiteNoise));
        return List.of(new GaussianTerm(fit, null, unit));
      }

      @Override
      public Table table() {
        Table table = new Table().with("frequency", hz);
        for (int mode : IntStream.range(0, modes).toArray()) {
          table.with(column(mode), Vectors.of(hz.length, bin -> power[bin * modes + mode]));
        }
        return table;
      }

      @Override
      public Optional<PointEstimates> points(Model model, double[] values) {
        return Optional.of(excess(moments(model), data, values));
      }
    };
  }

  /** Each bin's power less the white noise, as Ω. */
  private PointEstimates excess(ModeModel model, GaussianData data, double[] values) {
    double[] variance = model.variance(values);
    double[] perOmega = model.perOmega();
    double[] weight = model.information(variance);
    double[] sum =
        model.summed(i -> perOmega[i] * (data.scatter()[i] - 1) / (variance[i] * variance[i]));
    // With two amplitudes, P²/2 has the expectation of (true power)².
    double[] spread =
        model.summed(
            i -> Math.pow(perOmega[i] * data.scatter()[i] / (variance[i] * variance[i]), 2) / 2);
    double[] omega = Vectors.of(sum.length, k -> sum[k] / weight[k]);
    double[] errors = Vectors.of(sum.length, k -> spread[k] / (weight[k] * weight[k]));
    return new PointEstimates(hz, omega, errors, weight);
  }

  @Override
  public Observation noiseFree(Truth truth) {
    return drawn(truth, () -> whiteNoise);
  }

  @Override
  public Observation simulate(Truth truth, UniformRandomProvider random) {
    return drawn(truth, ZigguratSampler.Exponential.of(random, whiteNoise));
  }

  private Observation drawn(Truth truth, ContinuousSampler noisePower) {
    double[] variance = moments(truth.model()).variance(truth.array());
    return observe(Vectors.map(variance, v -> v * noisePower.sample()));
  }

  @Override
  public SnrWeights snrWeights(Model model, double[] values) {
    ModeModel moments = moments(model);
    return SnrWeights.of(hz, moments.information(moments.variance(values)));
  }

  @Override
  public List<String> autoPowerChannels() {
    return IntStream.range(0, modes).mapToObj(PulsarArray::column).toList();
  }

  @Override
  public boolean gathersSteadily() {
    return false;
  }

  /** The eigenvalues of Γ, the largest first. The pulsar term makes Γ_aa = 1. */
  static double[] eigenvalues(int pulsars) {
    double[] height = Vectors.of(pulsars, a -> 1 - (2.0 * a + 1) / pulsars);
    double[] radius = Vectors.map(height, z -> Math.sqrt(1 - z * z));
    double turn = Math.PI * (3 - Math.sqrt(5));
    double[][] cosine =
        Matrices.of(
            pulsars,
            (a, b) -> height[a] * height[b] + radius[a] * radius[b] * Math.cos(turn * (a - b)));
    return Eigensystem.valuesOf(
        Matrices.of(pulsars, (a, b) -> a == b ? 1 : correlation(cosine[a][b])));
  }

  private static double correlation(double cosine) {
    double x = (1 - cosine) / 2;
    return 1.5 * x * Math.log(x) - x / 4 + 0.5;
  }
}
