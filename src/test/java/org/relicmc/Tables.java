package org.relicmc;

import java.nio.file.Path;
import org.relicmc.input.DataFile;
import org.relicmc.io.table.TableFile;

/** Files as the kinds of data see them. */
public final class Tables {
  private Tables() {}

  public static DataFile of(Path path) {
    return new TableFile(path, note -> {}, columns -> {});
  }
}
