package org.relicmc.data.integrated;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import org.relicmc.data.ClosedForm;
import org.relicmc.data.Measurement;
import org.relicmc.data.NoiseLimited;
import org.relicmc.data.Observation;
import org.relicmc.data.PerInstrument;
import org.relicmc.data.SnrWeights;
import org.relicmc.data.SpectralModel;
import org.relicmc.detector.Pair;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.model.Instrument;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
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
public final class Integrated implements NoiseLimited {
  private final Instrument fitted;

  /** Gives the grid for steps of at most so much in ln f. */
  private final DoubleFunction<FrequencyGrid> grids;

  private final double logStep;
  private final FrequencyGrid grid;
  private final PerInstrument<Pairing> pairs;
  private final double[] durationsSeconds;
  private final Filter filter;
  private double @Nullable [] fixedFilter;

  /**
   * What Q is computed for.
   *
   * @param assumed the signal and noise for which Q was fixed when C was computed
   * @param followsInjection whether that is the injection, and moves with it
   * @param tracking whether the likelihood lets Q follow the parameters, as the paper's does
   */
  public record Filter(Truth assumed, boolean followsInjection, boolean tracking) {}

  /** A pair's moments on the grid, with its R12 for γ = 1 and its √(S_n1 S_n2). */
  record Pairing(SpectralModel spectrum, double overlapUnit, double[] noise) {
    static Pairing at(double[] hz, Signal signal, Instrument instrument) {
      Pair pair = instrument.detector().network().pair(hz);
      SpectralModel spectrum = SpectralModel.ofPair(signal, hz, instrument, pair, 1);
      return new Pairing(spectrum, pair.overlapUnit(), pair.geometricNoise());
    }

    /** Q √(S_n1 S_n2) of the filter that is best for a truth. */
    double[] filter(Truth assumed) {
      double[] omega =
          assumed.knowsSignal() && assumed.knowsNoise()
              ? assumed.omega(spectrum.hz())
              : new double[1];
      if (assumed.signal().parts().isEmpty()) {
        throw new InputException(
            "the truth holds no signal to build the integrated estimator's filter from: give"
                + " 'filter' a value for each free parameter, with an amplitude above 0");
      } else if (!(Vectors.max(omega) > 1e-100)) {
        throw new InputException(
            "the integrated estimator needs a signal to build its filter from: give 'injection' or"
                + " 'filter' a value for every parameter, with an amplitude above 0");
      }
      double[] variance = spectrum.under(assumed.signal()).variance(assumed.array());
      double[] cross = spectrum.cross();
      return Vectors.of(omega.length, i -> cross[i] / overlapUnit * omega[i] / variance[i]);
    }
  }

  Integrated(
      Instrument fitted,
      DoubleFunction<FrequencyGrid> grids,
      double logStep,
      double[] durationsSeconds,
      Filter filter) {
    this.fitted = fitted;
    this.grids = grids;
    this.logStep = logStep;
    this.grid = grids.apply(logStep);
    this.pairs =
        new PerInstrument<>(fitted, (signal, instrument) -> Pairing.at(hz(), signal, instrument));
    this.durationsSeconds = durationsSeconds;
    this.filter = filter;
  }

  /** A design with another filter, which shares all that was computed for the first. */
  private Integrated(Integrated design, Filter filter) {
    this.fitted = design.fitted;
    this.grids = design.grids;
    this.logStep = design.logStep;
    this.grid = design.grid;
    this.pairs = design.pairs;
    this.durationsSeconds = design.durationsSeconds;
    this.filter = filter;
  }

  @Override
  public Optional<Measurement> withLogStep(double step) {
    return Optional.of(
        new Integrated(fitted, grids, Math.min(step, logStep / 2), durationsSeconds, filter));
  }

  @Override
  public Measurement tunedTo(Truth truth) {
    Filter moved = new Filter(truth, true, filter.tracking());
    return filter.followsInjection() ? new Integrated(this, moved) : this;
  }

  @Override
  public boolean allows(Signal kept) {
    return !filter.tracking();
  }

  @Override
  public Optional<String> objection() {
    String objection = "this likelihood measures the filter and not the sky";
    return filter.tracking() ? Optional.of(objection) : Optional.empty();
  }

  private SpectralModel spectrum(Model model) {
    return pairs.of(model).spectrum().under(model.signal());
  }

  /** Q √(S_n1 S_n2) of the fixed filter, with a model's nominal noise under the root. */
  synchronized double[] fixedFilter(Model model) {
    Pairing assumed = pairs.of(filter.assumed().model());
    double[] scaled = fixedFilter != null ? fixedFilter : assumed.filter(filter.assumed());
    fixedFilter = scaled;
    double[] noise = pairs.of(model).noise();
    return Vectors.of(scaled.length, i -> scaled[i] * (noise[i] / assumed.noise()[i]));
  }

  private FilteredModel filtered(Model model, boolean tracking) {
    double period = Vectors.mean(durationsSeconds);
    double[] widthHz = grid.widthHz();
    return tracking
        ? FilteredModel.tracking(spectrum(model), widthHz, period, pairs.of(model).overlapUnit())
        : FilteredModel.fixed(spectrum(model), widthHz, period, fixedFilter(model));
  }

  /** The data with this C for each period. */
  public Observation observe(double[] c) {
    double total = Vectors.sum(durationsSeconds);
    double mean = Vectors.sum(c) / total;
    IntToDoubleFunction square =
        i -> durationsSeconds[i] * Math.pow(c[i] / durationsSeconds[i] - mean, 2);
    double scatter = Vectors.sum(Vectors.of(c.length, square)) / total;
    GaussianData data = new GaussianData(c.length, new double[] {mean}, new double[] {scatter});

    double logUnit =
        Vectors.mean(Vectors.map(durationsSeconds, t -> Math.log(t * total / c.length))) / 2;
    return new Observation() {
      @Override
      public List<LikelihoodTerm> likelihood(Model model) {
        return List.of(filtered(model, filter.tracking()).term(data, Math.exp(logUnit)));
      }

      @Override
      public Table table() {
        return new Table().with("duration", durationsSeconds).with("c", c);
      }

      @Override
      public List<ClosedForm> closedForms(Model model, double[] values, int amplitude) {
        List<ClosedForm> forms = new ArrayList<>();
        if (!filter.tracking()) {
          String note = "signed, for the fixed filter; σ is that with no signal";
          forms.add(ClosedForm.linear(filtered(model, false), data, values, amplitude, note));
        }
        if (model.signal().parts().size() == 1) {
          forms.add(paperEstimate(model, data, values, amplitude));
        }
        return forms;
      }
    };
  }

  /**
   * The closed form of section 6.2: the positive root for the mean under the tracking likelihood,
   * turned into an amplitude by taking the mean as proportional to its square.
   */
  private ClosedForm paperEstimate(Model model, GaussianData data, double[] values, int amplitude) {
    FilteredModel tracking = filtered(model, true);
    SpectralModel spectrum = spectrum(model);
    double ratio = 1 / (2 * pairs.of(model).overlapUnit() * Vectors.mean(durationsSeconds));
    double meanSquare = data.scatter()[0] + data.mean()[0] * data.mean()[0];
    double mean = 2 * meanSquare / (ratio + Math.sqrt(ratio * ratio + 4 * meanSquare));
    double[] probe = values.clone();
    probe[amplitude] = 1;
    double[] omega = spectrum.signal().omega(probe, spectrum.hz());
    double[] noise = spectrum.under(spectrum.signal().none()).variance(probe);
    double[] terms = Vectors.of(omega.length, i -> omega[i] * omega[i] / noise[i]);
    double estimate = Math.sqrt(mean / ArrayMath.dot(tracking.meanWeights(), terms));
    probe[amplitude] = estimate;
    double shortfall = 1 - GaussianData.expected(tracking, 1, probe).mean()[0] / mean;
    double sigma = estimate / (2 * Math.sqrt(data.count()[0] * (mean / ratio + 0.5)));
    String note =
        "the tracking likelihood with the signal left out of M, which overstates the mean of C by %s%% here"
            .formatted(Numbers.fixed(100 * shortfall, 1));
    return new ClosedForm("paper", estimate, sigma, note);
  }

  @Override
  public Observation noiseFree(Truth truth) {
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
  public Observation forForecast(Truth truth) {
    return observe(new double[durationsSeconds.length]);
  }

  @Override
  public Observation simulate(Truth truth, UniformRandomProvider random) {
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    return withDeviations(truth, Vectors.of(durationsSeconds.length, i -> normal.sample()));
  }

  /** Data are made with a fixed filter, as real ones are, whatever the likelihood assumes. */
  private Observation withDeviations(Truth truth, double[] z) {
    GaussianData expected = GaussianData.expected(filtered(truth.model(), false), 1, truth.array());
    double variancePerSecond = expected.scatter()[0] * Vectors.mean(durationsSeconds);
    double[] sigma = Vectors.map(durationsSeconds, t -> Math.sqrt(variancePerSecond * t));
    double mean = expected.mean()[0];
    return observe(Vectors.of(z.length, i -> durationsSeconds[i] * mean + z[i] * sigma[i]));
  }

  @Override
  public double[] hz() {
    return grid.hz();
  }

  @Override
  public SnrWeights snrWeights(Model model, double[] values) {
    double total = Vectors.sum(durationsSeconds);
    return SnrWeights.ofMeans(spectrum(model), i -> 2 * total * grid.widthHz()[i], values);
  }
}
