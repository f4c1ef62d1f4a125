package org.relicmc.data;

/**
 * The words of a likelihood that is another analysis's posterior. It has no Fisher matrix, so the
 * commands that rest on one refuse it, and a run says these things in place of a comparison.
 */
public interface Surrogate {
  /** What the data are, with an article and in lower case. */
  String name();

  /** A sentence, from "is" on, that refuses a command which needs something, such as an "SNR". */
  String refusal(String needed);

  /** What to use for a forecast, as the end of a sentence. */
  String alternative();

  /** Why there is no Fisher forecast, as a clause. */
  String whyNoFisher();

  /** The sentences that stand for a detection, given ln of the evidence as it is printed. */
  String detection(String logEvidence);

  /** Why a Bayes factor against the foregrounds can be missing, as a clause. */
  String whyNoBayesFactor();

  /** The end of a sentence on how to quote a result, which a convention may have shaped. */
  String quoteAs(boolean byConvention);
}
