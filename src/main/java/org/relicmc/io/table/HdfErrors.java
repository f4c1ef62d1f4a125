package org.relicmc.io.table;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.relicmc.support.InputException;

/** The errors of the HDF5 library, for the user. */
public final class HdfErrors {
  private HdfErrors() {}

  /** The library reports a damaged file by any unchecked exception. */
  public static <T> T guarded(Path path, Supplier<T> job) {
    try {
      return job.get();
    } catch (InputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw InputException.at(path, 0, "not a readable HDF5 file: " + e.getMessage());
    }
  }
}
