package org.relicmc.io.runfile;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** A component's label is kept, and is no part of what makes two runs differ. */
class LabelKeyTest {
  private static final String RUN =
      """
      signal: {model: power-law, reference_frequency: 2 mHz}
      injection: {omega_ref: 2e-12, alpha: 0.5}
      data: {estimator: single, source: noise-free, detector: lisa, duration: 1 yr, band: [1 mHz, 10 mHz], segment_width: 1 mHz}
      """;

  @Test
  void aLabelSurvivesInTheSettingsAndLeavesTheirIdentityAlone() {
    String label = "Strings: $G\\mu = 10^{-11}$, #1";
    Settings plain = RunFile.parse("run", RUN, RunFile.Request.of()).settings();
    Settings labelled =
        RunFile.parse("run", RUN, RunFile.Request.of("signal.label='" + label + "'")).settings();
    assertThat(labelled.identity()).isEqualTo(plain.identity());
    RunFile again = RunFile.parse("run", SettingsText.of(labelled.values()), RunFile.Request.of());
    assertThat(again.experiment().signal().parts().get(0).label()).isEqualTo(label);
  }
}
