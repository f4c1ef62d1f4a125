package org.relicmc.data.covariance;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.data.Measurement;
import org.relicmc.data.NoiseLimited;
import org.relicmc.data.Observation;
import org.relicmc.data.PerInstrument;
import org.relicmc.data.PointEstimates;
import org.relicmc.data.PowerHistory;
import org.relicmc.data.Segments;
import org.relicmc.data.ShortArms;
import org.relicmc.data.SnrWeights;
import org.relicmc.data.Survey;
import org.relicmc.detector.Arms;
import org.relicmc.detector.Period;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.signal.Sky;
import org.relicmc.support.InputException;
import org.relicmc.support.Numbers;

/**
 * The sample covariance Ĉ of a detector's channels, in each segment and period. It is the mean over
 * N = δf × time complex modes, and so has the complex Wishart distribution.
 */
final class SampleCovariance implements NoiseLimited {

  /** A channel whose modes are miscounted by more than this factor has errors that are 10% off. */
  private static final double MISCOUNT = 1.2;

  private final Survey survey;
  private final Segments segments;
  private final Layout layout;
  private final List<Period> periods;
  private final List<String> names;
  private final PerInstrument<Templates> templates;

  /** The design of a survey in segments. */
  SampleCovariance(Survey survey, Layout layout) {
    this.survey = survey;
    this.segments = survey.segments().orElseThrow();
    this.layout = layout;
    this.periods = layout.periods();
    this.names = Layout.group(survey.detector(), layout.observable()).names();
    this.templates =
        new PerInstrument<>(
            survey.instrument(),
            (none, instrument) -> new Templates(none.cosmology(), instrument, segments, layout));
  }

  /**
   * Why segments of so many modes in a period give no covariance of so many channels, if they do
   * not.
   */
  static Optional<String> tooFewModes(double modes, int channels) {
    return modes > channels - 1 + 1e-9
        ? Optional.empty()
        : Optional.of(
            "a segment holds %s modes in a period (its width times the period's length; a bare duration is seconds), and the covariance of %s channels needs more than %s; use wider segments, or fewer periods"
                .formatted(Numbers.brief(modes), channels, channels - 1));
  }

  @Override
  public double[] hz() {
    return segments.centresHz();
  }

  @Override
  public Optional<Measurement> on(Segments others) {
    return Optional.of(new SampleCovariance(survey.in(others), layout));
  }

  @Override
  public boolean seesSky() {
    return survey.detector().arms().isPresent();
  }

  @Override
  public List<String> autoPowerChannels() {
    return seesSky() ? names : survey.detector().network().names();
  }

  @Override
  public boolean crossCorrelatesNetwork() {
    return !seesSky();
  }

  /** The modes of each period that a model tells apart. */
  private List<double[]> modes(Templates of, int distinct) {
    DoubleStream seconds = periods.stream().mapToDouble(Period::observedSeconds);
    return distinct == 1 ? List.of(of.modes(seconds.sum())) : seconds.mapToObj(of::modes).toList();
  }

  private OmegaFilter filter(Model model, double[] values) {
    Templates of = templates.of(model);
    CovarianceModel covariance = of.under(model.signal());
    return new OmegaFilter(
        hz(),
        covariance,
        values,
        of.response(Sky.ISOTROPIC).get(0),
        modes(of, covariance.periods()));
  }

  @Override
  public SnrWeights snrWeights(Model model, double[] values) {
    return filter(model, values).snrWeights();
  }

  /** Σ N tr(C⁻¹ S C⁻¹ S) over the periods, where S is the covariance of what is sought. */
  @Override
  public double[] squaredSnr(Signal sought, Model model, double[] values) {
    Templates of = templates.of(model);
    CovarianceModel whole = of.under(model.signal());
    CovarianceModel part = of.of(sought);
    List<double[]> modes = modes(of, Math.max(whole.periods(), part.periods()));
    IntFunction<Hermitian> covariance = whole.at(values);
    IntFunction<Hermitian> signal = part.at(values);
    double[] squared = new double[segments.size()];
    for (int p = 0; p < modes.size(); p++) {
      for (double[] numbers :
          new Standardiser(covariance.apply(p), modes.get(p)).of(signal.apply(p))) {
        ArrayMath.addProducts(numbers, numbers, squared);
      }
    }
    return squared;
  }

  @Override
  public List<String> warnings(Truth truth) {
    List<String> warnings =
        new ArrayList<>(ShortArms.warnings(survey.detector(), hz(), this, truth));
    if (!anisotropic(truth.model()).parts().isEmpty()) {
      warnings.addAll(survey.detector().skyCaveats());
    }
    if (truth.complete()) {
      warnings.addAll(unresolvedSky(truth.model(), truth.array(), "the injection"));
    }
    if (segments.grid().averages()) {
      miscounted(templates.of(truth.model()).modeFractions()).ifPresent(warnings::add);
    }
    return warnings;
  }

  private static Signal anisotropic(Model model) {
    return model.components(part -> part.sky() != Sky.ISOTROPIC);
  }

  /**
   * Says if a component is heard at frequencies that resolve more of its sky than the response
   * keeps.
   */
  private List<String> unresolvedSky(Model model, double[] values, String where) {
    double[] hz = hz();
    double limitHz =
        survey.detector().arms().map(Arms::skyResolvedHz).orElse(Double.POSITIVE_INFINITY);
    if (hz[hz.length - 1] <= limitHz || anisotropic(model).parts().isEmpty()) {
      return List.of();
    }
    double[] squared = squaredSnr(anisotropic(model), model, values);
    double snr =
        Math.sqrt(Vectors.sum(Vectors.of(hz.length, i -> hz[i] > limitHz ? squared[i] : 0)));
    return snr > 1
        ? List.of(
            "at %s, what is not isotropic has an SNR of %s above %s Hz, where its response lacks the sky's fine detail and can be tens of percent off; end the band there"
                .formatted(where, Numbers.significant(snr, 2), Numbers.significant(limitHz, 2)))
        : List.of();
  }

  /**
   * Says where a mean over a segment holds many more or fewer modes of one channel than of the
   * first.
   */
  private Optional<String> miscounted(List<double[]> fractions) {
    for (int c = 1; c < fractions.size(); c++) {
      double[] first = fractions.get(0);
      double[] other = fractions.get(c);
      double[] factors =
          Vectors.of(first.length, i -> Math.max(first[i] / other[i], other[i] / first[i]));
      int worst = Vectors.indexOfMax(factors);
      if (factors[worst] > MISCOUNT) {
        return Optional.of(
            "the noise is so steep across the segment at %s Hz that its mean is worth %s%% of the modes in %s, and %s%% in %s; all channels count as %s does, so errors that rest on %s there are off; use narrower segments"
                .formatted(
                    Numbers.brief(hz()[worst]),
                    Numbers.fixed(100 * first[worst], 0),
                    names.get(0),
                    Numbers.fixed(100 * other[worst], 0),
                    names.get(c),
                    names.get(0),
                    names.get(c)));
      }
    }
    return Optional.empty();
  }

  @Override
  public Observation noiseFree(Truth truth) {
    Templates of = templates.of(truth.model());
    CovarianceModel model = of.under(truth.signal());
    IntFunction<Hermitian> covariance = model.at(truth.array());
    List<Hermitian> distinct =
        IntStream.range(0, model.periods())
            .mapToObj(p -> covariance.apply(p).under(of.colouring()))
            .toList();
    return observe(
        distinct.size() == 1 ? Collections.nCopies(periods.size(), distinct.get(0)) : distinct);
  }

  @Override
  public Observation simulate(Truth truth, UniformRandomProvider random) {
    Templates of = templates.of(truth.model());
    IntFunction<Hermitian> covariance = of.under(truth.signal()).at(truth.array());
    List<Hermitian> drawn = new ArrayList<>();
    for (double[] modes : modes(of, periods.size())) {
      Optional<String> fault = tooFewModes(Vectors.min(modes), names.size());
      if (fault.isPresent()) {
        throw new InputException(fault.get());
      }
      drawn.add(
          Sample.draw(
              of.colouring().times(covariance.apply(drawn.size()).cholesky()), modes, random));
    }
    return observe(drawn);
  }

  /** The data whose columns are the {@link Hermitian#parts} of each period in turn. */
  Observation ofColumns(List<double[]> columns) {
    int parts = names.size() * names.size();
    return observe(
        IntStream.range(0, periods.size())
            .mapToObj(
                p ->
                    new Hermitian(
                        names.size(),
                        columns.subList(p * parts, (p + 1) * parts).toArray(double[][]::new)))
            .toList());
  }

  /** The data with these matrices in each period, in 1/Hz and in the detector's channels. */
  private Observation observe(List<Hermitian> matrices) {
    return new Observation() {
      private List<Sample> samples(Model model) {
        List<double[]> modes = modes(templates.of(model), periods.size());
        return IntStream.range(0, modes.size())
            .mapToObj(p -> new Sample(matrices.get(p), modes.get(p)))
            .toList();
      }

      private WishartTerm term(Model model) {
        return WishartTerm.of(hz(), templates.of(model), model.signal(), samples(model));
      }

      @Override
      public List<PowerHistory> histories(Model model, double[] values) {
        return seesSky() && periods.size() > 1
            ? new Seasons(periods, samples(model), templates.of(model), model.signal(), values)
                .histories()
            : List.of();
      }

      @Override
      public List<LikelihoodTerm> likelihood(Model model) {
        return List.of(term(model));
      }

      @Override
      public List<String> warningsAt(Model model, double[] bestFit) {
        return unresolvedSky(model, bestFit, "the best fit");
      }

      @Override
      public Table table() {
        return CovarianceFile.table(layout.stated(segments.table()), names, matrices);
      }

      @Override
      public Optional<PointEstimates> points(Model model, double[] values) {
        double[] omega = model.signal().omega(values, segments.grid().hz());
        return Optional.of(filter(model, values).estimates(term(model).sum().samples(), omega));
      }
    };
  }
}
