package org.relicmc.io.table;

import io.jhdf.HdfFile;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;
import org.relicmc.support.InputException;

/** The errors of the HDF5 library, for the user. */
public final class HdfErrors {
  /** The first bytes of an HDF5 file. */
  public static final String SIGNATURE = "\u0089HDF";

  private HdfErrors() {}

  /** Opens an HDF5 file for one job, and returns the job's result. */
  public static <T> T read(Path path, Function<HdfFile, T> job) {
    return guarded(
        path,
        () -> {
          try (HdfFile file = new HdfFile(path)) {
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
      throw InputException.in(path, "not a readable HDF5 file: " + e.getMessage());
    }
  }
}
