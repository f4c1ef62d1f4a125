package org.relicmc.data;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
import org.relicmc.series.Reduction;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalPart;
import org.relicmc.signal.SignalQuantity;
import org.relicmc.support.Seed;

/**
 * One data set of a run. It has a survey if it names a detector, and is unsettled if nothing says
 * whether its data are means over their segments.
 */
public record DataSet(
    Measurement measurement,
    DataSource source,
    Optional<Survey> survey,
    Optional<Unsettled> unsettled) {

  /** A file taken as values at centres, for want of a word in it, and its data as means. */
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

  /** The data, unless they are yet to be made from the truth. */
  public Optional<Observation> stored() {
    return source instanceof DataSource.Stored read ? Optional.of(read.data()) : Optional.empty();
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
    if (source instanceof DataSource.Stored stored) {
      return stored.data();
    }
    Simulator simulator = measurement.simulator().orElseThrow();
    boolean noiseFree = source == DataSource.Made.NOISE_FREE;
    return noiseFree ? simulator.noiseFree(truth) : simulator.simulate(truth, seed.stream());
  }

  /** Data whose Fisher matrix is the forecast for a truth: made for it, or else those at hand. */
  public Observation forForecast(Truth truth) {
    Optional<Simulator> simulator = measurement.tunedTo(truth).simulator();
    return simulator.isPresent() ? simulator.get().forForecast(truth) : stored().orElseThrow();
  }

  /** The frequencies at which it evaluates the signal, in Hz. */
  public double[] modelledHz() {
    Optional<Segments> segments = survey.flatMap(Survey::segments);
    return segments.isPresent() ? segments.get().grid().hz() : measurement.modelledHz();
  }

  /**
   * The channels whose auto-power it measures; none for a cross-correlation, or with no model of
   * the noise.
   */
  public List<String> autoPowerChannels() {
    return measurement.snr().map(SnrModel::autoPowerChannels).orElse(List.of());
  }

  /** Whether it measures Ω, and not another quantity of the signal. */
  public boolean seesOmega() {
    return measurement.quantity() == SignalQuantity.OMEGA;
  }

  /** The frequencies over which it evaluates a component, if it sees that one and says. */
  public Optional<Band> bandOf(SignalPart part) {
    return seesOmega() ? band() : part.spectrum().primordial().map(power -> Band.of(modelledHz()));
  }

  /** The frequencies that it uses, if it says. */
  public Optional<Band> band() {
    double[] hz = measurement.hz();
    return survey.isEmpty() && hz.length > 0 ? Optional.of(Band.of(hz)) : survey.map(Survey::band);
  }

  /** Each frequency's term of the SNR² of some components, with a model's signal in the noise. */
  public Optional<double[]> squaredSnr(Signal sought, Model model, double[] values) {
    return measurement.snr().map(snr -> snr.squaredSnr(sought, model, values));
  }
}
