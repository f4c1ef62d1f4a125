package org.relicmc.inference.sampler;

/**
 * How far a run has come.
 *
 * @param task what it is doing, and what is counted
 * @param total the count at which that ends, or {@link #OPEN}
 */
public record Progress(String task, long done, long total) {
  /** The total of a task whose end cannot be foreseen. */
  public static final long OPEN = -1;

  /** A phase that goes on until it is done, with its calls of the likelihood so far. */
  public static Progress ofCalls(String phase, long calls) {
    return new Progress("Calls (" + phase + ")", calls, OPEN);
  }
}
