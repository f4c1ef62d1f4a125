package org.relicmc.io.table;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.relicmc.input.NumericArray;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;

/** Reads numeric vectors from a NumPy .npz archive. Nothing is ever unpickled. */
final class NumpyArchive {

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
                vector(in, cause -> InputException.in(path, "the array " + name + " " + cause)));
            in.readNBytes(MOST_PADDING);
            if (checked.getChecksum().getValue() != entry.getCrc()) {
              throw InputException.in(
                  path, "the array " + name + " is damaged: it does not match its checksum");
            }
          }
        }
      }
    } catch (ZipException | IllegalArgumentException e) {
      throw InputException.in(path, "not a whole .npz archive: " + e.getMessage());
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
    return arrays;
  }

  private static double[] vector(DataInputStream in, Function<String, InputException> error)
      throws IOException {
    NumericArray array = NumpyFile.read(in, Limits.FREQUENCIES, error);
    if (array.shape().size() != 1) {
      throw error.apply("is not one-dimensional");
    }
    return array.values();
  }
}
