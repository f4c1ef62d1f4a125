package org.relicmc.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.relicmc.Closeness;

class BinaryTest {

  @Test
  void arraysAreStoredBigEndianBehindTheirLengthAndReadBack() throws IOException {
    List<double[]> rows =
        List.of(new double[] {-0.0, Double.NaN}, new double[0], Closeness.normals(1, 20_000));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Binary.writeRows(new DataOutputStream(bytes), rows);
    ByteBuffer plain = ByteBuffer.wrap(bytes.toByteArray());
    assertThat(List.of(plain.getInt(), plain.getInt(), plain.getLong()))
        .containsExactly(3, 2, Long.MIN_VALUE);
    assertThat(Binary.readRows(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray()))))
        .containsExactlyElementsOf(rows);
  }
}
