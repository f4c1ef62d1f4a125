package org.relicmc.support;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Arrays in a binary stream, each behind its length. */
public final class Binary {
  private static final int CHUNK = 8192;

  private Binary() {}

  public static void write(DataOutput out, double[] values) throws IOException {
    write(out, values, values.length);
  }

  /** Writes the first {@code length} values. */
  public static void write(DataOutput out, double[] values, int length) throws IOException {
    out.writeInt(length);
    byte[] bytes = new byte[8 * Math.min(length, CHUNK)];
    for (int at = 0; at < length; at += CHUNK) {
      int count = Math.min(CHUNK, length - at);
      ByteBuffer.wrap(bytes).asDoubleBuffer().put(values, at, count);
      out.write(bytes, 0, 8 * count);
    }
  }

  public static double[] readDoubles(DataInput in) throws IOException {
    double[] values = new double[in.readInt()];
    byte[] bytes = new byte[8 * Math.min(values.length, CHUNK)];
    for (int at = 0; at < values.length; at += CHUNK) {
      int count = Math.min(CHUNK, values.length - at);
      in.readFully(bytes, 0, 8 * count);
      ByteBuffer.wrap(bytes).asDoubleBuffer().get(values, at, count);
    }
    return values;
  }

  public static void writeRows(DataOutput out, List<double[]> rows) throws IOException {
    out.writeInt(rows.size());
    for (double[] row : rows) {
      write(out, row);
    }
  }

  public static List<double[]> readRows(DataInput in) throws IOException {
    List<double[]> rows = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      rows.add(readDoubles(in));
    }
    return rows;
  }

  public static void writeBytes(DataOutput out, byte[] bytes) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  public static byte[] readBytes(DataInput in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return bytes;
  }
}
