package org.relicmc.io.table;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.relicmc.input.NumericArray;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;

/** Reads arrays of plain numbers in NumPy's .npy and .npz formats. Nothing is ever unpickled. */
final class NumpyFile {

  private static final int MOST_PADDING = 1 << 16;

  private NumpyFile() {}

  /** The vectors of an .npz archive that have these names; of complex ones, the real part. */
  static Map<String, double[]> readArchive(Path path, Set<String> names) {
    Map<String, double[]> arrays = new HashMap<>();
    try (ZipFile zip = new ZipFile(path.toFile())) {
      for (String name : new TreeSet<>(names)) {
        ZipEntry entry = zip.getEntry(name + ".npy");
        if (entry != null) {
          String subject = "the array " + name + " ";
          arrays.put(name, vector(zip, entry, cause -> InputException.in(path, subject + cause)));
        }
      }
    } catch (ZipException | IllegalArgumentException e) {
      throw InputException.in(path, "not a whole .npz archive: " + e.getMessage());
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
    return arrays;
  }

  private static double[] vector(
      ZipFile zip, ZipEntry entry, Function<String, InputException> error) throws IOException {
    // ZipFile itself never compares an entry with its checksum.
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      NumericArray array = read(new DataInputStream(in), Limits.FREQUENCIES, error);
      if (array.shape().size() != 1) {
        throw error.apply("is not one-dimensional");
      }
      in.readNBytes(MOST_PADDING);
      if (in.getChecksum().getValue() != entry.getCrc()) {
        throw error.apply("is damaged: it does not match its checksum");
      }
      return array.values();
    }
  }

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

  /** Reads an array of at most so many values from a stream; of complex numbers, the real part. */
  private static NumericArray read(
      DataInputStream in, int most, Function<String, InputException> error) throws IOException {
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
      IntUnaryOperator position = header.fortran() ? i -> transposed(i, axes) : i -> i;
      Arrays.setAll(values, i -> type.at(buffer, type.bytes() * position.applyAsInt(i)));
    }
    return new NumericArray(axes, values);
  }

  /** Where an element stands when the first index runs fastest. */
  private static int transposed(int index, List<Integer> shape) {
    int rest = index;
    int position = 0;
    for (int axis = shape.size() - 1; axis >= 0; axis--) {
      position = position * shape.get(axis) + rest % shape.get(axis);
      rest /= shape.get(axis);
    }
    return position;
  }
}
