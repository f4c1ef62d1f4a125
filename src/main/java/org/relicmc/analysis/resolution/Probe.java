package org.relicmc.analysis.resolution;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relicmc.data.Measurement;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.BinGrid;
import org.relicmc.numerics.Vectors;

/**
 * A point at which the sampling of the spectrum is checked.
 *
 * @param free the parameters whose errors are judged, indexed in the truth's model
 * @param leastSnr below which an SNR does not matter
 */
record Probe(Truth truth, List<FreeParameter> free, double leastSnr) {
  /** A feature that is wider in ln f is a bend, which a mean over one bin cannot hide. */
  static final double NARROW_LOG_WIDTH = 0.25;

  static final int MOST_NODES = 400_000;

  Information information(Measurement design, Truth at) {
    return Information.of(design, at, free, i -> 1);
  }

  /** The width in ln f of the sharpest feature in a band, but no less than the nodes can follow. */
  double logWidth(Band band) {

    double least = 3 * Math.log(band.highHz() / band.lowHz()) / MOST_NODES;
    return Math.max(least, truth.sharpestLogWidth(band));
  }

  /** The truth with Ω as its mean over each bin, if it has a feature that is narrower than one. */
  Optional<Truth> averaged(double[] hz, double[] widthsHz, double logWidth) {
    if (logWidth >= NARROW_LOG_WIDTH
        || IntStream.range(0, hz.length).noneMatch(i -> widthsHz[i] > logWidth * hz[i])) {
      return Optional.empty();
    }
    return Optional.of(
        truth.under(
            truth
                .signal()
                .averaged(
                    rows ->
                        BinGrid.over(
                            rows,
                            Vectors.map(rows, f -> widthsHz[Arrays.binarySearch(hz, f)]),
                            logWidth,
                            Double.POSITIVE_INFINITY,
                            new double[0]))));
  }
}
