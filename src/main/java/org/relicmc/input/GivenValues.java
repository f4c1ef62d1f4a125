package org.relicmc.input;

import java.util.Set;
import org.relicmc.support.InputException;

/** What the run's prior, injection and definitions say of each name, before its model is known. */
public interface GivenValues {
  /** The keys that give a prior, a value or a definition, as they are written. */
  Set<String> names();

  /** Whether one of those keys is this name, or a pattern for it. */
  default boolean has(String name) {
    return names().stream().anyMatch(key -> Wildcards.matches(key, name));
  }

  /**
   * The least value that a name's prior or injection allows; NaN if it has neither, and −∞ if it is
   * defined.
   */
  double least(String name);

  /**
   * The greatest value that a name's prior or injection allows; NaN if it has neither, and ∞ if it
   * is defined.
   */
  double greatest(String name);

  /** Notes the error to raise if a command needs a value for this name, and has none. */
  void suspect(String name, InputException error);
}
