package org.relicmc.input;

import java.util.Set;
import org.relicmc.support.InputException;

/** What the run's prior, injection and definitions say of each name, before its model is known. */
public interface GivenValues {
  /** The names that have a prior, a value or a definition. */
  Set<String> names();

  /**
   * The least value that a name's prior or injection allows; NaN if it has neither, and −∞ if it is
   * defined.
   */
  double least(String name);

  /** Notes the error to raise if a command needs a value for this name, and has none. */
  void suspect(String name, InputException error);
}
