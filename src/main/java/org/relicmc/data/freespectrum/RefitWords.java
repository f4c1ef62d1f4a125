package org.relicmc.data.freespectrum;

import org.relicmc.data.Surrogate;

/** What a run says of a free spectrum, in place of a Fisher forecast and an SNR. */
record RefitWords() implements Surrogate {
  @Override
  public String name() {
    return "a free spectrum";
  }

  @Override
  public String refusal(String needed) {
    return "is a free spectrum: rough tables of densities, with no " + needed + ".";
  }

  @Override
  public String alternative() {
    return "'estimator: pulsar-array' for a forecast";
  }

  @Override
  public String whyNoFisher() {
    return "a free spectrum's densities are rough and have holes";
  }

  @Override
  public String detection(String logEvidence) {
    return "A free spectrum gives no SNR and no Bayes factor against no signal. To compare spectra"
        + " on the same bins, use ln evidence "
        + logEvidence
        + ".";
  }

  @Override
  public String whyNoBayesFactor() {
    return "lie off the densities";
  }

  @Override
  public String quoteAs(boolean byConvention) {
    return "a refit that takes the bins as independent"
        + (byConvention ? ", and say that the ends of the tables shape them" : "");
  }
}
