package org.relicmc.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.relicmc.Closeness.assertClose;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Tables;
import org.relicmc.input.FrequencyRows;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;

class SegmentsTest {
  private static final Segments THREE = Segments.over(new Band(1, 1.35), 0.1);

  private static FrequencyRows rows(double... hz) {
    return new FrequencyRows(
        Tables.of(Path.of("d.csv")), List.of(hz), Vectors.of(hz.length, i -> i + 2));
  }

  @Test
  void onlyWholeSegmentsCountAndRoundingLosesNone() {
    assertClose(THREE.centresHz(), new double[] {1.05, 1.15, 1.25}, 1e-15);
    assertThat(Segments.countIn(new Band(0.1, 0.3), 0.1)).isEqualTo(2);
    assertThat(Segments.countIn(new Band(0.1, 0.2999), 0.1)).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"1.05, 0", "1.154, 1", "1.246, 2", "1.156, -1", "0.95, -1", "1.35, -1", "NaN, -1"})
  void aPrintedFrequencyMayMissItsCentreByATwentiethOfAWidth(double hz, int index) {
    assertThat(THREE.indexOf(hz)).isEqualTo(index);
  }

  @Test
  void rowsTakeTheExactCentres() {
    assertThat(THREE.align(rows(1.051, 1.149, 1.25)).hz()).isEqualTo(THREE.centresHz());
  }

  @Test
  void rowsThatAreNotTheSegmentsAreRefusedAtTheirLine() {
    assertThatThrownBy(() -> THREE.align(rows(1.05, 1.2, 1.25)))
        .hasMessageContainingAll("d.csv:3", "centre");
    assertThatThrownBy(() -> THREE.align(rows(1.05, 1.051, 1.15)))
        .hasMessageContainingAll("d.csv:3", "twice");
    assertThatThrownBy(() -> THREE.align(rows(1.05, 1.25)))
        .hasMessageContainingAll("d.csv:3", "1.15", "missing");
    assertThatThrownBy(() -> THREE.align(rows(1.05, 1.15)))
        .hasMessageContainingAll("d.csv:3", "ends after 2");
  }
}
