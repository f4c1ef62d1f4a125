package org.relicmc.report.plot;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/**
 * Encodes an opaque picture as a PNG (W3C, Portable Network Graphics Specification, section 11.2).
 * ImageIO passes each pixel through three arrays, which would be a third of the time of a run's
 * plots.
 */
final class Png {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};

  /** Eight bits each of red, green and blue; the usual compression and filters; no interlacing. */
  private static final byte[] LAYOUT = {8, 2, 0, 0, 0};

  /** The last of zlib's levels that do not search for a longer match. */
  private static final int LEVEL = 3;

  private Png() {}

  /** An image that {@link #of} can encode. */
  static BufferedImage canvas(int width, int height) {
    return new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
  }

  static byte[] of(BufferedImage canvas) {
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(png)) {
      out.write(SIGNATURE);
      ByteBuffer header =
          ByteBuffer.allocate(13).putInt(canvas.getWidth()).putInt(canvas.getHeight());
      chunk("IHDR", header.put(LAYOUT).array(), out);
      chunk("IDAT", deflated(canvas), out);
      chunk("IEND", new byte[0], out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return png.toByteArray();
  }

  private static byte[] deflated(BufferedImage canvas) throws IOException {
    int[] pixels = ((DataBufferInt) canvas.getRaster().getDataBuffer()).getData();
    int width = canvas.getWidth();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(LEVEL);
    try (OutputStream out = new DeflaterOutputStream(bytes, deflater, 1 << 16)) {
      // The first byte of a row says that it is not filtered.
      byte[] row = new byte[1 + 3 * width];
      for (int start = 0; start < pixels.length; start += width) {
        update(pixels, start, width, row);
        out.write(row);
      }
    } finally {
      deflater.end();
    }
    return bytes.toByteArray();
  }

  /**
   * Turns the bytes of the row above into those of this one. Most pixels of a plot are the same in
   * both.
   */
  private static void update(int[] pixels, int start, int width, byte[] row) {
    for (int x = 0; x < width; x++) {
      int pixel = pixels[start + x];
      if (start > 0 && pixel == pixels[start - width + x]) {
        int same =
            Arrays.mismatch(pixels, start + x, start + width, pixels, start - width + x, start);
        x = same < 0 ? width : x + same - 1;
      } else {
        row[3 * x + 1] = (byte) (pixel >> 16);
        row[3 * x + 2] = (byte) (pixel >> 8);
        row[3 * x + 3] = (byte) pixel;
      }
    }
  }

  private static void chunk(String type, byte[] data, DataOutputStream out) throws IOException {
    out.writeInt(data.length);
    CheckedOutputStream checked = new CheckedOutputStream(out, new CRC32());
    checked.write(type.getBytes(StandardCharsets.US_ASCII));
    checked.write(data);
    out.writeInt((int) checked.getChecksum().getValue());
  }
}
