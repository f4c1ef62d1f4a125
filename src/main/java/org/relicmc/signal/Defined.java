package org.relicmc.signal;

/**
 * A quantity that the run file defines from others.
 *
 * @param inputs the indices of the parameters on which it depends
 */
public record Defined(Derived derived, int[] inputs) {}
