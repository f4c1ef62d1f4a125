package org.relicmc.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.SegmentModelChoice;
import org.relicmc.api.Session;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Pair;
import org.relicmc.io.runfile.SettingsText;
import org.relicmc.io.table.Csv;
import org.relicmc.io.table.NumberRows;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.Unit;

/** Data that are means over their segments, against sums over many thin slices of each. */
class SegmentMeansTest {
  private static final String[] SKY = {
    "signal=[{model: power-law, reference_frequency: 3 mHz}, {model: galactic, cleaning_time: 4"
        + " yr}]",
    "prior={omega_ref: 'Uniform(0, 1e-10)', alpha: 0, galactic_amplitude: 'Uniform(0.5, 1.5)',"
        + " noise_pos: 'Uniform(0.8, 1.2)', noise_acc: 'Uniform(0.8, 1.2)'}",
    "injection={omega_ref: 1e-12, galactic_amplitude: 1}",
    "data={estimator: single, source: noise-free, detector: lisa, channels: [A, T], duration: 4 yr,"
        + " band: [0.2 mHz, 10 mHz], segment_width: 0.1 mHz}"
  };
  private static final String PAIR =
      "data={estimator: segmented, source: noise-free, detector: lisa, duration: 4 yr, periods: 2,"
          + " band: [0.2 mHz, 10 mHz], segment_width: 0.1 mHz}";
  private static final String MEAN = "data.segment_model=mean";
  private static final int SLICES = 4000;

  @TempDir Path folder;

  private static Session run(String... changes) {
    return Runs.file(Stream.concat(Stream.of(SKY), Stream.of(changes)).toArray(String[]::new));
  }

  private static double[] slices(double low, double high) {
    return Vectors.of(SLICES, j -> low + (high - low) * (j + 0.5) / SLICES);
  }

  private static double[] strainPower(Experiment experiment, double[] hz) {
    double[] omega = experiment.signal().omega(experiment.truth().array(), hz);
    return Vectors.of(
        hz.length, j -> omega[j] * experiment.signal().cosmology().strainPowerPerOmega(hz[j]));
  }

  private static double meanPower(Experiment experiment, String name, double[] hz) {
    Channel channel = Runs.detector(experiment).channel(name, hz);
    double[] noise = channel.noise();
    double[] strain = strainPower(experiment, hz);
    return Vectors.mean(Vectors.of(SLICES, j -> noise[j] + channel.response()[j] * strain[j]));
  }

  /** The mean and the variance of Z over a bin, for periods of two years. */
  private static double[] pairMoments(Experiment experiment, double low, double high) {
    double[] hz = slices(low, high);
    Pair pair = Runs.detector(experiment).network().pair(hz);
    double[] noise = pair.first().noise();
    double[] strain = strainPower(experiment, hz);
    double[] shared = Vectors.of(SLICES, j -> pair.crossResponse()[j] * strain[j]);
    double modes = (high - low) * 2 * Unit.YEAR_SECONDS;
    return new double[] {
      modes / 2 * Vectors.mean(shared),
      modes
          / 8
          * Vectors.mean(
              Vectors.of(
                  SLICES,
                  j ->
                      Math.pow(noise[j] + pair.first().response()[j] * strain[j], 2)
                          + shared[j] * shared[j]))
    };
  }

  private static FisherResult fit(Session run) {
    return FisherResult.of(new ObservedExperiment(run.experiment()));
  }

  private String source(String text) {
    return "data.source=" + Runs.write(folder, "d.csv", text);
  }

  private static String written(Session run) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Csv.write(run.experiment().observe().get(0).table(), NumberRows.EXACT, out);
    return out.toString(StandardCharsets.UTF_8);
  }

  @Test
  void aSegmentsPowerAndCountAreThoseOfItsSlices() {
    Experiment experiment = run(MEAN).experiment();
    double[] hz = slices(2e-4, 3e-4);
    assertThat(experiment.observe().get(0).table().column("A")[0])
        .isCloseTo(meanPower(experiment, "A", hz), withinPercentage(1e-4));
    double[] noise = Runs.detector(experiment).channel("A", hz).noise();
    double count =
        2e-4
            * 4
            * Unit.YEAR_SECONDS
            * Math.pow(Vectors.mean(noise), 2)
            / Vectors.mean(Vectors.map(noise, s -> s * s));
    assertThat(Runs.terms(experiment).get(0).residuals().orElseThrow().data().count()[0])
        .isCloseTo(count, withinPercentage(1e-4));
  }

  @Test
  void aLineThinnerThanASegmentIsAveragedWhole() {
    Experiment experiment =
        run(
                MEAN,
                "signal=log-normal",
                "prior=",
                "injection={omega_peak: 1e-8, peak_frequency: 5.02e-3, peak_width: 5e-4}")
            .experiment();
    assertThat(experiment.observe().get(0).table().column("A")[48])
        .isCloseTo(meanPower(experiment, "A", slices(5e-3, 5.1e-3)), withinPercentage(1e-4));
  }

  @Test
  void binsOfAnyWidthGiveTheInjectionBack() {
    Experiment sky = run().experiment();
    double[] edges = Vectors.logarithmic(2e-4, 0.05, 13);
    StringBuilder powers = new StringBuilder("T,f_min [mHz],f_max [mHz],A\n");
    StringBuilder moments = new StringBuilder("frequency_low,frequency_high,mean,variance\n");
    StringBuilder draws = new StringBuilder("period,frequency_low,frequency_high,z\n");
    for (int i = 11; i >= 0; i--) {
      double[] hz = slices(edges[i], edges[i + 1]);
      powers.append(
          "%s,%s,%s,%s\n"
              .formatted(
                  meanPower(sky, "T", hz),
                  1e3 * edges[i],
                  1e3 * edges[i + 1],
                  meanPower(sky, "A", hz)));
      double[] z = pairMoments(sky, edges[i], edges[i + 1]);
      moments.append("%s,%s,%s,%s\n".formatted(edges[i], edges[i + 1], z[0], z[1]));
      for (int sign : new int[] {-1, 1}) {
        draws.append(
            "%s,%s,%s,%s\n".formatted(sign, edges[i], edges[i + 1], z[0] + sign * Math.sqrt(z[1])));
      }
    }
    for (StringBuilder text : List.of(powers, moments, draws)) {
      Session run =
          run(
              text == powers ? SKY[3] : PAIR,
              source(text.toString()),
              "data.band=",
              "data.segment_width=");
      FisherResult fisher = fit(run);
      double[] truth = {1e-12, 1, 1, 1};
      for (int a = 0; a < truth.length; a++) {
        assertThat(fisher.estimate()[a]).isCloseTo(truth[a], within(0.01 * fisher.sigma()[a]));
      }
      assertThat(run.settings().identity()).containsEntry("data.segment_model", "mean");
    }
  }

  /** With one free amplitude and the noise known, σ = Ω/SNR. */
  @Test
  void theSnrOfMeansAgreesWithTheirFisherMatrix() {
    Session run =
        run(
            MEAN,
            "signal.1=",
            "injection.galactic_amplitude=",
            "prior={omega_ref: 'Uniform(0, 1e-10)', alpha: 0}",
            "data.segment_width=2 mHz");
    assertThat(1e-12 / fit(run).sigma()[0])
        .isCloseTo(Runs.snr(run.experiment()), withinPercentage(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"mean,false", "centre,false", "mean,true", "centre,true"})
  void aFileThatDoesNotSayIsFittedBothWays(String model, boolean pair) throws IOException {
    String design = pair ? PAIR : SKY[3];
    String text = written(run(design, "data.segment_model=" + model));
    Session told = run(design, source(text));
    assertThat(told.warnings()).isEmpty();
    Session untold = run(design, source(text.replace("# segment_model: " + model, "")));
    assertThat(untold.warnings())
        .singleElement()
        .asString()
        .contains("as means and", model + "s fit better");
    assertThat(SettingsText.of(untold.settings().values()))
        .contains("segment_model: " + model)
        .isEqualTo(SettingsText.of(told.settings().values()));
    assertThat(fit(untold).estimate()[0]).isCloseTo(1e-12, withinPercentage(0.01));
  }

  @Test
  void centresAreKeptWhereItDoesNotMatterOrTheRunFileIsAStoredOne() throws IOException {
    String thin =
        "data={estimator: single, source: noise-free, detector: lisa, channels: A, duration: 1 yr,"
            + " band: [2 mHz, 6 mHz], segment_width: 0.01 mHz}";
    Session same = run(thin, source(written(run(thin, MEAN)).replace("# segment_model: mean", "")));
    Session stored =
        run("format=1", source(written(run(MEAN)).replace("# segment_model: mean", "")));
    for (Session run : List.of(same, stored)) {
      assertThat(run.warnings()).isEmpty();
      assertThat(SettingsText.of(run.settings().values())).contains("segment_model: centre");
      assertThat(run.settings().identity()).doesNotContainKey("data.segment_model");
    }
    assertThat(run("data.segment_model=centre", source(written(run(MEAN)))).warnings())
        .singleElement()
        .asString()
        .contains("but the run says 'centre'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "frequency_low,frequency_high,A,T;1e-3,3e-3,1,1;2e-3,4e-3,1,1 | data.segment_width= | :3:"
            + " the bin from 0.002 Hz overlaps",
        "frequency_low,frequency_high,A,T;3e-3,1e-3,1,1 | data.segment_width= | :2: frequency_high"
            + " must be",
        "frequency_low,A,T;3e-3,1,1 | data.segment_width= | expected the columns frequency_low,"
            + " frequency_high, A, T",
        "frequency_low,frequency_high,A,T;1e-3,3e-3,1,1 | seed=1 | gives its own bins",
        "frequency_low,frequency_high,A,T;1,3,1,1 | seed=1 | not wholly in the band"
      })
  void badBinsAreRefused(String text, String change, String message) {
    assertThatThrownBy(() -> run(source(text.replace(';', '\n') + "\n"), change))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aLineTooThinToAverageIsWarnedOf() {
    assertThat(
            run(
                    MEAN,
                    "signal=log-normal",
                    "prior=",
                    "data.band=[5 mHz, 5.2 mHz]",
                    "injection={omega_peak: 1e-8, peak_frequency: 5.02e-3, peak_width: 1e-6}")
                .warnings())
        .satisfiesExactly(
            first -> assertThat(first).contains("only 1e-6 wide"),
            second -> assertThat(second).contains("too narrow for the integrals"));
  }

  /** Beyond four data sets, a cheaper test comes first. It must pass on the set that matters. */
  @Test
  void manyDataSetsGiveTheShiftOfAWholeFit() throws IOException {
    String text = written(run(MEAN)).replace("# segment_model: mean", "");
    Experiment means = run(MEAN, source(text)).experiment();
    Experiment centres = run("data.segment_model=centre", source(text)).experiment();
    DataSet stored = centres.dataSets().get(0);
    DataSet untold =
        new DataSet(
            stored.measurement(),
            stored.source(),
            stored.survey(),
            Optional.of(new DataSet.Unsettled("data.csv", () -> means.dataSets().get(0))));
    List<DataSet> others = run(MEAN, "data.duration=0.1 yr").experiment().dataSets();
    List<DataSet> all =
        Stream.concat(Stream.of(untold), Stream.generate(() -> others.get(0)).limit(4)).toList();
    SegmentModelChoice.Difference found =
        SegmentModelChoice.of(centres.observing(all)).orElseThrow().differences().get(0);
    assertThat(found.means()).isTrue();
    // With the first set as means, every set is noise-free and right, so the whole fit is the
    // injection.
    assertThat(found.shifts())
        .isNotEmpty()
        .allSatisfy(
            shift ->
                assertThat(shift.asMeans())
                    .isCloseTo(
                        means.truth().array()[means.model().indexOf(shift.name())],
                        within(0.02 * shift.sigma())));
  }
}
