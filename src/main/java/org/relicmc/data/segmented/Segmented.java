package org.relicmc.data.segmented;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.data.BinnedModel;
import org.relicmc.data.Instrument;
import org.relicmc.data.Observation;
import org.relicmc.data.PointEstimates;
import org.relicmc.data.SegmentSpectra;
import org.relicmc.data.Segments;
import org.relicmc.data.SnrWeights;
import org.relicmc.data.SpectrumSearch;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.support.InputException;

/**
 * The cross-correlation Z of each frequency segment in each period (Wang and Zhang, section 8). A
 * segment of k modes has μ = (k/2) R12 S_h and v = (k/8) M, at its centre or as means over it.
 */
public final class Segmented implements SegmentSpectra {
  private final Instrument instrument;
  private final Segments segments;
  private final double durationSeconds;
  private final int periods;
  private final boolean exactDraws;
  private final BinnedModel model;

  /** k, which need not be whole. */
  private final double[] modes;

  /** The standard deviation of Z with no signal. */
  private final double[] unit;

  public Segmented(
      Signal signal,
      Instrument instrument,
      Segments segments,
      double durationSeconds,
      int periods,
      boolean exactDraws) {
    this.instrument = instrument;
    this.segments = segments;
    this.durationSeconds = durationSeconds;
    this.periods = periods;
    this.exactDraws = exactDraws;
    this.modes = Vectors.map(segments.widthsHz(), width -> width * durationSeconds / periods);
    this.model = BinnedModel.ofPair(signal, segments, instrument, modes);
    this.unit = Vectors.of(modes.length, i -> Math.sqrt(modes[i] / 8) * model.noise()[i]);
  }

  @Override
  public Segmented repeated(int count) {
    return new Segmented(
        model.nodes().signal(),
        instrument,
        segments,
        durationSeconds / periods * count,
        count,
        exactDraws);
  }

  /** The data with this mean and variance (divisor n) of Z over the periods. */
  Observation observe(double[] mean, double[] variance) {
    GaussianData data = data(mean, variance);
    return new Observation(
        segments.table().with("mean", mean).with("variance", variance),
        sky -> List.of(model.under(sky).term(data, Vectors.map(modes, k -> 2 + 6 / k), unit)),
        (sky, values) -> Optional.of(PointEstimates.ofMeans(model.under(sky), hz(), data, values)),
        Observation.ClosedForms.NONE);
  }

  private GaussianData data(double[] mean, double[] variance) {
    return new GaussianData(
        periods,
        Vectors.of(unit.length, i -> mean[i] / unit[i]),
        Vectors.of(unit.length, i -> variance[i] / unit[i] / unit[i]));
  }

  private Observation inNoiseUnits(double[] mean, double[] variance) {
    return observe(
        Vectors.of(unit.length, i -> mean[i] * unit[i]),
        Vectors.of(unit.length, i -> variance[i] * unit[i] * unit[i]));
  }

  @Override
  public Observation noiseFree(double[] truth) {
    GaussianData expected = GaussianData.expected(model, periods, truth);
    return inNoiseUnits(expected.mean(), expected.scatter());
  }

  @Override
  public Observation simulate(double[] truth, UniformRandomProvider random) {
    GaussianData expected = GaussianData.expected(model, periods, truth);
    double[] mean = expected.mean();
    double[] variance = expected.scatter();
    if (exactDraws) {
      new ExactDraws(random, periods).replace(modes, mean, variance);
    } else {
      // The sample mean and variance of Gaussian draws are independent, normal and χ².
      ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
      ContinuousSampler scatter =
          periods > 1
              ? AhrensDieterMarsagliaTsangGammaSampler.of(
                  random, (periods - 1) / 2.0, 2.0 / periods)
              : () -> 0;
      for (int i = 0; i < mean.length; i++) {
        mean[i] += normal.sample() * Math.sqrt(variance[i] / periods);
        variance[i] *= scatter.sample();
      }
    }
    return inNoiseUnits(mean, variance);
  }

  /**
   * The Gaussian likelihood takes the mean and the variance of Z as separate measures of the
   * signal. Where that is loud, Z is skewed, and they are partly one. This is the variance of the
   * score, from the cumulants of Z, over the Fisher information.
   */
  @Override
  public double understatement(double[] values) {
    GaussianData expected = GaussianData.expected(model, 1, values);
    double[] quiet = model.under(model.nodes().signal().none()).variance(values);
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
      scatter +=
          byMean * byMean
              + (2 + kurtosis) * byVariance * byVariance
              + 2 * byMean * byVariance * skewness;
    }
    return information > 0 ? Math.sqrt(scatter / information) : 1;
  }

  @Override
  public double[] hz() {
    return model.hz();
  }

  @Override
  public SnrWeights snrWeights(Signal sky, double[] values) {
    double[] variance = model.under(sky).variance(values);
    return model.snrWeights(
        Vectors.of(variance.length, i -> periods * Math.pow(model.gain()[i], 2) / variance[i]));
  }

  @Override
  public Optional<SegmentSpectra> segmentSpectra() {
    return Optional.of(this);
  }

  @Override
  public PointEstimates ensembleMean(Observation observation) {
    if (periods < 2) {
      throw new InputException(
          "the ensemble method needs at least 2 periods, to measure their scatter");
    }
    double[] hz = model.hz();
    double[] mean = observation.table().column("mean");
    double[] scatter = Vectors.map(observation.table().column("variance"), v -> v / (periods - 1));
    int n = hz.length;
    double[] response = Vectors.of(n, i -> model.gain()[i] * unit[i]);
    // A segment is weighted by its neighbours' scatter, since its own is correlated with its mean.
    IntToDoubleFunction neighbours =
        i ->
            n == 1
                ? 1
                : Math.sqrt(scatter[i == 0 ? 1 : i - 1])
                    * Math.sqrt(scatter[i == n - 1 ? n - 2 : i + 1]);
    return new PointEstimates(
        hz,
        Vectors.of(n, i -> mean[i] / response[i]),
        Vectors.of(n, i -> scatter[i] / response[i] / response[i]),
        Vectors.of(n, i -> response[i] * response[i] / neighbours.applyAsDouble(i)));
  }

  @Override
  public SpectrumSearch maximumLikelihood(Observation observation, double[] values) {
    Table table = observation.table();
    return SpectrumSearch.of(
        model.under(model.nodes().signal().none()),
        data(table.column("mean"), table.column("variance")),
        values);
  }
}
