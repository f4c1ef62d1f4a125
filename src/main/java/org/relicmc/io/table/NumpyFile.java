package org.relicmc.io.table;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.relicmc.input.NumericArray;
import org.relicmc.io.text.TextFile;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;

/** Reads an array of plain numbers in NumPy's .npy format. Nothing is ever unpickled. */
final class NumpyFile {
  private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
  private static final Pattern TYPE = Pattern.compile("'descr':\\s*'([<>|=])([a-zA-Z]\\d{0,2})'");
  private static final Pattern SHAPE = Pattern.compile("'shape':\\s*\\(([\\dL,\\s]{0,200})\\)");
  private static final Pattern FORTRAN = Pattern.compile("'fortran_order':\\s*True");
  private static final Set<String> TYPES =
      Set.of("f4", "f8", "c8", "c16", "b1", "i1", "u1", "i4", "i8");

  private NumpyFile() {}

  static NumericArray read(Path path) {
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(path)))) {
      NumericArray array =
          read(in, Limits.ARRAY_VALUES, cause -> InputException.at(path, 0, "the file " + cause));
      if (in.read() >= 0) {
        throw InputException.at(
            path, 0, "the file is damaged: it holds more than its header states");
      }
      return array;
    } catch (EOFException e) {
      throw InputException.at(path, 0, "the file is cut short; download it again");
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
  }

  /** Of complex numbers it takes the real part. */
  static NumericArray read(DataInputStream in, int most, Function<String, InputException> error)
      throws IOException {
    byte[] start = in.readNBytes(MAGIC.length);
    if (!Arrays.equals(start, MAGIC)) {
      String text = new String(start, StandardCharsets.ISO_8859_1).strip();
      throw error.apply(
          "is not in NumPy's format"
              + (text.startsWith("<")
                  ? ", but a web page; download the raw file"
                  : text.equals("versio") ? ", but a Git LFS pointer; run 'git lfs pull'" : ""));
    }
    int major = in.readUnsignedShort() >> 8;
    int length =
        major == 1
            ? Short.toUnsignedInt(Short.reverseBytes(in.readShort()))
            : Integer.reverseBytes(in.readInt());
    byte[] head = new byte[Math.max(0, Math.min(length, 1 << 16))];
    in.readFully(head);
    String header = new String(head, StandardCharsets.ISO_8859_1);
    Matcher type = TYPE.matcher(header);
    Matcher shape = SHAPE.matcher(header);
    if (head.length != length || !type.find() || !TYPES.contains(type.group(2)) || !shape.find()) {
      throw error.apply(
          "does not hold plain numbers; pickled objects are never loaded, so save it with NumPy as"
              + " a numeric array");
    }
    double[] sizes =
        Pattern.compile("\\d+")
            .matcher(shape.group(1))
            .results()
            .mapToDouble(found -> Double.parseDouble(found.group()))
            .toArray();
    double count = Arrays.stream(sizes).reduce(1, (a, b) -> a * b);
    if (count > most || Vectors.max(sizes) > most) {
      throw error.apply("has more values than the limit of " + most);
    }
    List<Integer> axes = Arrays.stream(sizes).mapToObj(size -> (int) size).toList();
    String kind = type.group(2);
    int size = Integer.parseInt(kind.substring(1));
    byte[] bytes = new byte[(int) (count * size)];
    in.readFully(bytes);
    ByteBuffer buffer =
        ByteBuffer.wrap(bytes)
            .order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    boolean fortran = FORTRAN.matcher(header).find();
    double[] values = new double[(int) count];
    if (kind.equals("f8") && !fortran) {
      buffer.asDoubleBuffer().get(values);
    } else {
      Arrays.setAll(values, i -> number(buffer, kind, size * (fortran ? transposed(i, axes) : i)));
    }
    return new NumericArray(axes, values);
  }

  private static double number(ByteBuffer buffer, String kind, int at) {
    return switch (kind) {
      case "f8", "c16" -> buffer.getDouble(at);
      case "f4", "c8" -> (double) buffer.getFloat(at);
      case "i8" -> (double) buffer.getLong(at);
      case "i4" -> (double) buffer.getInt(at);
      case "u1" -> (double) Byte.toUnsignedInt(buffer.get(at));
      default -> (double) buffer.get(at);
    };
  }

  /** Where an element stands when the first index runs fastest. */
  private static int transposed(int index, List<Integer> shape) {
    int rest = index;
    int place = 0;
    for (int axis = shape.size() - 1; axis >= 0; axis--) {
      place = place * shape.get(axis) + rest % shape.get(axis);
      rest /= shape.get(axis);
    }
    return place;
  }
}
