package org.relicmc.io.chains;

import java.util.List;
import java.util.OptionalInt;

/**
 * How the user asks for chains to be read.
 *
 * @param burnIn a fraction of each chain if below 1, and otherwise a number of steps
 * @param walkers in each text chain; 0 leaves that to the files
 * @param columns a name for each column, or none
 * @param group of an HDF5 file, or empty
 * @param model the one to keep of a product-space chain, or empty for all
 */
public record ChainRequest(
    double burnIn, int walkers, List<String> columns, String group, OptionalInt model) {
  public ChainRequest(double burnIn, int walkers, List<String> columns, String group) {
    this(burnIn, walkers, columns, group, OptionalInt.empty());
  }

  public ChainRequest(double burnIn, int walkers) {
    this(burnIn, walkers, List.of(), "");
  }
}
