package org.relicmc.io.chains;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What reading some chains brings to light.
 *
 * @param notes how they were read
 * @param warnings what bears on the results
 * @param faults what keeps them from counting as converged
 * @param sideFiles the other files that were read
 * @param subjects the quantity of each warning that bears on one alone
 */
public record Findings(
    Set<String> notes,
    Set<String> warnings,
    Set<String> faults,
    Set<Path> sideFiles,
    Map<String, String> subjects) {
  Findings() {
    this(
        new LinkedHashSet<>(),
        new LinkedHashSet<>(),
        new LinkedHashSet<>(),
        new LinkedHashSet<>(),
        new HashMap<>());
  }

  void note(String message) {
    notes.add(message);
  }

  void warn(String message) {
    warnings.add(message);
  }

  /** Warns of what bears on one quantity alone. */
  void warnOf(String quantity, String message) {
    warnings.add(message);
    subjects.put(message, quantity);
  }

  /** These findings, less the warnings that bear only on quantities other than some. */
  Findings about(Predicate<String> quantities) {
    Set<String> kept = new LinkedHashSet<>(warnings);
    kept.removeIf(
        message -> subjects.containsKey(message) && !quantities.test(subjects.get(message)));
    return new Findings(notes, kept, faults, sideFiles, subjects);
  }
}
