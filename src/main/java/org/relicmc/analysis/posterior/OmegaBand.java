package org.relicmc.analysis.posterior;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.analysis.detection.Sensitivity;
import org.relicmc.data.DataSet;
import org.relicmc.data.Observation;
import org.relicmc.data.OmegaDensities;
import org.relicmc.data.PointEstimates;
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
 */
public record OmegaBand(
    Table quantiles,
    Map<String, double[]> components,
    List<Data> data,
    Optional<NeutrinoBound> neutrinoBound) {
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

  /**
   * The Ω that makes this ΔN_eff over one e-fold of frequency.
   *
   * @param imposed whether it is a constraint of the run
   */
  public record NeutrinoBound(double species, double omega, boolean imposed) {}

  /** Whether some data set has a sensitivity or densities, against which to draw Ω. */
  public static boolean exists(Experiment experiment, List<Observation> observations) {
    return drawn(experiment, observations).findAny().isPresent();
  }

  private static IntStream drawn(Experiment experiment, List<Observation> observations) {
    return IntStream.range(0, observations.size())
        .filter(
            d ->
                experiment.dataSets().get(d).measurement().snr().isPresent()
                    || observations.get(d).densities().isPresent());
  }

  public static OmegaBand of(Posterior posterior) {
    Chains chains = posterior.result().chains();
    return of(
        posterior.experiment(),
        posterior.observed().observations(),
        posterior.bestFit(),
        chains.rows(),
        row -> posterior.experiment().space().values(chains.point(row)));
  }

  /** From the values of all parameters in each of so many equally weighted rows. */
  public static OmegaBand of(
      Experiment experiment,
      List<Observation> observations,
      double[] bestFit,
      int rows,
      IntFunction<double[]> values) {
    Signal signal = experiment.signal();
    List<Data> data =
        drawn(experiment, observations)
            .mapToObj(
                d ->
                    data(
                        d,
                        experiment.dataSets().get(d),
                        observations.get(d),
                        experiment.model(),
                        bestFit))
            .toList();
    Band whole =
        new Band(
            data.stream().mapToDouble(set -> set.band().lowHz()).min().orElseThrow(),
            data.stream().mapToDouble(set -> set.band().highHz()).max().orElseThrow());
    // One bin alone has no width to draw over.
    double[] hz =
        new Band(whole.lowHz(), Math.max(whole.highHz(), 1.5 * whole.lowHz()))
            .grid(POINTS * (int) Math.max(1, Math.log10(whole.highHz() / whole.lowHz()) / 4));
    List<double[]> samples =
        Arrays.stream(Vectors.evenRows(rows, SAMPLES)).mapToObj(values).toList();
    Table table = quantiles(signal.sought(), samples, hz);
    Map<String, double[]> components = new LinkedHashMap<>();
    for (Signal.Part part : signal.parts()) {
      if (!signal.sought().parts().equals(List.of(part))) {
        components.put(part.name(), quantiles(signal.only(part), samples, hz).column("q0.5"));
      }
    }
    return new OmegaBand(
        experiment.injected()
            ? table.with(
                "injection",
                experiment.truth().under(experiment.truth().signal().sought()).omega(hz))
            : table,
        components,
        data,
        neutrinoBound(experiment));
  }

  private static Data data(
      int index, DataSet set, Observation observation, Model model, double[] values) {
    Signal signal = model.signal();
    Model quiet = model.under(signal.mixed() ? signal.foregrounds() : signal.none());
    Band band = set.band().orElseThrow();
    return new Data(
        index,
        band,
        set.measurement()
            .snr()
            .map(
                snr ->
                    Sensitivity.powerLawIntegrated(
                        snr.snrWeights(quiet, values),
                        Detectability.defaultThreshold(),
                        band.grid(POINTS))),
        observation
            .points(model, values)
            .map(
                points ->
                    (signal.mixed() ? lessForegrounds(points, set, model, values) : points)
                        .binned(BINS)),
        observation.densities());
  }

  /** The run's own constraint, or for a joint run with none the usual one. */
  private static Optional<NeutrinoBound> neutrinoBound(Experiment experiment) {
    OptionalDouble own =
        experiment.space().constraints().stream()
            .filter(constraint -> constraint.name().startsWith(ExtraNeutrinos.NAME))
            .mapToDouble(Constraint::maximum)
            .filter(Double::isFinite)
            .min();
    double species = own.orElse(USUAL_SPECIES);
    return Optional.of(
            new NeutrinoBound(
                species,
                species * ExtraNeutrinos.DENSITY / experiment.signal().cosmology().littleHSquared(),
                own.isPresent()))
        .filter(bound -> bound.imposed() || experiment.dataSets().size() > 1);
  }

  /** The residuals plus the background, which takes the foregrounds off as each bin sees them. */
  private static PointEstimates lessForegrounds(
      PointEstimates points, DataSet set, Model model, double[] values) {
    double[] fitted =
        set.measurement()
            .simulator()
            .flatMap(
                simulator -> simulator.noiseFree(Truth.of(model, values)).points(model, values))
            .map(PointEstimates::omega)
            .orElseGet(() -> model.signal().omega(values, points.hz()));
    double[] background = model.signal().background().omega(values, points.hz());
    return new PointEstimates(
        points.hz(),
        Vectors.of(fitted.length, i -> points.omega()[i] - fitted[i] + background[i]),
        points.variance(),
        points.weight());
  }

  private static Table quantiles(Signal sky, List<double[]> samples, double[] hz) {
    int count = samples.size();
    Signal.Evaluator signal = sky.at(hz);
    double[][] spectra = new double[count][hz.length];
    for (int s = 0; s < count; s++) {
      signal.omega(samples.get(s), spectra[s]);
    }
    List<Ranking> rankings =
        IntStream.range(0, hz.length)
            .mapToObj(i -> Ranking.of(Vectors.of(count, s -> spectra[s][i])))
            .toList();
    Table table = new Table().with("frequency", hz);
    Marginal.LEVELS.forEach(
        level ->
            table.with("q" + level, Vectors.of(hz.length, i -> rankings.get(i).quantile(level))));
    return table;
  }
}
