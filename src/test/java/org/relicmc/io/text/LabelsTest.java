package org.relicmc.io.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LabelsTest {

  @Test
  void onlyPlainMathematicsPassesAsALabel() {
    assertThat(Stream.of("\\Omega_\\mathrm{gw}^2", "n_{\\rm s}", "\\log(A_{0})"))
        .allMatch(label -> Labels.safe(label).equals(label));
    assertThat(Stream.of("\\input{x}", "a}", "a$b", "50%", "x_", "a\\", "^^5c", "\\mathrm"))
        .allMatch(label -> Labels.safe(label).equals(Latex.upright(label)));
    assertThat(Labels.safe(Latex.upright("a_b^c\\d {#}")))
        .isEqualTo("\\mathrm{a\\_b\\wedge{}c\\backslash{}d\\ \\{\\#\\}}");
  }

  @Test
  void mixedLabelsBecomeMathematics() {
    assertThat(Latex.ofMixed("ln $\\Omega$")).isEqualTo("\\mathrm{ln\\ }\\Omega");
    assertThat(Latex.ofMixed("5$")).isEqualTo("\\mathrm{5\\$}");
    assertThat(Labels.ascii("Ω_é")).isEqualTo("\\Omega{}_?");
  }
}
