package org.relicmc.io.table;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.relicmc.input.NumericArray;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;

/** Reads an array of plain numbers in NumPy's .npy format. Nothing is ever unpickled. */
final class NumpyFile {

  private NumpyFile() {}

  static NumericArray read(Path path) {
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(path)))) {
      NumericArray array =
          read(in, Limits.ARRAY_VALUES, cause -> InputException.in(path, "the file " + cause));
      if (in.read() >= 0) {
        throw InputException.in(path, "the file is damaged: it holds more than its header states");
      }
      return array;
    } catch (EOFException e) {
      throw InputException.in(path, "the file is cut short; download it again");
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
  }

  /** Of complex numbers it takes the real part. */
  static NumericArray read(DataInputStream in, int most, Function<String, InputException> error)
      throws IOException {
    NumpyHeader header = NumpyHeader.read(in, error);
    if (!header.members().get(0).name().isEmpty()) {
      throw error.apply("does not hold plain numbers, but named fields");
    } else if (header.count() > most
        || Arrays.stream(header.shape()).anyMatch(size -> size > most)) {
      throw error.apply("has more values than the limit of " + most);
    }
    List<Integer> axes = Arrays.stream(header.shape()).mapToObj(size -> (int) size).toList();
    NumberType type = header.members().get(0).type();
    double[] values = new double[(int) header.count()];
    byte[] bytes = new byte[values.length * type.bytes()];
    in.readFully(bytes);
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(type.order());
    if (type.kind() == 'f' && type.bytes() == 8 && !header.fortran()) {
      buffer.asDoubleBuffer().get(values);
    } else {
      Arrays.setAll(
          values,
          i -> type.at(buffer, type.bytes() * (header.fortran() ? transposed(i, axes) : i)));
    }
    return new NumericArray(axes, values);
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
