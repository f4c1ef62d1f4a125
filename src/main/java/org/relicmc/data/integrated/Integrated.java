package org.relicmc.data.integrated;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.data.Estimator;
import org.relicmc.data.Instrument;
import org.relicmc.data.Observation;
import org.relicmc.data.Observation.ClosedForm;
import org.relicmc.data.SnrWeights;
import org.relicmc.data.SpectralModel;
import org.relicmc.detector.Pair;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.FrequencyGrid;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.support.InputException;
import org.relicmc.support.Numbers;

/**
 * One filtered cross-correlation C for each period (Wang and Zhang, section 6). C/T has the same
 * mean in every period, and a variance that falls as 1/T, so the periods reduce exactly to one
 * datum.
 */
public final class Integrated implements Estimator {
  private final SpectralModel spectrum;
  private final double[] widthHz;
  private final double overlapUnit;
  private final double[] durationsSeconds;
  private final Filter filter;

  /**
   * The values at which Q is computed.
   *
   * @param values where Q was fixed when C was computed; they may hold NaN if no use is made of
   *     them
   * @param followsInjection whether they are the injection's, and move with it
   * @param tracking whether the likelihood lets Q follow the parameters, as the paper's does
   */
  public record Filter(double[] values, boolean followsInjection, boolean tracking) {}

  private Integrated(
      SpectralModel spectrum,
      double[] widthHz,
      double overlapUnit,
      double[] durationsSeconds,
      Filter filter) {
    this.spectrum = spectrum;
    this.widthHz = widthHz;
    this.overlapUnit = overlapUnit;
    this.durationsSeconds = durationsSeconds;
    this.filter = filter;
  }

  public static Integrated of(
      Signal signal,
      Instrument instrument,
      FrequencyGrid grid,
      double[] durationsSeconds,
      Filter filter) {
    Pair pair = instrument.detector().network().pair(grid.hz());
    return new Integrated(
        SpectralModel.ofPair(signal, grid.hz(), pair, instrument.noisePlaces(), 1),
        grid.widthHz(),
        pair.overlapUnit(),
        durationsSeconds,
        filter);
  }

  @Override
  public Estimator tunedTo(double[] injection) {
    return filter.followsInjection()
        ? new Integrated(
            spectrum,
            widthHz,
            overlapUnit,
            durationsSeconds,
            new Filter(injection, true, filter.tracking()))
        : this;
  }

  @Override
  public boolean allowsNoSignal() {
    return !filter.tracking();
  }

  private FilteredModel model(boolean tracking) {
    return FilteredModel.of(
        spectrum,
        widthHz,
        overlapUnit,
        Vectors.mean(durationsSeconds),
        tracking ? null : filter.values());
  }

  /** The data with this C for each period. */
  public Observation observe(double[] c) {
    double total = Vectors.sum(durationsSeconds);
    double mean = Vectors.sum(c) / total;
    double scatter =
        Vectors.sum(
                Vectors.of(
                    c.length,
                    i -> durationsSeconds[i] * Math.pow(c[i] / durationsSeconds[i] - mean, 2)))
            / total;
    GaussianData data = new GaussianData(c.length, new double[] {mean}, new double[] {scatter});
    FilteredModel model = model(filter.tracking());
    double logUnit =
        Vectors.mean(Vectors.map(durationsSeconds, t -> Math.log(t * total / c.length))) / 2;
    return new Observation(
        new Table().with("duration", durationsSeconds).with("c", c),
        sky -> List.of(model.under(sky).term(data, Math.exp(logUnit))),
        (sky, values) -> Optional.empty(),
        (values, amplitude) -> {
          List<ClosedForm> forms = new ArrayList<>();
          if (!filter.tracking()) {
            forms.add(
                Observation.linear(
                    model,
                    data,
                    values,
                    amplitude,
                    "signed, for the fixed filter; σ is that with no signal"));
          }
          if (spectrum.signal().parts().size() == 1) {
            forms.add(paperEstimate(data, values, amplitude));
          }
          return forms;
        });
  }

  /**
   * The closed form of section 6.2: the positive root for the mean under the tracking likelihood,
   * turned into an amplitude by taking the mean as proportional to its square.
   */
  private ClosedForm paperEstimate(GaussianData data, double[] values, int amplitude) {
    FilteredModel tracking = model(true);
    double ratio = 1 / (2 * overlapUnit * Vectors.mean(durationsSeconds));
    double meanSquare = data.scatter()[0] + data.mean()[0] * data.mean()[0];
    double mean = 2 * meanSquare / (ratio + Math.sqrt(ratio * ratio + 4 * meanSquare));
    double[] probe = values.clone();
    probe[amplitude] = 1;
    double[] omega = spectrum.signal().omega(probe, spectrum.hz());
    double[] noise = spectrum.under(spectrum.signal().none()).variance(probe);
    double estimate =
        Math.sqrt(
            mean
                / ArrayMath.dot(
                    tracking.meanWeights(),
                    Vectors.of(omega.length, i -> omega[i] * omega[i] / noise[i])));
    probe[amplitude] = estimate;
    double shortfall = 1 - GaussianData.expected(tracking, 1, probe).mean()[0] / mean;
    return new ClosedForm(
        "paper",
        estimate,
        estimate / (2 * Math.sqrt(data.count()[0] * (mean / ratio + 0.5))),
        "the tracking likelihood with the signal left out of M, which overstates the mean of C by "
            + Numbers.fixed(100 * shortfall, 1)
            + "% here");
  }

  @Override
  public Observation noiseFree(double[] truth) {
    // Deviations that alternate in sign, centred and scaled to have exactly the expected scatter.
    int n = durationsSeconds.length;
    double[] root = Vectors.map(durationsSeconds, Math::sqrt);
    double[] sign = Vectors.of(n, i -> i % 2 == 0 ? 1 : -1);
    double along = ArrayMath.dot(sign, root) / ArrayMath.dot(root, root);
    double[] pattern = Vectors.of(n, i -> sign[i] - along * root[i]);
    if (n < 2) {
      throw new InputException("noise-free integrated data need at least 2 periods");
    }
    double norm = Math.sqrt(ArrayMath.dot(pattern, pattern) / n);
    return withDeviations(truth, Vectors.map(pattern, z -> z / norm));
  }

  @Override
  public Observation blank(double[] values) {
    return observe(new double[durationsSeconds.length]);
  }

  @Override
  public Observation simulate(double[] truth, UniformRandomProvider random) {
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    return withDeviations(truth, Vectors.of(durationsSeconds.length, i -> normal.sample()));
  }

  /**
   * Data are always made with a fixed filter, as real ones are, whatever the likelihood assumes.
   */
  private Observation withDeviations(double[] truth, double[] z) {
    GaussianData expected = GaussianData.expected(model(false), 1, truth);
    double variancePerSecond = expected.scatter()[0] * Vectors.mean(durationsSeconds);
    return observe(
        Vectors.of(
            z.length,
            i ->
                durationsSeconds[i] * expected.mean()[0]
                    + z[i] * Math.sqrt(variancePerSecond * durationsSeconds[i])));
  }

  @Override
  public double[] hz() {
    return spectrum.hz();
  }

  @Override
  public SnrWeights snrWeights(Signal sky, double[] values) {
    double total = Vectors.sum(durationsSeconds);
    return SnrWeights.ofMeans(spectrum.under(sky), i -> 2 * total * widthHz[i], values);
  }
}
