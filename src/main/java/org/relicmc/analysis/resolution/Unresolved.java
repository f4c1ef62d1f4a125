package org.relicmc.analysis.resolution;

import java.util.OptionalDouble;

/**
 * A result that changes when one data set samples the spectrum more finely.
 *
 * @param where at which values, as the end of a sentence
 * @param widthHz the widest round width of a segment that does not change it, if the data have
 *     segments and one was found
 */
public record Unresolved(
    int dataSet, Cause cause, String where, Change change, OptionalDouble widthHz) {
  public static final String AT_INJECTION = "at the injection";

  /** What is too coarse. */
  public enum Cause {
    /** Segments that are taken at their centres, where the model differs from that across them. */
    CENTRES,
    /**
     * Segments that are taken at their centres, whose sum is right while each differs from its
     * mean.
     */
    ALIAS,
    /** Segments whose means are right, and hide what narrower ones would show. */
    MEANS,
    /** The nodes of an integral, or of a segment's mean. */
    NODES,
    /** The rows of a file, or the bins of an array, which the user cannot narrow. */
    ROWS,
    /** The end of the band, where no whole segment fits. */
    REMAINDER;

    /**
     * Whether the result is then wrong for the data that it describes, and not only weaker than
     * need be.
     */
    public boolean wrong() {
      return this != MEANS && this != REMAINDER;
    }
  }

  /** One result as the run has it, and with finer sampling. */
  public record Change(String result, double modelled, double finer) {
    double factor() {
      return Math.max(modelled / finer, finer / modelled);
    }
  }

  /** Whether another finding has said all that this one does. */
  public boolean isCoveredBy(Unresolved other) {
    return dataSet == other.dataSet
        && cause == other.cause
        && widthHz.orElse(0) >= other.widthHz.orElse(0);
  }
}
