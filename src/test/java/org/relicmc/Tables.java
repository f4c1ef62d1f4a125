package org.relicmc;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.relicmc.input.DataFile;
import org.relicmc.io.table.Csv;
import org.relicmc.io.table.NumberRows;
import org.relicmc.io.table.TableFile;
import org.relicmc.numerics.Table;

/** Files as the kinds of data see them. */
public final class Tables {
  private Tables() {}

  public static DataFile of(Path path) {
    return new TableFile(path, note -> {}, warning -> {}, columns -> {});
  }

  /** Writes a table with every digit, and returns its path. */
  public static Path write(Path file, Table table) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      Csv.write(table, NumberRows.EXACT, out);
    }
    return file;
  }

  /** As numpy.save does. */
  public static void saveNumpy(Path file, String shape, double[] values) throws IOException {
    String header =
        "%-117s\n"
            .formatted("{'descr': '<f8', 'fortran_order': False, 'shape': (" + shape + "), }");
    ByteBuffer bytes =
        ByteBuffer.allocate(10 + header.length() + 8 * values.length)
            .order(ByteOrder.LITTLE_ENDIAN);
    bytes
        .put("\u0093NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1))
        .putShort((short) header.length())
        .put(header.getBytes(StandardCharsets.ISO_8859_1))
        .asDoubleBuffer()
        .put(values);
    Files.write(file, bytes.array());
  }
}
