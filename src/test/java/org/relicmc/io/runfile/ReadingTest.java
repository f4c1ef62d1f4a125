package org.relicmc.io.runfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.user.SpectrumFunction;
import org.relicmc.support.InputException;

/** Reading a run file computes nothing. */
class ReadingTest {
  private static final String DATA =
      "duration: 1 yr, band: [1e-3, 5e-3], detector: lisa, source: noise-free";

  @ParameterizedTest
  @ValueSource(
      strings = {"integrated, periods: 2", "single, segment_width: 1e-4, segment_model: mean"})
  void noSpectrumIsEvaluatedUntilTheExperimentIsAskedFor(String estimator) {
    AtomicInteger calls = new AtomicInteger();
    SpectrumFunction counted =
        new SpectrumFunction() {
          @Override
          public List<String> parameters() {
            return List.of("level");
          }

          @Override
          public double[][] at(double[] hz, double[][] points) {
            calls.incrementAndGet();
            return Stream.of(points)
                .map(point -> Vectors.filled(hz.length, point[0]))
                .toArray(double[][]::new);
          }
        };
    RunFile.Request plain = RunFile.Request.of();
    RunFile file =
        RunFile.parse(
            "run",
            "{signal: {model: function, omega: flat}, injection: {level: 1e-10}, data: {estimator: %s, %s}}"
                .formatted(estimator, DATA),
            new RunFile.Request(
                plain.overrides(),
                plain.fallbackSeed(),
                false,
                plain.effort(),
                Catalogue.BUILT_IN.with(Map.of("flat", counted))));
    assertThat(calls).hasValue(0);
    file.experiment();
    assertThat(calls).hasPositiveValue();
  }

  /** The series is far too short, which only its reduction can find. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "single, segment_width: 1e-4",
        "segmented, periods: 2, segment_width: 1e-4",
        "integrated, periods: 2"
      })
  void aMistypedKeyIsRefusedBeforeASeriesIsReduced(String estimator, @TempDir Path folder) {
    Path series =
        Runs.write(folder, "series.txt", "0 1e-20 2e-20\n10 3e-20 1e-20\n20 2e-20 4e-20\n");
    String data =
        "data={estimator: %s, series: strain, source: '%s', detector: lisa, band: [1e-3, 5e-3]}"
            .formatted(estimator, series);
    RunFile sound = RunFile.parse("run", Runs.BASE, RunFile.Request.of(data));
    assertThatThrownBy(sound::experiment)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("series.txt");
    assertThatThrownBy(
            () -> RunFile.parse("run", Runs.BASE, RunFile.Request.of(data, "sampler.es=10")))
        .hasMessageContaining("unknown key 'sampler.es'");
  }
}
