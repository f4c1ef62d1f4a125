package org.relicmc.io.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumberTypeTest {
  @ParameterizedTest
  @CsvSource({
    "u, 1, 254",
    "u, 2, 65534",
    "u, 4, 4294967294",
    "i, 1, -2",
    "i, 2, -2",
    "i, 4, -2",
    "i, 8, -2"
  })
  void theTopBitIsASignOnlyInASignedType(char kind, int bytes, double expected) {
    ByteBuffer buffer = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putLong(-2);
    assertThat(NumberType.of(kind, bytes, buffer.order()).orElseThrow().at(buffer, 0))
        .isEqualTo(expected);
  }
}
