package org.relicmc.io.runfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.Tables;
import org.relicmc.api.Session;
import org.relicmc.input.DataFile;
import org.relicmc.support.InputException;
import org.relicmc.support.Seed;

/** Input that looks right and is not, and input that is right in an unusual form. */
class InputSlipsTest {
  private static final String[] FLAT = {
    "signal={model: power-law, reference_frequency: 25}",
    "injection=",
    "prior={omega_ref: 'Uniform(0, 1e-5)', alpha: 0}"
  };
  private static final String BUMP = "signal=log-normal";

  @TempDir Path folder;

  /** A cross-spectrum of pure noise, whose σ is shown so many times too large. */
  private Session spectrum(String heading, double factor, String more) {
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(new Seed(1).stream());
    String rows =
        IntStream.range(20, 420)
            .mapToObj(f -> f + "," + 1e-6 * normal.sample() + "," + 1e-6 * factor + "\n")
            .collect(Collectors.joining());
    Path file = Runs.write(folder, "c.csv", "f,Omega," + heading + "\n" + rows);
    return Runs.file(
        FLAT[0],
        FLAT[1],
        FLAT[2],
        "data={estimator: cross-spectrum, source: '" + file + "'" + more + "}");
  }

  private static List<String> warningsOfFit(Session run) {
    return run.fit().warnings();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2*sigma(f)",
        "2sigma",
        "2 σ",
        "two_sigma",
        "sigma*2",
        "1.96*err",
        "sigma_95",
        "error (95%)",
        "sigma (2 sigma)",
        "sigma(f)^2",
        "1/sigma"
      })
  void aColumnThatIsNotOneSigmaIsRefused(String heading) {
    assertThatThrownBy(() -> spectrum(heading, 2, ""))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("give one standard deviation");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sigma(f)", "1sigma", "1-sigma error", "sigma_O3", "O3_sigma"})
  void oneSigmaIsTakenUnderAnyName(String heading) {
    assertThat(spectrum(heading, 1, "").experiment().observe().get(0).table().column("sigma"))
        .containsOnly(1e-6);
  }

  /** An honest σ raises this alarm less than once in 100,000 draws. */
  @Test
  void theScatterGivesAwayAWrongSigma() {
    assertThat(warningsOfFit(spectrum("sigma", 1, ""))).noneMatch(text -> text.contains("scatter"));
    assertThat(warningsOfFit(spectrum("sigma", 2, "")))
        .anyMatch(text -> text.contains("a column of 2 sigma"));
    assertThat(warningsOfFit(spectrum("sigma", 0.5, "")))
        .anyMatch(text -> text.contains("times too small"));
  }

  @Test
  void unitsThatWereMeantOtherwiseAreNamed() {
    assertThatThrownBy(() -> spectrum("sigma", 1, ", hubble: 0.68"))
        .hasMessageContaining("km/s/Mpc")
        .hasMessageContaining("did you mean 68?");
    assertThatThrownBy(() -> Runs.file("signal.scalar_amplitude=2.1"))
        .hasMessageContaining("write 2.1e-9");
    assertThatThrownBy(() -> Runs.file("signal.scalar_amplitude=3.044"))
        .hasMessageContaining("ln(1e10 A_s), so write 2.099e-9");
    assertThat(Runs.file("data.detector.arm_length=2.5e6").warnings())
        .singleElement()
        .asString()
        .contains("'2.5e6 km'");
    assertThat(
            Runs.file(
                    "data.detector={name: custom, arm_length: 1e6, position_noise: 1e-18,"
                        + " acceleration_noise: 1e-19}")
                .warnings())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "data.band=[0.5, 1] | the band starts at 0.5 Hz",
        "data.detector.arm_length=2.5e9 km | arms of 2.5e12 m fades above 1.9e-5 Hz",
        "data.detector={name: custom, arm_length: 2.5e9, position_noise: 15, acceleration_noise:"
            + " 3e-15} | picometres",
        "data.detector={name: custom, arm_length: 2.5e9, position_noise: 15e-12,"
            + " acceleration_noise: 3} | femtometres"
      })
  void aDetectorOrABandInAnotherUnitDrawsAWarning(String change, String warning) {
    assertThat(Runs.file("data.band=[1 mHz, 10 mHz]", change).warnings())
        .anyMatch(text -> text.contains(warning));
  }

  @Test
  void fractionsAndUnitsStandWhereverNumbersDo() {
    Session written =
        Runs.file(
            BUMP,
            "injection={omega_peak: 1e-11/4, peak_frequency: 3/2 mHz, peak_width: 1/8}",
            "data.duration=1/2 yr",
            "data.periods=100/2",
            "prior={peak_frequency: 'Uniform(1/2 mHz, maximum=1 kHz)'}",
            "fisher.start.peak_frequency=2mHz");
    Session plain =
        Runs.file(
            BUMP,
            "injection={omega_peak: 2.5e-12, peak_frequency: 0.0015, peak_width: 0.125}",
            "data.duration=15778800",
            "data.periods=50",
            "prior={peak_frequency: 'Uniform(5e-4, 1000)'}",
            "fisher.start.peak_frequency=0.002");
    assertThat(written.settings().identity()).isEqualTo(plain.settings().identity());
    assertThat(Runs.file(BUMP, "injection=", "prior={peak_frequency: 2 mHz}").settings().identity())
        .containsEntry("prior.peak_frequency", "0.002");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "injection.r=3 mHz | with no unit",
        "prior.beta=Uniform(1 Hz, 2 Hz) | takes no unit",
        "data.duration=1-2 | expected a finite number",
        "data.duration=1/0 | expected a finite number",
        "prior.nt=Uniform(0, 1) | did you mean 'n_t'",
        "injection.nt=0 | did you mean 'n_t'",
        "injection.n_t=0 | it uses 'beta' in its place",
        "data.segment_model=center | did you mean 'centre'",
        "signal.foreground=maybe | true or false",
        "data.detector.pairs=one-triangle | did you mean 'pair'"
      })
  void aSlipIsRefusedWithItsLikelyMeaning(String change, String message) {
    assertThatThrownBy(() -> Runs.file(change))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aFlippedBitInAnArchiveIsRefused() throws IOException {
    byte[] header =
        "\u0093NUMPY\1\0\37\0{'descr': '<f8', 'shape': (1,)}".getBytes(StandardCharsets.ISO_8859_1);
    byte[] array =
        ByteBuffer.allocate(header.length + 8)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(header)
            .putDouble(1.5)
            .array();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(0);
      zip.putNextEntry(new ZipEntry("x.npy"));
      zip.write(array);
    }
    byte[] stored = bytes.toByteArray();
    DataFile file = Tables.of(Files.write(folder.resolve("a.npz"), stored));
    assertThat(file.arrays(Set.of("x")).get("x")).containsExactly(1.5);
    stored[new String(stored, StandardCharsets.ISO_8859_1).indexOf("(1,)}") + 5] ^= 1;
    Files.write(folder.resolve("a.npz"), stored);
    assertThatThrownBy(() -> file.arrays(Set.of("x"))).hasMessageContaining("checksum");
  }
}
