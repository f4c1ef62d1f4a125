package org.relicmc.io.runfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.api.Session;
import org.relicmc.input.Wildcards;
import org.relicmc.support.InputException;

/** Patterns in priors and injections. */
class WildcardsTest {
  private static final String RUN =
      """
      signal: {model: formula, omega: 1e-11 * (1 + bin_1 + bin_2 * f + bin_12 * f^2)}
      prior: {bin_*: 'Uniform(0, 2)'}
      injection: {bin_*: 1}
      data: {estimator: single, source: noise-free, detector: lisa, duration: 1 yr, band: [1e-3, 5e-3], segment_width: 1e-4}
      """;

  @Test
  void anExactNameWinsAndThenTheLongerPattern() {
    Session run =
        Session.parse(
            RUN,
            "prior.bin_1*=Uniform(0, 3)",
            "prior.bin_1=1",
            "prior.noise_*=Uniform(0.5, 4)",
            "injection.*_12=2",
            "injection.bin_12=0.5");
    assertThat(run.names()).containsExactly("bin_2", "bin_12", "noise_pos", "noise_acc");
    assertThat(run.priorTransform(new double[] {1, 1, 1, 1})).containsExactly(2, 3, 4, 4);
    assertThat(run.experiment().truth().array()).containsExactly(1, 1, 0.5, 1, 1);
    assertThat(Session.parse(SettingsText.of(run.settings().values())).settings().identity())
        .containsAllEntriesOf(run.settings().identity());
  }

  @Test
  void aPriorFileTakesThem(@TempDir Path folder) {
    Path file =
        Runs.write(folder, "bins.prior", "bin_* = Uniform(0, 5)\n*_acc = Gaussian(1, 0.1)\n");
    assertThat(Session.parse(RUN, "prior=" + file).names())
        .containsExactly("bin_1", "bin_2", "bin_12", "noise_acc");
  }

  @Test
  void aPatternTakesTheUnitOfItsParameters() {
    Session run =
        Session.parse(
            RUN,
            "signal={model: relic, transfer: evolved, reheating: decay}",
            "prior=",
            "injection={r: 0.1, beta: -2, alpha_t: 0, reheating_t*: 2 PeV}");
    assertThat(run.experiment().trueValues().find("reheating_temperature")).hasValue(2e6);
  }

  @Test
  void aPatternGivesAnAmplitudeItsDomain() {
    Session run =
        Session.parse(
            RUN,
            "signal.omega=bin_1",
            "prior.bin_*=LogUniform(1e-12, 1e-9)",
            "injection.bin_*=1e-10");
    assertThat(run.experiment().space().free().get(0).logarithmic()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "a*b*c, abc, true",
    "a*b*c, axbxbxc, true",
    "ab*ba, aba, false",
    "*, r, true",
    "a*, ba, false",
    "a.b, axb, false"
  })
  void aStarStandsForAnyRun(String pattern, String name, boolean matches) {
    assertThat(Wildcards.matches(pattern, name)).isEqualTo(matches);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "prior.ln_pos_*=Gaussian(0, 1) | prior.ln_pos_*: this pattern matches no parameter; the run"
            + " has bin_1,",
        "injection.bins*=1 | injection.bins*: this pattern matches no parameter",
        "prior.*in_1=1 | both it and bin_* match bin_1",
        "injection.noise_*=0 | injection.noise_*: noise_pos must be above 0",
        "prior.bin_*=Constraint(0, 1) | Constraint is for derived quantities",
        "prior.bin_*=Uniform(0, 1, latex_label='b') | a pattern takes no latex_label"
      })
  void mistakesAreNamed(String override, String cause) {
    assertThatThrownBy(() -> Session.parse(RUN, override))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
