package org.relicmc.io.chains;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Set;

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
  Findings() {
    this(
        new LinkedHashSet<>(), new LinkedHashSet<>(), new LinkedHashSet<>(), new LinkedHashSet<>());
  }

  void note(String message) {
    notes.add(message);
  }

  void warn(String message) {
    warnings.add(message);
  }
}
