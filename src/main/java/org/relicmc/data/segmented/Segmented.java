package org.relicmc.data.segmented;

import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import org.relicmc.data.BinnedModel;
import org.relicmc.data.Measurement;
import org.relicmc.data.Observation;
import org.relicmc.data.PerInstrument;
import org.relicmc.data.PointEstimates;
import org.relicmc.data.SegmentSpectra;
import org.relicmc.data.Segments;
import org.relicmc.data.SnrWeights;
import org.relicmc.data.SpectrumSearch;
import org.relicmc.data.Survey;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.Residuals;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.Numbers;

/**
 * The cross-correlation Z of each frequency segment in each period (Wang and Zhang, section 8). A
 * segment of k modes has μ = (k/2) R12 S_h and v = (k/8) M, at its centre or as means over it.
 */
public final class Segmented implements SegmentSpectra {
  /** An error that is too small by this factor makes a 95% interval cover 93%. */
  private static final double UNDERSTATED = 1.08;

  private final Survey survey;
  private final Segments segments;
  private final int periods;
  private final boolean exactDraws;
  private final PerInstrument<BinnedModel> moments;

  /** The standard deviation of each segment's Z under the nominal noise alone. */
  private final PerInstrument<double[]> units;

  /** k, which need not be whole. */
  private final double[] modes;

  /** The moments of the latest truth of a campaign, which is often that of all its runs. */
  private volatile @Nullable Expected latest;

  private record Expected(Truth truth, GaussianData moments) {}

  /** The design for a survey in segments, whose simulated Z is drawn exactly or as a Gaussian. */
  public Segmented(Survey survey, int periods, boolean exactDraws) {
    this.survey = survey;
    this.segments = survey.segments().orElseThrow();
    this.periods = periods;
    this.exactDraws = exactDraws;
    this.modes =
        Vectors.map(segments.widthsHz(), width -> width * survey.durationSeconds() / periods);
    this.moments =
        new PerInstrument<>(
            survey.instrument(),
            (signal, instrument) -> BinnedModel.ofPair(signal, segments, instrument, modes));
    this.units =
        moments.map(
            binned -> Vectors.of(modes.length, i -> Math.sqrt(modes[i] / 8) * binned.noise()[i]));
  }

  @Override
  public Segmented repeated(int count) {
    double seconds = survey.durationSeconds() / periods * count;
    Survey longer = new Survey(survey.instrument(), survey.band(), seconds).in(segments);
    return new Segmented(longer, count, exactDraws);
  }

  @Override
  public Optional<Measurement> on(Segments others) {
    return Optional.of(new Segmented(survey.in(others), periods, exactDraws));
  }

  private BinnedModel binned(Model model) {
    return moments.of(model).under(model.signal());
  }

  /** The data with this mean and variance (divisor n) of Z over the periods. */
  Observation observe(double[] mean, double[] variance) {
    return new Observation() {
      @Override
      public List<LikelihoodTerm> likelihood(Model model) {
        Residuals.Law law = exactDraws ? Segmented.this::cumulants : Residuals.Law.GAUSSIAN;
        return List.of(binned(model).term(data(model, table()), "", law, units.of(model)));
      }

      @Override
      public Table table() {
        return segments.table().with("mean", mean).with("variance", variance);
      }

      @Override
      public Optional<PointEstimates> points(Model model, double[] values) {
        return Optional.of(
            PointEstimates.ofMeans(binned(model), hz(), data(model, table()), values));
      }

      /** Noise-free data count too, since they forecast the errors of real ones. */
      @Override
      public List<String> warningsAt(Model model, double[] bestFit) {
        double factor = understatement(model, bestFit);
        return factor > UNDERSTATED
            ? List.of(
                "with so loud a signal and so few modes in a segment, the Gaussian likelihood's error on the amplitude is too small by a factor of %s; use wider segments or fewer periods"
                    .formatted(Numbers.fixed(factor, 2)))
            : List.of();
      }
    };
  }

  /**
   * Writes the third to sixth cumulants of a segment's Z over those powers of its σ, given its mean
   * over σ. With a² + b² = 1, the j-th is k (j − 1)! [(b + a)^j + (b − a)^j] / (2k)^(j/2).
   */
  private void cumulants(int segment, double mean, double[] out) {
    double root = Math.sqrt(2 * modes[segment]);
    double b = mean / root;
    double a = Math.sqrt(Math.max(0, 1 - b * b));
    double plus = (b + a) * (b + a) / 2;
    double minus = (b - a) * (b - a) / 2;
    for (int j = 3; j <= 6; j++) {
      plus *= (j - 1) * (b + a) / root;
      minus *= (j - 1) * (b - a) / root;
      out[j - 3] = plus + minus;
    }
  }

  private GaussianData data(Model model, Table table) {
    double[] unit = units.of(model);
    double[] mean = table.column("mean");
    double[] variance = table.column("variance");
    double[] scatter = Vectors.of(unit.length, i -> variance[i] / unit[i] / unit[i]);
    return new GaussianData(periods, Vectors.of(unit.length, i -> mean[i] / unit[i]), scatter);
  }

  /** The data whose moments are given in units of a model's nominal noise. */
  private Observation inNoiseUnits(Model model, double[] mean, double[] variance) {
    double[] unit = units.of(model);
    double[] scatter = Vectors.of(unit.length, i -> variance[i] * unit[i] * unit[i]);
    return observe(Vectors.of(unit.length, i -> mean[i] * unit[i]), scatter);
  }

  @Override
  public Observation noiseFree(Truth truth) {
    GaussianData expected = GaussianData.expected(binned(truth.model()), periods, truth.array());
    return inNoiseUnits(truth.model(), expected.mean(), expected.scatter());
  }

  @Override
  public Observation simulateInCampaign(Truth truth, UniformRandomProvider random) {
    if (!exactDraws || !MomentDraws.suit(modes, periods)) {
      return simulate(truth, random);
    }
    Expected expected = latest;
    if (expected == null || !expected.truth().equals(truth)) {
      expected =
          new Expected(truth, GaussianData.expected(binned(truth.model()), periods, truth.array()));
      latest = expected;
    }
    double[] mean = expected.moments().mean().clone();
    double[] variance = expected.moments().scatter().clone();
    MomentDraws.replace(random, periods, modes, mean, variance);
    return inNoiseUnits(truth.model(), mean, variance);
  }

  @Override
  public Observation simulate(Truth truth, UniformRandomProvider random) {
    GaussianData expected = GaussianData.expected(binned(truth.model()), periods, truth.array());
    double[] mean = expected.mean();
    double[] variance = expected.scatter();
    if (exactDraws) {
      new ExactDraws(random, periods).replace(modes, mean, variance);
    } else {
      // The sample mean and variance of Gaussian draws are independent, normal and χ².
      ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
      double shape = (periods - 1) / 2.0;
      ContinuousSampler scatter =
          shape > 0
              ? AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, 2.0 / periods)
              : () -> 0;
      for (int i = 0; i < mean.length; i++) {
        mean[i] += normal.sample() * Math.sqrt(variance[i] / periods);
        variance[i] *= scatter.sample();
      }
    }
    return inNoiseUnits(truth.model(), mean, variance);
  }

  /**
   * The Gaussian likelihood takes the mean and the variance of Z as separate measures of the
   * signal. Where that is loud, Z is skewed, and they are partly one. This is the true scatter of
   * the amplitude over its quoted error: the root of the score's variance, from the cumulants of Z,
   * over the Fisher information.
   */
  public double understatement(Model model, double[] values) {
    GaussianData expected = GaussianData.expected(binned(model), 1, values);
    double[] quiet = moments.of(model).variance(values);
    double information = 0;
    double scatter = 0;
    for (int i = 0; i < modes.length; i++) {
      double variance = expected.scatter()[i];
      double byMean = expected.mean()[i] / Math.sqrt(variance);
      // a and b of ExactDraws, in units in which a² + b² = 1.
      double b = byMean / Math.sqrt(2 * modes[i]);
      double a = Math.sqrt(1 - b * b);
      double byVariance = 1 - a * Math.sqrt(quiet[i] / variance);
      double skewness = Math.sqrt(2 / modes[i]) * b * (3 * a * a + b * b);
      double kurtosis = 3 / modes[i] * (1 + 4 * a * a * b * b);
      information += byMean * byMean + 2 * byVariance * byVariance;
      double independent = byMean * byMean + (2 + kurtosis) * byVariance * byVariance;
      scatter += independent + 2 * byMean * byVariance * skewness;
    }
    return information > 0 ? Math.sqrt(scatter / information) : 1;
  }

  @Override
  public double[] hz() {
    return segments.centresHz();
  }

  @Override
  public SnrWeights snrWeights(Model model, double[] values) {
    BinnedModel binned = binned(model);
    double[] variance = binned.variance(values);
    return binned.snrWeights(
        Vectors.of(variance.length, i -> periods * Math.pow(binned.gain()[i], 2) / variance[i]));
  }

  @Override
  public PointEstimates ensembleMean(Observation observation, Model model) {
    if (periods < 2) {
      throw new InputException(
          "the ensemble method needs at least 2 periods, to measure their scatter");
    }
    double[] gain = moments.of(model).gain();
    double[] unit = units.of(model);
    double[] mean = observation.table().column("mean");
    double[] scatter = Vectors.map(observation.table().column("variance"), v -> v / (periods - 1));
    int n = mean.length;
    double[] omega = new double[n];
    double[] variance = new double[n];
    double[] weight = new double[n];
    for (int i = 0; i < n; i++) {
      double response = gain[i] * unit[i];
      omega[i] = mean[i] / response;
      variance[i] = scatter[i] / response / response;
      // The neighbours' scatter gives the weight, since a segment's is correlated with its mean.
      double below = n == 1 ? 1 : scatter[i == 0 ? 1 : i - 1];
      double above = n == 1 ? 1 : scatter[i == n - 1 ? n - 2 : i + 1];
      weight[i] = response * response / (Math.sqrt(below) * Math.sqrt(above));
    }
    return new PointEstimates(hz(), omega, variance, weight);
  }

  @Override
  public SpectrumSearch maximumLikelihood(Observation observation, Model model, double[] values) {
    return SpectrumSearch.of(moments.of(model), data(model, observation.table()), values);
  }
}
