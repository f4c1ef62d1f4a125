package org.relicmc.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Tables;

class FieldTest {
  @ParameterizedTest
  @CsvSource({
    "frequency, ''",
    "Freq [mHz], mHz",
    "f (Hz), Hz",
    "FREQUENCY_kHz, kHz",
    "f/Hz, Hz",
    "frequency in mHz, mHz"
  })
  void aColumnIsFoundInAnyCaseAndWithAnyUnit(String cell, String unit) {
    assertThat(Field.FREQUENCY.matches(cell)).isTrue();
    assertThat(Field.FREQUENCY.unitIn(cell)).isEqualTo(unit);
  }

  @ParameterizedTest
  @ValueSource(strings = {"frequency_mask", "df", "", "Hz"})
  void anotherColumnIsNotTakenForIt(String cell) {
    assertThat(Field.FREQUENCY.matches(cell)).isFalse();
  }

  @Test
  void rowsAreSortedWithTheirValuesAndTheirLines() {
    FrequencyRows rows =
        FrequencyRows.sorted(
            Tables.of(Path.of("d.csv")),
            List.of(new double[] {3, 1, 2}, new double[] {30, 10, -20}),
            new double[] {7, 8, 9});
    assertThat(rows.columns().get(1)).containsExactly(10, -20, 30);
    assertThat(rows.keep(i -> i != 1, "odd").lines()).containsExactly(8, 7);
    assertThatThrownBy(() -> rows.require(1, v -> v > 0, "positive"))
        .hasMessageContainingAll("d.csv:9", "-20");
    assertThatThrownBy(() -> rows.keep(i -> false, "notched"))
        .hasMessageContaining("all are notched");
  }
}
