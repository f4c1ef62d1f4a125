package org.relicmc.report.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.relicmc.Runs;
import org.relicmc.analysis.posterior.Posterior;

/** What a run says of its modes and of its own failure. */
@Tag("slow")
class SamplingTextTest {
  private static final String[] TWO_LINES = {
    "data={estimator: single, source: noise-free, detector: lisa, channels: [A], duration: 4 yr,"
        + " band: [1e-3, 0.02], segment_width: 1e-4}",
    "signal=[{model: log-normal, suffix: a}, {model: log-normal, suffix: b}]",
    "prior={omega_peak_a: 1e-10, omega_peak_b: 1e-10, peak_width_a: 0.1, peak_width_b: 0.1,"
        + " peak_frequency_a: 'LogUniform(1e-3, 0.02)', peak_frequency_b: 'LogUniform(1e-3,"
        + " 0.02)'}",
    "injection={peak_frequency_a: 3e-3, peak_frequency_b: 8e-3}"
  };

  @Test
  void exactCopiesAreListedOnceWithTheirCount() {
    Posterior posterior = Runs.posterior(TWO_LINES);
    List<List<String>> rows = ModeText.table(posterior).orElseThrow().rows();
    assertThat(rows).hasSize(1);
    assertThat(rows.get(0)).startsWith("1", "1/2", "2");
    assertThat(rows.get(0).subList(3, 5))
        .extracting(cell -> Math.round(1e3 * Double.parseDouble(cell)))
        .containsExactlyInAnyOrder(3L, 8L);
    assertThat(Warnings.of(posterior))
        .anyMatch(warning -> warning.contains("2 separate modes (exact copies"));
    assertThat(Explanation.of(posterior).get(2)).contains("exact copies");
    assertThat(Explanation.of(posterior).get(0)).doesNotContain("combination");
  }

  @Test
  void oneModeNeedsNoTable() {
    Posterior posterior = Runs.posterior(Runs.R_ONLY);
    assertThat(ModeText.table(posterior)).isEmpty();
    assertThat(SamplingText.warnings(posterior)).isEmpty();
    assertThat(DetectionText.detection(posterior)).contains("Bayes").doesNotContain("unconverged");
  }

  @Test
  void aRunThatWasCutShortMarksItsEvidenceAndSaysWhatToChange() {
    Posterior posterior = Runs.posterior("sampler.max_steps=30");
    assertThat(DetectionText.detection(posterior))
        .endsWith("from unconverged chains and not to be quoted.");
    assertThat(SamplingText.warnings(posterior).get(0))
        .contains("at max_steps = 30", "Raise sampler.max_steps, whose default is 20000");
  }
}
