package org.relicmc.io.runfile;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.support.InputException;

class DefinedKeyTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {model: formula, omega: 1e-9}                    | arm_length
          {model: galactic, cleaning_time: 1 yr}           | cleaning_time
          {model: galactic}                                | cleaning_time
          {model: galactic, cleaning_time: 1 yr, suffix: a} | cleaning_time_a
          """)
  void aDefinitionOfAKeyIsRefused(String signal, String key) {
    assertThatThrownBy(
            () ->
                Runs.file(
                    "signal=" + signal, "prior=", "injection=", "define={" + key + ": 2 * 5}"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(key)
        .hasMessageContaining("'define' cannot set it");
  }
}
