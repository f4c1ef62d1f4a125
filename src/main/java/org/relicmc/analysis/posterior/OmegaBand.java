package org.relicmc.analysis.posterior;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.analysis.detection.Sensitivity;
import org.relicmc.data.DataSet;
import org.relicmc.data.Observation;
import org.relicmc.data.OmegaDensities;
import org.relicmc.data.PointEstimates;
import org.relicmc.data.SnrWeights;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.ExtraNeutrinos;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalPart;
import org.relicmc.signal.Spectrum;
import org.relicmc.signal.Spliced;

/**
 * The posterior of the background's Ω(f), with what each data set could see and did see.
 *
 * @param samples the values of all parameters at the equally weighted samples that were used
 * @param quantiles the frequency in Hz, and q0.025 and so on for each of {@link Marginal#LEVELS}
 * @param medians the median Ω of each component by its name, but for one that is the whole
 *     background
 */
public record OmegaBand(
    Experiment experiment,
    double[] bestFit,
    List<double[]> samples,
    Table quantiles,
    Map<String, double[]> medians,
    List<Data> data) {
  private static final double USUAL_SPECIES = 0.3;

  private static final int POINTS = 160;
  private static final int MOST_POINTS = 1200;
  private static final int POINTS_IN_FEATURE = 5;
  private static final int BINS = 28;

  /**
   * How a band is computed.
   *
   * @param span turns the frequencies of the data into those that are wanted
   * @param samples the most samples to use
   * @param threshold the SNR of the sensitivities
   */
  public record Request(UnaryOperator<Band> span, int samples, double threshold) {
    /** What a run's own plot needs. */
    public static Request usual() {
      return new Request(UnaryOperator.identity(), 1000, Detectability.defaultThreshold());
    }
  }

  /**
   * One data set.
   *
   * @param index among the run's data sets
   * @param sensitivity power-law-integrated, with the foregrounds as noise
   * @param points binned, and less those foregrounds
   */
  public record Data(
      int index,
      Band band,
      Optional<double[]> sensitivity,
      Optional<PointEstimates> points,
      Optional<OmegaDensities> densities) {}

  /** The Ω that makes this ΔN_eff over one e-fold of frequency; imposed if it is a constraint. */
  public record NeutrinoBound(double species, double omega, boolean imposed) {}

  /** Whether some data set has a sensitivity or densities, against which to draw Ω. */
  public static boolean exists(Experiment experiment, List<Observation> observations) {
    return drawn(experiment, observations).findAny().isPresent();
  }

  private static IntStream drawn(Experiment experiment, List<Observation> observations) {
    IntPredicate hasSnr = d -> experiment.dataSets().get(d).measurement().snr().isPresent();
    return IntStream.range(0, observations.size())
        .filter(hasSnr.or(d -> observations.get(d).densities().isPresent()));
  }

  public static OmegaBand of(Posterior posterior) {
    Chains chains = posterior.result().chains();
    Experiment experiment = posterior.experiment();
    List<Observation> observations = posterior.observed().observations();
    IntFunction<double[]> values = row -> experiment.space().values(chains.point(row));
    return of(
        experiment, observations, posterior.bestFit(), chains.rows(), values, Request.usual());
  }

  /** From the values of all parameters in each of so many equally weighted rows. */
  public static OmegaBand of(
      Experiment experiment,
      List<Observation> observations,
      double[] bestFit,
      int rows,
      IntFunction<double[]> values,
      Request request) {
    Signal signal = experiment.signal();
    IntFunction<Data> ofSet =
        d -> data(experiment, d, observations.get(d), bestFit, request.threshold);
    List<Data> data = drawn(experiment, observations).mapToObj(ofSet).toList();
    double[] hz = frequencies(Spliced.of(signal), bestFit, request.span.apply(observed(data)));

    List<double[]> samples =
        Arrays.stream(Vectors.evenRows(rows, request.samples)).mapToObj(values).toList();
    Map<String, double[]> medians = new LinkedHashMap<>();
    components(signal)
        .forEach(
            (name, part) -> {
              if (!signal.sought().parts().equals(List.of(part))) {
                medians.put(name, quantiles(signal.only(part), samples, hz).column("q0.5"));
              }
            });
    return new OmegaBand(
        experiment, bestFit, samples, quantiles(signal.sought(), samples, hz), medians, data);
  }

  /** A signal's components by name. Those that share one are numbered from 1. */
  public static Map<String, SignalPart> components(Signal signal) {
    Map<String, SignalPart> named = new LinkedHashMap<>();
    for (SignalPart part : signal.parts()) {
      List<SignalPart> alike =
          signal.parts().stream().filter(other -> other.name().equals(part.name())).toList();
      named.put(part.name() + (alike.size() > 1 ? "_" + (alike.indexOf(part) + 1) : ""), part);
    }
    return named;
  }

  /**
   * From the lowest frequency of the data to the highest. One bin alone is given a width to draw
   * over.
   */
  private static Band observed(List<Data> data) {
    Band all = Band.spanning(data.stream().map(Data::band).toList());
    return new Band(all.lowHz(), Math.max(all.highHz(), 1.5 * all.lowHz()));
  }

  /** Frequencies across a band that resolve the features of the best fit. */
  private static double[] frequencies(Signal signal, double[] bestFit, Band band) {
    double span = Math.log(band.highHz() / band.lowHz());
    double finest =
        signal.features(new Bounds(bestFit, bestFit), band).stream()
            .mapToDouble(Spectrum.Feature::logWidth)
            .min()
            .orElse(span);
    int usual = POINTS * (int) Math.max(1, span / Math.log(1e4));
    return band.grid(
        Math.max(usual, (int) Math.min(MOST_POINTS, POINTS_IN_FEATURE * span / finest)));
  }

  /** The frequencies of its curves, in Hz. */
  public double[] hz() {
    return quantiles.column("frequency");
  }

  /** h², with h = H0 / (100 km/s/Mpc). */
  public double littleHSquared() {
    return experiment.signal().cosmology().littleHSquared();
  }

  /**
   * The true Ω of what the quantiles are of, if the truth is known and has any. It may be of
   * another model.
   */
  public Optional<double[]> injection() {
    Signal truth = experiment.truth().signal();
    return injected(
        experiment.signal().background().parts().isEmpty()
            ? truth.foregrounds()
            : truth.background());
  }

  /** The true Ω of the foregrounds, where the fit may have others or none. */
  public Optional<double[]> injectedForegrounds() {
    boolean apart =
        experiment.misspecified() && !experiment.signal().background().parts().isEmpty();
    return apart ? injected(experiment.truth().signal().foregrounds()) : Optional.empty();
  }

  private Optional<double[]> injected(Signal components) {
    return experiment.injected() && !components.parts().isEmpty()
        ? Optional.of(experiment.truth().under(Spliced.of(components)).omega(hz()))
        : Optional.empty();
  }

  private static Data data(
      Experiment experiment, int index, Observation data, double[] values, double threshold) {
    DataSet set = experiment.dataSets().get(index);
    Model model = experiment.model();
    Signal signal = model.signal();
    Model quiet = model.under(signal.mixed() ? signal.foregrounds() : signal.none());
    Band band = set.band().orElseThrow();

    Optional<SnrWeights> weights = set.measurement().snr().map(s -> s.snrWeights(quiet, values));
    Optional<double[]> sensitivity =
        weights.map(w -> Sensitivity.reach(w, threshold, band.grid(POINTS), signal.cosmology()));
    Optional<PointEstimates> points =
        data.points(model, values)
            .map(all -> signal.mixed() ? lessForegrounds(all, set, model, values) : all);
    return new Data(index, band, sensitivity, points.map(p -> p.binned(BINS)), data.densities());
  }

  /** The run's constraint, or for a joint run with none the usual one. */
  public Optional<NeutrinoBound> neutrinoBound() {
    OptionalDouble imposed =
        experiment.space().constraints().stream()
            .filter(constraint -> constraint.name().startsWith(ExtraNeutrinos.NAME))
            .mapToDouble(Constraint::maximum)
            .filter(Double::isFinite)
            .min();
    double species = imposed.orElse(USUAL_SPECIES);
    double omega = species * ExtraNeutrinos.DENSITY / littleHSquared();
    return imposed.isPresent() || experiment.dataSets().size() > 1
        ? Optional.of(new NeutrinoBound(species, omega, imposed.isPresent()))
        : Optional.empty();
  }

  /** The residuals plus the background, which takes the foregrounds off as each bin sees them. */
  private static PointEstimates lessForegrounds(
      PointEstimates points, DataSet set, Model model, double[] values) {
    Truth truth = Truth.of(model, values);
    Optional<Observation> expected = set.measurement().simulator().map(s -> s.noiseFree(truth));
    PointEstimates seen = expected.flatMap(data -> data.points(model, values)).orElse(null);
    double[] fitted = seen != null ? seen.omega() : model.signal().omega(values, points.hz());
    double[] background = model.signal().background().omega(values, points.hz());
    double[] omega = Vectors.of(fitted.length, i -> points.omega()[i] - fitted[i] + background[i]);
    return new PointEstimates(points.hz(), omega, points.variance(), points.weight());
  }

  /**
   * The frequencies in Hz, and there the quantiles of a signal's Ω over some arrays of all values.
   */
  static Table quantiles(Signal signal, List<double[]> samples, double[] hz) {
    int count = samples.size();
    Signal.Evaluator evaluator = Spliced.of(signal).at(hz);
    double[][] spectra = new double[count][hz.length];
    evaluator.expect(samples);
    for (int s = 0; s < count; s++) {
      evaluator.omega(samples.get(s), spectra[s]);
    }
    double[][] levels = new double[Marginal.LEVELS.size()][hz.length];
    for (int i = 0; i < hz.length; i++) {
      int at = i;
      double[] omega = Vectors.of(count, s -> spectra[s][at]);
      // Beyond its data, a model may have no value.
      boolean known = Vectors.min(omega) >= 0 && Double.isFinite(Vectors.sum(omega));
      Ranking ranking = known ? Ranking.of(omega) : null;
      for (int k = 0; k < levels.length; k++) {
        levels[k][i] = ranking == null ? Double.NaN : ranking.quantile(Marginal.LEVELS.get(k));
      }
    }
    Table table = new Table().with("frequency", hz);
    IntStream.range(0, levels.length)
        .forEach(k -> table.with("q" + Marginal.LEVELS.get(k), levels[k]));
    return table;
  }
}
