package org.relicmc.analysis;

import java.util.List;
import java.util.stream.DoubleStream;
import org.relicmc.data.DataSet;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * The signal-to-noise ratios with which some data sets see a truth, all of whose components add to
 * the noise. A ratio is NaN if a data set that it includes has no model of its noise.
 */
public record Snr(List<DataSet> dataSets, Truth truth) {
  /** The SNR of the whole signal. */
  public double whole() {
    return of(truth.signal());
  }

  /** The SNR of the background, with the foregrounds known. */
  public double background() {
    return of(truth.signal().sought());
  }

  /** The SNR of some components, in all data sets together. */
  public double of(Signal sought) {
    List<DataSet> ofSky = dataSets.stream().filter(set -> set.measurement().observesSky()).toList();
    return ofSky.isEmpty() ? Double.NaN : Math.sqrt(new Snr(ofSky, truth).squared(sought).sum());
  }

  /** The SNR of some components in each data set. */
  public double[] byDataSet(Signal sought) {
    return squared(sought).map(Math::sqrt).toArray();
  }

  private DoubleStream squared(Signal sought) {
    double[] values = truth.array();
    return dataSets.stream()
        .map(set -> set.squaredSnr(sought, truth.model(), values))
        .mapToDouble(terms -> terms.map(Vectors::sum).orElse(Double.NaN));
  }
}
