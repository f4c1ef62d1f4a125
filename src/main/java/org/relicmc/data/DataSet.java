package org.relicmc.data;

import java.util.Optional;
import java.util.function.Supplier;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
import org.relicmc.series.Reduction;
import org.relicmc.signal.Signal;
import org.relicmc.support.Seed;

/**
 * One data set of a run.
 *
 * @param survey empty for data that name no detector
 * @param unsettled present if nothing says whether the data are means over their segments
 */
public record DataSet(
    Measurement measurement,
    DataSource source,
    Optional<Survey> survey,
    Optional<Unsettled> unsettled) {

  /**
   * A file that is taken as values at the centres of its segments, for want of a word in it.
   *
   * @param asMeans the same data as means over the segments
   */
  public record Unsettled(String file, Supplier<DataSet> asMeans) {}

  public DataSet(Measurement measurement, DataSource source, Optional<Survey> survey) {
    this(measurement, source, survey, Optional.empty());
  }

  /** Data of which only the likelihood is known. */
  public static DataSet of(Observation data) {
    return new DataSet(new Measurement() {}, new DataSource.Stored(data), Optional.empty());
  }

  /** This design with data from elsewhere. */
  public DataSet from(DataSource other) {
    return new DataSet(measurement, other, survey);
  }

  /** This data set with its survey's series replaced. */
  public DataSet with(Series series) {
    return new DataSet(measurement, source, survey.map(known -> known.with(series)), unsettled);
  }

  /** The data, unless they are yet to be made from the truth. */
  public Optional<Observation> stored() {
    return source instanceof DataSource.Stored stored
        ? Optional.of(stored.data())
        : Optional.empty();
  }

  public Optional<Series> series() {
    return survey.flatMap(Survey::series);
  }

  /** What was measured, if the data were read from a time series. */
  public Optional<Reduction> reduction() {
    return series().flatMap(Series::reduction);
  }

  /** The data: as stored, or else made from a truth. */
  public Observation observe(Truth truth, Seed seed) {
    return stored()
        .orElseGet(
            () -> {
              Simulator simulator = measurement.simulator().orElseThrow();
              return source == DataSource.Made.NOISE_FREE
                  ? simulator.noiseFree(truth)
                  : simulator.simulate(truth, seed.stream());
            });
  }

  /** Data whose Fisher matrix is the forecast for a truth: made for it, or else those at hand. */
  public Observation forForecast(Truth truth) {
    return measurement
        .tunedTo(truth)
        .simulator()
        .map(simulator -> simulator.forForecast(truth))
        .or(this::stored)
        .orElseThrow();
  }

  /** The frequencies at which it evaluates the signal, in Hz. */
  public double[] modelledHz() {
    return survey
        .flatMap(Survey::segments)
        .map(segments -> segments.grid().hz())
        .orElseGet(measurement::hz);
  }

  /** The frequencies that it uses, if it says. */
  public Optional<Band> band() {
    return survey
        .map(Survey::band)
        .or(() -> Optional.of(measurement.hz()).filter(hz -> hz.length > 0).map(Band::of));
  }

  /**
   * What each frequency adds to the SNR² of some components, while a model's whole sky adds to the
   * noise.
   */
  public Optional<double[]> squaredSnr(Signal sought, Model model, double[] values) {
    return measurement
        .snr()
        .map(snr -> snr.snrWeights(model, values))
        .map(weights -> weights.squared().apply(sought.omega(values, weights.hz())));
  }
}
