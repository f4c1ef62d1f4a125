package org.relicmc;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.api.Session;
import org.relicmc.detector.Detector;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.model.Truth;
import org.relicmc.support.Workers;

/** Run files for tests: the paper's setting over a short band, changed by overrides. */
public final class Runs {
  public static final String BASE =
      """
      signal: {model: relic, transfer: published}
      prior:
        r: LogUniform(1e-3, 1)
        beta: Uniform(-2.2, -1.8)
        alpha_t: Uniform(-0.02, 0.04)
      injection: {r: 0.1, beta: -2.016, alpha_t: 0.016}
      data:
        estimator: segmented
        source: noise-free
        detector: {name: lisa-5gm, pair: two-triangles, overlap: published}
        duration: 1 yr
        periods: 100
        band: [1e-4, 0.05]
        segment_width: 9.4e-5
      sampler: {ess: 2000}
      seed: 1
      """;

  public static final String R_ONLY = "prior={r: 'Uniform(0, 0.3)'}";
  public static final String SIMULATED = "data.source=simulated";
  public static final String INTEGRATED =
      "data={estimator: integrated, source: simulated, detector: {name: lisa-5gm, overlap:"
          + " published}, duration: 1 yr, periods: 300, band: [1e-4, 1]}";
  public static final String SINGLE =
      "data={estimator: single, source: simulated, detector: lisa, channels: [A, E, T], duration: 1"
          + " yr, band: [1e-4, 0.05], segment_width: 1e-4}";
  public static final String CROSS =
      "data={estimator: cross-spectrum, source: simulated, detector: lisa, duration: 1 yr, band:"
          + " [1e-4, 0.05], segment_width: 1e-4}";

  private Runs() {}

  public static Session file(String... overrides) {
    return Session.parse(BASE, overrides);
  }

  public static Experiment experiment(String... overrides) {
    return file(overrides).experiment();
  }

  public static Posterior posterior(String... overrides) {
    ObservedExperiment observed = new ObservedExperiment(experiment(overrides));
    Workers workers = new Workers(2);
    return Posterior.of(
        observed,
        new PosteriorRun(observed, workers).advance(() -> false).orElseThrow(),
        List.of(),
        workers);
  }

  /** Writes a file, and returns its path. */
  public static Path write(Path folder, String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The likelihood of its data. */
  public static List<LikelihoodTerm> terms(Experiment experiment) {
    return experiment.terms(experiment.observe());
  }

  /** That of its first data set. */
  public static Detector detector(Experiment experiment) {
    return experiment.dataSets().get(0).survey().orElseThrow().detector();
  }

  /** A run of this signal with no free parameter. */
  public static Experiment ofSignal(String signal, String injection) {
    return experiment(
        "signal=" + signal, "prior=", "injection={" + injection + "}", "data.band=[1e-3, 2e-3]");
  }

  /** The SNR of its injection. */
  public static double snr(Experiment experiment) {
    return experiment.snr(experiment.truth()).whole();
  }

  /** The SNR of its model at some values. */
  public static double snr(Experiment experiment, double[] values) {
    return experiment.snr(Truth.of(experiment.model(), values)).whole();
  }

  /** Ω of its injection. */
  public static double omega(Experiment experiment, double hz) {
    return experiment.truth().omega(new double[] {hz})[0];
  }
}
