package org.relicmc.io.table;

import io.jhdf.HdfFile;
import io.jhdf.exceptions.UnsupportedHdfException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.InputException;

/** The errors of the HDF5 library, for the user. */
public final class HdfErrors {
  /** The first bytes of an HDF5 file. */
  private static final String SIGNATURE = "\u0089HDF\r\n\u001a\n";

  /** What to do with a file that is sound, but stored in a way that cannot be read. */
  static final String REMEDY =
      "write its numbers to a plain data set, as h5py's new['x'] = old['x'][...] does";

  /** A user block, after which the signature stands, is 512 bytes times a power of two. */
  private static final int LEAST_USER_BLOCK = 512;

  private HdfErrors() {}

  /** Whether a file has the signature of HDF5, at its start or after a user block. */
  public static boolean isHdf(Path path) {
    try (FileChannel file = FileChannel.open(path)) {
      ByteBuffer expected = StandardCharsets.ISO_8859_1.encode(SIGNATURE);
      for (long at = 0; at < file.size(); at = Math.max(LEAST_USER_BLOCK, 2 * at)) {
        ByteBuffer found = ByteBuffer.allocate(expected.limit());
        if (file.read(found, at) > 0 && found.flip().equals(expected)) {
          return true;
        }
      }
      return false;
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
  }

  /** Opens an HDF5 file for one job, and returns the job's result. */
  public static <T> T read(Path path, Function<HdfFile, T> job) {
    return guarded(
        path,
        () -> {
          try (HdfFile file = new HdfFile(path.toAbsolutePath())) {
            return job.apply(file);
          }
        });
  }

  /** The library reports a damaged file by any unchecked exception. */
  public static <T> T guarded(Path path, Supplier<T> job) {
    try {
      return job.get();
    } catch (InputException e) {
      throw e;
    } catch (RuntimeException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof UnsupportedHdfException) {
          throw InputException.in(
              path, "not a readable HDF5 file: " + cause.getMessage() + "; " + REMEDY);
        }
      }
      throw InputException.in(path, "not a readable HDF5 file: " + e.getMessage());
    }
  }
}
