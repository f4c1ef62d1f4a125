package org.relicmc.io.table;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/**
 * How a binary file stores a number.
 *
 * @param kind as NumPy writes it: f, i, u, b, or c, of which the real part is taken
 */
public record NumberType(char kind, int bytes, ByteOrder order) {
  /** The type, if it is one of plain numbers. */
  public static Optional<NumberType> of(char kind, int bytes, ByteOrder order) {
    boolean plain = ("" + kind + bytes).matches("f[48]|c8|c16|b1|[iu][1248]");
    return plain ? Optional.of(new NumberType(kind, bytes, order)) : Optional.empty();
  }

  /** The number at a byte of a buffer that has this type's order. */
  public double at(ByteBuffer buffer, int offset) {
    if (kind == 'f' || kind == 'c') {
      boolean wide = bytes == (kind == 'f' ? 8 : 16);
      return wide ? buffer.getDouble(offset) : (double) buffer.getFloat(offset);
    }
    long signed =
        switch (bytes) {
          case 8 -> buffer.getLong(offset);
          case 4 -> buffer.getInt(offset);
          case 2 -> buffer.getShort(offset);
          default -> buffer.get(offset);
        };
    return signed + (kind == 'u' && signed < 0 ? Math.scalb(1.0, 8 * bytes) : 0);
  }
}
