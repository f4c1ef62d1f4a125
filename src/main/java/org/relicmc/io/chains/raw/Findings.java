package org.relicmc.io.chains.raw;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.relicmc.io.text.TextFile;

/**
 * What reading some chains brings to light.
 *
 * @param notes how they were read
 * @param warnings what bears on the results
 * @param faults what keeps them from counting as converged
 * @param sideFiles the other files that were read
 */
public record Findings(
    Set<String> notes, Set<String> warnings, Set<String> faults, Set<Path> sideFiles) {
  public Findings() {
    this(
        new LinkedHashSet<>(), new LinkedHashSet<>(), new LinkedHashSet<>(), new LinkedHashSet<>());
  }

  /** The lines of a side file. */
  public List<String> lines(Path sideFile) {
    sideFiles.add(sideFile);
    return TextFile.read(sideFile).lines().toList();
  }
}
