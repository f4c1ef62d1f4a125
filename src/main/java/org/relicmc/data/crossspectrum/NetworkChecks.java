package org.relicmc.data.crossspectrum;

import java.util.Objects;
import java.util.stream.IntStream;
import org.relicmc.data.DataKind;
import org.relicmc.data.DataSet;
import org.relicmc.data.Segments;
import org.relicmc.detector.Detector;
import org.relicmc.input.Options;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;

/** What a forecast for a network must refuse or warn of. */
final class NetworkChecks {
  /** The share of SNR² that may come from where the overlaps are doubtful. */
  private static final double DOUBTFUL_SHARE = 0.1;

  private NetworkChecks() {}

  static void segments(Options options, DataSet.Survey survey) {
    Segments segments = Objects.requireNonNull(survey.segments());
    Detector detector = survey.instrument().detector();
    long pairs = detector.network().baselines().size();
    if (pairs * segments.size() > Limits.FREQUENCIES_TIMES_PAIRS) {
      throw options.error(
          "segment_width",
          "%s segments for %s pairs pass the limit of %s frequencies times pairs"
              .formatted(segments.size(), pairs, Limits.FREQUENCIES_TIMES_PAIRS));
    } else if (segments.widthsHz()[0] > detector.smoothOverHz()) {
      options.warn(
          "each segment stands for its centre, but the noise and the overlaps can change within %s Hz; make segment_width well below that"
              .formatted(Numbers.significant(detector.smoothOverHz(), 2)));
    }
  }

  /** Warns when the result rests on frequencies above those at which the arms are short. */
  static void shortArms(Options options, DataSet set, DataKind.Setting setting, double limitHz) {
    double[] hz = set.estimator().hz();
    if (hz[hz.length - 1] <= limitHz) {
      return;
    }
    Signal signal = setting.signal();
    double[] values = setting.injection();
    boolean injected =
        IntStream.range(0, values.length).noneMatch(i -> signal.owns(i) && Double.isNaN(values[i]));
    double[] squared =
        injected ? set.squaredSnr(signal.sought(), signal, values) : new double[hz.length];
    double share =
        Vectors.sum(Vectors.of(hz.length, i -> hz[i] > limitHz ? squared[i] : 0))
            / Vectors.sum(squared);
    String limit = Numbers.brief(limitHz * 1e3) + " mHz";
    if (Double.isNaN(share)) {
      options.warn(
          "the band reaches above %s, where the overlaps of short arms fail, and with no injected signal it is not known how much rests on that; compare with a band that ends there"
              .formatted(limit));
    } else if (share > DOUBTFUL_SHARE) {
      options.warn(
          "%s%% of the injection's SNR² comes from above %s, where the overlaps of short arms fail; compare with a band that ends there"
              .formatted(Numbers.fixed(100 * share, 0), limit));
    }
  }
}
