package org.relicmc.io.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Ω_é | \\Omega{}_{\\acute{e}} | Omega_e
          ή | {\\acute{\\eta{}}} | eta
          Ω₀h² | \\Omega{}{{}_{0}}h{{}^{2}} | Omega0h2
          µς | \\mu{}\\varsigma{} | muvarsigma
          Τ−ç | T-{\\textrm{\\c{c}}} | T-c
          Größe | Gr{\\ddot{o}}{\\textrm{\\ss}}e | Grosse
          Ж | {\\mathrm{U{+}0416}} | u0416
          a\\,b | a\\,b | a\\,b
          """)
  void lettersBeyondAsciiAreKept(String name, String latex, String spelled) {
    assertThat(Labels.ascii(name)).isEqualTo(latex);
    assertThat(Letters.spelled(name)).isEqualTo(spelled);
  }
}
