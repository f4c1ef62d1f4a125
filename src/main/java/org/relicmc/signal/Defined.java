package org.relicmc.signal;

import java.util.OptionalDouble;

/**
 * A quantity that the run file defines from others.
 *
 * @param inputs the indices of the parameters on which it depends
 */
public record Defined(Derived derived, int[] inputs) {
  /** The parameter at an index, as a quantity. */
  public static Defined valueAt(String name, int index) {
    return new Defined(
        new Derived(name, name, false, OptionalDouble.empty(), () -> values -> values[index]),
        new int[] {index});
  }
}
