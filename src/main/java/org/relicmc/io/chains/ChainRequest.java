package org.relicmc.io.chains;

import java.util.List;

/**
 * How the user asks for chains to be read.
 *
 * @param burnIn a fraction of each chain if below 1, and otherwise a number of steps
 * @param walkers in each text chain; 0 leaves that to the files
 * @param columns a name for each column, or none
 * @param group of an HDF5 file, or empty
 */
public record ChainRequest(double burnIn, int walkers, List<String> columns, String group) {
  public ChainRequest(double burnIn, int walkers) {
    this(burnIn, walkers, List.of(), "");
  }
}
