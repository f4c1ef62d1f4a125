package org.relicmc.data;

import java.util.List;
import org.relicmc.detector.Detector;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/**
 * Warns where an SNR rests on frequencies at which a detector's overlaps, those of short arms,
 * fail.
 */
public final class ShortArms {
  /** The fraction of SNR² that may come from where the overlaps are doubtful. */
  private static final double DOUBTFUL_FRACTION = 0.1;

  private ShortArms() {}

  /**
   * The warning, if any, for a design with these frequencies in Hz and a truth that may lack
   * values.
   */
  public static List<String> warnings(Detector detector, double[] hz, SnrModel snr, Truth truth) {
    double limitHz = detector.shortArmsBelowHz().orElse(Double.POSITIVE_INFINITY);
    if (hz[hz.length - 1] <= limitHz) {
      return List.of();
    }
    double fraction = Double.NaN;
    if (truth.knowsSignal()) {
      double[] squared = snr.squaredSnr(truth.signal().sought(), truth.model(), truth.array());
      double above = Vectors.sum(Vectors.of(hz.length, i -> hz[i] > limitHz ? squared[i] : 0));
      fraction = above / Vectors.sum(squared);
    }
    String limit = Numbers.brief(limitHz * 1e3) + " mHz";
    if (Double.isNaN(fraction)) {
      return List.of(
          "the band reaches above %s, where the overlaps of short arms fail, and with no injected signal it is not known how much rests on that; compare with a band that ends there"
              .formatted(limit));
    }
    return fraction > DOUBTFUL_FRACTION
        ? List.of(
            "%s%% of the injection's SNR² comes from above %s, where the overlaps of short arms fail; compare with a band that ends there"
                .formatted(Numbers.fixed(100 * fraction, 0), limit))
        : List.of();
  }
}
