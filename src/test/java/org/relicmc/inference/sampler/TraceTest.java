package org.relicmc.inference.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.numerics.Vectors;

class TraceTest {
  private static final int WALKERS = 7;
  private static final int ROWS = 1001 * WALKERS;

  private static Trace counting() {
    Trace trace = new Trace(2);
    IntStream.range(0, ROWS).forEach(row -> trace.add(new double[] {row, -row}, 0.5 + row));
    return trace;
  }

  @Test
  void aColumnIsCopiedAcrossItsBlocks() {
    double[] out = new double[ROWS];
    counting().copy(2, 100, out, 100);
    assertThat(out).isEqualTo(Vectors.of(ROWS, row -> row < 100 ? 0 : 0.5 + row));
  }

  @Test
  void halvingKeepsTheSecondOfEveryTwoStepsAndSurvivesACheckpoint() throws IOException {
    Trace halved = counting();
    halved.halve(WALKERS);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    halved.write(new DataOutputStream(bytes));
    Trace read = new Trace(2);
    read.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
    int[] kept = IntStream.range(0, ROWS).filter(row -> row / WALKERS % 2 == 1).toArray();
    assertThat(read.rows()).isEqualTo(kept.length);
    for (int row = 0; row < kept.length; row++) {
      assertThat(read.row(row)).containsExactly(kept[row], -kept[row], 0.5 + kept[row]);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2047, 2048, ROWS - 1})
  void theHighestRowIsFoundInAnyBlockAndNotAmongForgottenRows(int peak) {
    Trace trace = counting();
    trace.add(new double[2], 1e9);
    trace.clear();
    IntStream.range(0, ROWS)
        .forEach(row -> trace.add(new double[] {row, 0}, -1.0 - Math.abs(row - peak)));
    assertThat(trace.highestRow()).containsExactly(peak, 0, -1);
  }
}
