package org.relicmc.io.chains;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** A format of chains that can be read. */
interface ChainFormat {
  /** The register of formats. The first that recognises a file reads it. */
  List<ChainFormat> ALL = List.of(new EmceeFormat(), new GetDistFormat(), new StanFormat());

  /**
   * A file to read.
   *
   * @param listed the names of its parameters, if a file beside it gives them
   * @param walkers in each step, for a format that does not say
   * @param notes is told how the file was read
   */
  record Source(Path path, List<String> listed, int walkers, Consumer<String> notes) {}

  boolean recognises(Source source);

  List<RawChain> read(Source source);
}
