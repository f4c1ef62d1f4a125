package org.relicmc.data;

/** Where the data of a set come from. */
public sealed interface DataSource {
  /** From the truth. */
  enum Made implements DataSource {
    NOISE_FREE,
    SIMULATED
  }

  /** From a file or a time series. */
  record Stored(Observation data) implements DataSource {}
}
