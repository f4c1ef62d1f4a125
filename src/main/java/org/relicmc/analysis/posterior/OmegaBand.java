package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.analysis.detection.Sensitivity;
import org.relicmc.data.DataSet;
import org.relicmc.data.PointEstimates;
import org.relicmc.data.SnrWeights;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * The posterior of the background's Ω(f), with what each data set could see and did see.
 *
 * @param quantiles the frequency, the posterior's quantiles, the injection when there is one, and
 *     any foregrounds at the best fit
 * @param sensitivity the power-law-integrated sensitivity of each data set
 * @param data the binned data of each set that resolves frequency, less those foregrounds
 */
public record OmegaBand(Table quantiles, List<Curve> sensitivity, List<PointEstimates> data) {
  private static final int SAMPLES = 1000;
  private static final int POINTS = 160;
  private static final int BINS = 28;

  public static OmegaBand of(Posterior posterior) {
    Experiment experiment = posterior.experiment();
    ObservedExperiment observed = posterior.observed();
    double[] likeliest = posterior.fisher().bestFit();
    Signal signal = experiment.signal();
    Signal inNoise = signal.mixed() ? signal.foregrounds() : signal.none();
    List<Curve> sensitivity = new ArrayList<>();
    List<PointEstimates> data = new ArrayList<>();
    for (int d = 0; d < experiment.dataSets().size(); d++) {
      DataSet set = experiment.dataSets().get(d);
      double[] hz = set.band().grid(POINTS);
      SnrWeights quiet = set.estimator().snrWeights(inNoise, likeliest);
      sensitivity.add(
          new Curve(
              "data set " + (d + 1),
              hz,
              Sensitivity.powerLawIntegrated(quiet, Detectability.defaultThreshold(), hz)));
      observed
          .observations()
          .get(d)
          .points()
          .apply(experiment.signal(), likeliest)
          .ifPresent(
              points ->
                  data.add(
                      (signal.mixed() ? lessForegrounds(points, set, signal, likeliest) : points)
                          .binned(BINS)));
    }
    double[] hz =
        Vectors.logarithmic(
            sensitivity.stream().mapToDouble(curve -> curve.band().lowHz()).min().orElseThrow(),
            sensitivity.stream().mapToDouble(curve -> curve.band().highHz()).max().orElseThrow(),
            POINTS);
    Table table = quantiles(experiment, posterior.result().chains(), hz);
    if (signal.mixed()) {
      table.with("foreground", inNoise.omega(likeliest, hz));
    }
    return new OmegaBand(
        experiment.injected()
            ? table.with("injection", signal.sought().omega(experiment.injection(), hz))
            : table,
        sensitivity,
        data);
  }

  /** The residuals plus the background, which takes the foregrounds off as each bin sees them. */
  private static PointEstimates lessForegrounds(
      PointEstimates points, DataSet set, Signal signal, double[] values) {
    double[] model =
        set.estimator().noiseFree(values).points().apply(signal, values).orElseThrow().omega();
    double[] background = signal.background().omega(values, points.hz());
    return new PointEstimates(
        points.hz(),
        Vectors.of(model.length, i -> points.omega()[i] - model[i] + background[i]),
        points.variance(),
        points.weight());
  }

  private static Table quantiles(Experiment experiment, Chains chains, double[] hz) {
    int[] rows = Vectors.evenRows(chains.rows(), SAMPLES);
    int count = rows.length;
    Signal.Evaluator signal = experiment.signal().sought().at(hz);
    double[][] spectra = new double[count][hz.length];
    for (int s = 0; s < count; s++) {
      signal.omega(experiment.space().values(chains.point(rows[s])), spectra[s]);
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
