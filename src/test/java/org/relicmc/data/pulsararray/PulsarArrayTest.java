package org.relicmc.data.pulsararray;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.Tables;
import org.relicmc.analysis.Experiment;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

class PulsarArrayTest {
  private static final int PULSARS = 9;
  private static final int BINS = 6;
  private static final double YEAR = 365.25 * 86_400;

  private static Experiment experiment(String... more) {
    return Runs.experiment(
        Stream.concat(
                Stream.of(
                    "signal={model: strain-power-law}",
                    "prior={log10_A: 'Uniform(-17, -13)', gamma: 'Uniform(2, 7)'}",
                    "injection={log10_A: -14.8, gamma: 4.2}",
                    "data={estimator: pulsar-array, source: noise-free, pulsars: 9, timing_noise:"
                        + " 300 ns, cadence: 14 d, duration: 12 yr, bins: 6}"),
                Stream.of(more))
            .toArray(String[]::new));
  }

  private static Vector3D direction(int pulsar) {
    return new Vector3D(
        pulsar * Math.PI * (3 - Math.sqrt(5)), Math.asin(1 - (2.0 * pulsar + 1) / PULSARS));
  }

  /** The covariance of the pulsars' residuals in one bin, with no eigenvectors and no Ω. */
  private static RealMatrix covariance(int bin, double[] values) {
    double red =
        Math.pow(100, values[0])
            * Math.pow((bin + 1) / 12.0, -values[1])
            * Math.pow(YEAR, 3)
            / (12 * Math.PI * Math.PI);
    return MatrixUtils.createRealMatrix(
        Matrices.of(
            PULSARS,
            (a, b) -> {
              double x = Math.pow(Math.sin(Vector3D.angle(direction(a), direction(b)) / 2), 2);
              return a == b
                  ? red + 2 * 14 * 86_400 * 9e-14
                  : red * (1.5 * x * Math.log(x) - x / 4 + 0.5);
            }));
  }

  /** The mean ln density of complex amplitudes that are drawn at the truth. */
  private static double expected(double[] truth, double[] values) {
    return Vectors.sum(
        Vectors.of(
            BINS,
            bin -> {
              LUDecomposition model = new LUDecomposition(covariance(bin, values), 0);
              return -Math.log(model.getDeterminant())
                  - model.getSolver().solve(covariance(bin, truth)).getTrace();
            }));
  }

  @Test
  void itsLikelihoodIsThatOfTheFullCovariance() {
    Experiment experiment = experiment();
    double[] truth = experiment.truth().array();
    LogLikelihood found = LikelihoodTerm.product(Runs.terms(experiment));
    for (double[] values :
        List.of(new double[] {-14.7, 4.2}, new double[] {-15.5, 3}, new double[] {-14, 6})) {
      assertClose(
          found.at(values) - found.at(truth),
          expected(truth, values) - expected(truth, truth),
          1e-9);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "timing_noise=100, write the unit",
    "cadence=14, write the unit",
    "duration=12, write the unit",
    "bins=200, only 156 bins",
    "pulsars=0, pulsars"
  })
  void aSlipIsRefused(String slip, String cause) {
    assertThatThrownBy(() -> experiment("data." + slip))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aFileOfAnotherArrayIsRefused(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("data.csv");
    Tables.write(file, experiment().observe().get(0).table());
    Map.of(
            "pulsars=8",
            "mode_8",
            "pulsars=10",
            "mode_10",
            "bins=5",
            "6 rows",
            "duration=13 yr",
            "puts bin 1")
        .forEach(
            (other, cause) ->
                assertThatThrownBy(() -> experiment("data.source=" + file, "data." + other))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(cause));
  }
}
