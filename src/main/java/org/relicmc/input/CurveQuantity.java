package org.relicmc.input;

/** What the values of a curve are. */
public enum CurveQuantity {
  OMEGA("Omega", "give 'quantity: omega' for a tabulated signal"),
  H2_OMEGA("h2 Omega", "give 'quantity: h2-omega' for a tabulated signal"),
  CHARACTERISTIC_STRAIN("a characteristic strain", "convert it"),
  ASD("an amplitude spectral density", "a detector takes that as 'asd' or 'sensitivity'"),
  PSD("a power spectral density", "a detector takes that as 'psd'");

  /** Its name in a sentence. */
  public final String words;

  /** What to do with a file that holds this, where the run expects something else. */
  final String remedy;

  /** Whether it is a detector's noise. */
  boolean isNoise() {
    return this == ASD || this == PSD;
  }

  CurveQuantity(String words, String remedy) {
    this.words = words;
    this.remedy = remedy;
  }
}
