package org.relicmc.analysis;

import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.relicmc.Runs;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.api.Session;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Workers;

/** Runs that fit a formula to a noise-free spectrum of 200 points, in units of 1e-9 with σ = 1. */
public final class FormulaRuns {
  public static final double[] HZ = Vectors.linear(20, 119.5, 200);

  private FormulaRuns() {}

  /** Writes the data and the run file, and returns the path of the second. */
  public static Path write(Path folder, DoubleUnaryOperator data, String omega, String prior) {
    StringBuilder table = new StringBuilder("frequency,c,sigma\n");
    for (double hz : HZ) {
      table.append(hz).append(',').append(1e-9 * data.applyAsDouble(hz)).append(",1e-9\n");
    }
    Runs.write(folder, "data.csv", table.toString());
    String text =
        """
        signal: {model: formula, omega: '1e-9 * (%s)'}
        prior: {%s}
        data: {estimator: cross-spectrum, source: data.csv}
        sampler: {ess: 2000}
        seed: 1
        """;
    return Runs.write(folder, "run.yaml", text.formatted(omega, prior));
  }

  public static Posterior posterior(Path run) {
    ObservedExperiment observed = new ObservedExperiment(Session.read(run).experiment());
    Workers workers = new Workers(2);
    return Posterior.of(
        observed,
        new PosteriorRun(observed, workers).advance(() -> false).orElseThrow(),
        List.of(),
        workers);
  }

  /** ln L of a model against no signal, by its definition. */
  public static double logRatio(DoubleUnaryOperator data, DoubleUnaryOperator model) {
    return Vectors.sum(
        Vectors.map(
            HZ,
            hz ->
                model.applyAsDouble(hz) * (data.applyAsDouble(hz) - model.applyAsDouble(hz) / 2)));
  }
}
