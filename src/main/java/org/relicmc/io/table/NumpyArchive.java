package org.relicmc.io.table;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.relicmc.io.text.TextFile;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;

/** Reads numeric vectors from a NumPy .npz archive. Nothing is ever unpickled. */
final class NumpyArchive {
  private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
  private static final Pattern TYPE = Pattern.compile("'descr':\\s*'([<>|=])([a-zA-Z])(\\d{0,2})'");
  private static final Pattern SHAPE = Pattern.compile("'shape':\\s*\\((\\d{1,15})L?,\\s*\\)");
  private static final Set<String> TYPES =
      Set.of("f4", "f8", "c8", "c16", "b1", "i1", "u1", "i4", "i8");

  private static final int MOST_PADDING = 1 << 16;

  private NumpyArchive() {}

  /** Those of the named arrays that are there; of complex ones, the real part. */
  static Map<String, double[]> read(Path path, Set<String> names) {
    Map<String, double[]> arrays = new HashMap<>();
    try (ZipFile zip = new ZipFile(path.toFile())) {
      for (String name : new TreeSet<>(names)) {
        ZipEntry entry = zip.getEntry(name + ".npy");
        if (entry != null) {
          // ZipFile itself never compares an entry with its checksum.
          try (CheckedInputStream checked =
              new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
            DataInputStream in = new DataInputStream(checked);
            arrays.put(
                name,
                vector(in, cause -> InputException.at(path, 0, "the array " + name + " " + cause)));
            in.readNBytes(MOST_PADDING);
            if (checked.getChecksum().getValue() != entry.getCrc()) {
              throw InputException.at(
                  path, 0, "the array " + name + " is damaged: it does not match its checksum");
            }
          }
        }
      }
    } catch (ZipException | IllegalArgumentException e) {
      throw InputException.at(path, 0, "not a whole .npz archive: " + e.getMessage());
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
    return arrays;
  }

  private static double[] vector(DataInputStream in, Function<String, InputException> error)
      throws IOException {
    if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
      throw error.apply("is not in NumPy's format");
    }
    int major = in.readUnsignedShort() >> 8;
    int length =
        major == 1
            ? Short.toUnsignedInt(Short.reverseBytes(in.readShort()))
            : Integer.reverseBytes(in.readInt());
    String header =
        new String(
            in.readNBytes(Math.max(0, Math.min(length, 1 << 16))), StandardCharsets.ISO_8859_1);
    Matcher type = TYPE.matcher(header);
    Matcher shape = SHAPE.matcher(header);
    if (header.length() != length
        || !type.find()
        || !TYPES.contains(type.group(2) + type.group(3))) {
      throw error.apply(
          "does not hold plain numbers; pickled objects are never loaded, so save it with"
              + " numpy.savez as a numeric array");
    } else if (!shape.find()) {
      throw error.apply("is not one-dimensional");
    }
    long count = Long.parseLong(shape.group(1));
    if (count > Limits.FREQUENCIES) {
      throw error.apply("has more values than the limit of " + Limits.FREQUENCIES);
    }
    int size = Integer.parseInt(type.group(3));
    byte[] bytes = new byte[(int) count * size];
    in.readFully(bytes);
    ByteBuffer buffer =
        ByteBuffer.wrap(bytes)
            .order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    String kind = type.group(2) + size;
    return Vectors.of(
        (int) count,
        i ->
            switch (kind) {
              case "f8", "c16" -> buffer.getDouble(i * size);
              case "f4", "c8" -> (double) buffer.getFloat(i * size);
              case "i8" -> (double) buffer.getLong(i * size);
              case "i4" -> (double) buffer.getInt(i * size);
              default -> (double) buffer.get(i);
            });
  }
}
