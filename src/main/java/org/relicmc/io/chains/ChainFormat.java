package org.relicmc.io.chains;

import java.nio.file.Path;
import java.util.List;

/** A format of chains that can be read. */
interface ChainFormat {
  /** Whether the file, its name or its side files give evidence of this format. */
  boolean recognises(Source source);

  RawTable read(Source source);

  /** Whether {@code --columns} can name the parameters of this format, if it is not text. */
  default boolean takesNames() {
    return false;
  }

  /** The files of the run in a folder, for a format that does not number them after a root. */
  default List<Path> filesIn(Path folder, List<Path> entries) {
    return List.of();
  }

  /**
   * The files of a run that has folders within its folder. They are sought when no others are
   * found.
   */
  default List<Path> filesBelow(Path folder, List<Path> subfolders) {
    return List.of();
  }
}
