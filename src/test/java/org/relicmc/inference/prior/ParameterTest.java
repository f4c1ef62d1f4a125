package org.relicmc.inference.prior;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParameterTest {
  private static final Parameter ALPHA = new Parameter("alpha", "\\alpha", Parameter.Domain.REAL);

  @ParameterizedTest
  @CsvSource({"REAL, true, true", "AMPLITUDE, false, true", "POSITIVE, false, false"})
  void eachDomainAllowsItsOwnValues(Parameter.Domain domain, boolean negative, boolean zero) {
    Parameter parameter = new Parameter("x", "x", domain);
    assertThat(parameter.allows(-1e-300)).isEqualTo(negative);
    assertThat(parameter.allows(0)).isEqualTo(zero);
    assertThat(parameter.allows(1e-300)).isTrue();
    assertThat(parameter.allows(Double.POSITIVE_INFINITY)).isFalse();
    assertThat(parameter.allows(Double.NaN)).isFalse();
  }

  @Test
  void aSuffixChangesOnlyTheNameAndTheLabel() {
    assertThat(ALPHA.withFallback(2).suffixed("b_1"))
        .isEqualTo(
            new Parameter("alpha_b_1", "\\alpha\\,(\\mathrm{b\\_1})", Parameter.Domain.REAL)
                .withFallback(2));
    assertThat(ALPHA.suffixed("")).isEqualTo(ALPHA);
    assertThat(ALPHA.fallback()).isEmpty();
  }

  @Test
  void anUnknownNameIsAnsweredWithTheNearest() {
    assertThat(Parameter.unknown("alhpa", List.of(ALPHA))).contains("'alhpa'", "'alpha'");
  }
}
