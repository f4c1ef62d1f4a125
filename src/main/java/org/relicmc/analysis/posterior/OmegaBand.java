package org.relicmc.analysis.posterior;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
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
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.ExtraNeutrinos;
import org.relicmc.signal.Signal;

/**
 * The posterior of the background's Ω(f), with what each data set could see and did see.
 *
 * @param quantiles the frequency, the posterior's quantiles, and the injection when there is one
 * @param components the median of each, but for one that is the whole background
 * @param littleHSquared h², with h = H0 / (100 km/s/Mpc)
 */
public record OmegaBand(
    Table quantiles,
    Map<String, double[]> components,
    List<Data> data,
    Optional<NeutrinoBound> neutrinoBound,
    double littleHSquared) {
  private static final double USUAL_SPECIES = 0.3;
  private static final int SAMPLES = 1000;
  private static final int POINTS = 160;
  private static final int BINS = 28;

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
    return of(experiment, observations, posterior.bestFit(), chains.rows(), values);
  }

  /** From the values of all parameters in each of so many equally weighted rows. */
  public static OmegaBand of(
      Experiment experiment,
      List<Observation> observations,
      double[] bestFit,
      int rows,
      IntFunction<double[]> values) {
    Signal signal = experiment.signal();
    IntFunction<Data> ofSet = d -> data(experiment, d, observations.get(d), bestFit);
    List<Data> data = drawn(experiment, observations).mapToObj(ofSet).toList();
    double low = data.stream().mapToDouble(set -> set.band().lowHz()).min().orElseThrow();
    double high = data.stream().mapToDouble(set -> set.band().highHz()).max().orElseThrow();
    int points = POINTS * (int) Math.max(1, Math.log10(high / low) / 4);
    // One bin alone has no width to draw over.
    double[] hz = new Band(low, Math.max(high, 1.5 * low)).grid(points);
    List<double[]> samples =
        Arrays.stream(Vectors.evenRows(rows, SAMPLES)).mapToObj(values).toList();
    Table table = quantiles(signal.sought(), samples, hz);
    Map<String, double[]> components = new LinkedHashMap<>();
    for (Signal.Part part : signal.parts()) {
      if (!signal.sought().parts().equals(List.of(part))) {
        components.put(part.name(), quantiles(signal.only(part), samples, hz).column("q0.5"));
      }
    }
    Truth truth = experiment.truth();
    if (experiment.injected()) {
      table.with("injection", truth.under(truth.signal().sought()).omega(hz));
    }
    return new OmegaBand(
        table, components, data, neutrinoBound(experiment), signal.cosmology().littleHSquared());
  }

  private static Data data(Experiment experiment, int index, Observation data, double[] values) {
    DataSet set = experiment.dataSets().get(index);
    Model model = experiment.model();
    Signal signal = model.signal();
    Model quiet = model.under(signal.mixed() ? signal.foregrounds() : signal.none());
    Band band = set.band().orElseThrow();
    double threshold = Detectability.defaultThreshold();
    Optional<SnrWeights> weights = set.measurement().snr().map(s -> s.snrWeights(quiet, values));
    Optional<double[]> sensitivity =
        weights.map(w -> Sensitivity.powerLawIntegrated(w, threshold, band.grid(POINTS)));
    Optional<PointEstimates> points =
        data.points(model, values)
            .map(all -> signal.mixed() ? lessForegrounds(all, set, model, values) : all);
    return new Data(index, band, sensitivity, points.map(p -> p.binned(BINS)), data.densities());
  }

  /** The run's constraint, or for a joint run with none the usual one. */
  private static Optional<NeutrinoBound> neutrinoBound(Experiment experiment) {
    OptionalDouble imposed =
        experiment.space().constraints().stream()
            .filter(constraint -> constraint.name().startsWith(ExtraNeutrinos.NAME))
            .mapToDouble(Constraint::maximum)
            .filter(Double::isFinite)
            .min();
    double species = imposed.orElse(USUAL_SPECIES);
    double omega =
        species * ExtraNeutrinos.DENSITY / experiment.signal().cosmology().littleHSquared();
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
    Signal.Evaluator evaluator = signal.at(hz);
    double[][] spectra = new double[count][hz.length];
    evaluator.expect(samples);
    for (int s = 0; s < count; s++) {
      evaluator.omega(samples.get(s), spectra[s]);
    }
    Ranking[] rankings = new Ranking[hz.length];
    Arrays.setAll(rankings, i -> Ranking.of(Vectors.of(count, s -> spectra[s][i])));
    Table table = new Table().with("frequency", hz);
    Marginal.LEVELS.forEach(
        level -> table.with("q" + level, Vectors.of(hz.length, i -> rankings[i].quantile(level))));
    return table;
  }
}
