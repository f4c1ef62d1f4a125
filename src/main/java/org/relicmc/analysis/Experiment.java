package org.relicmc.analysis;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.relicmc.data.DataSet;
import org.relicmc.data.Observation;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.sampler.SamplerSettings;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.signal.Spectrum;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Seed;

/**
 * Everything that a run file says.
 *
 * @param injection the true value of every parameter; NaN where none is known
 * @param fisherStart where Newton–Raphson starts; NaN where the user left that open
 */
public record Experiment(
    Model model,
    double[] injection,
    List<DataSet> dataSets,
    SamplerSettings sampler,
    boolean compress,
    double[] fisherStart,
    Seed seed) {
  public Signal signal() {
    return model.signal();
  }

  public ParameterSpace space() {
    return model.space();
  }

  /** Whether every parameter has a true value. */
  public boolean injected() {
    return !Double.isNaN(Vectors.sum(injection));
  }

  /** The injection, or all NaN if it holds only defaults for what is free. */
  public double[] truth() {
    boolean given =
        space().free().stream()
            .anyMatch(
                p ->
                    !Double.isNaN(injection[p.index()])
                        && model.parameters().get(p.index()).fallback().isEmpty());
    return given || injected() ? injection : Vectors.filled(injection.length, Double.NaN);
  }

  /** The name of a file of one data set: numbered from 1, unless there is only one. */
  public String numbered(String stem, int dataSet) {
    return dataSets.size() == 1 ? stem : stem + "_" + (dataSet + 1);
  }

  /** Whether its likelihood is defined with no signal at all. */
  public boolean allowsNoSignal() {
    return dataSets.stream().allMatch(set -> set.estimator().allowsNoSignal());
  }

  /**
   * The first data set, from 0, that is tables of densities. The run then has no Fisher matrix and
   * no SNR.
   */
  public OptionalInt withoutFisher() {
    return IntStream.range(0, dataSets.size())
        .filter(d -> dataSets.get(d).estimator().densities().isPresent())
        .findFirst();
  }

  /** The ways in which the values of all parameters can leave the physics behind the signal. */
  public List<Spectrum.Breach> breaches() {

    return signal().parts().stream().flatMap(part -> part.breaches(bands()).stream()).toList();
  }

  /** The data of each set: read, noise-free, or drawn from a stream that nothing else uses. */
  public List<Observation> observe() {
    if (dataSets.stream().anyMatch(set -> set.stored() == null)) {
      requireSpectrum(injection);
    }
    return IntStream.range(0, dataSets.size())
        .mapToObj(d -> dataSets.get(d).observe(injection, seed.child("data").child(d)))
        .toList();
  }

  /** Another sky. Parameters that were fixed at the injection, and filters built for it, follow. */
  public Experiment injecting(double[] values) {
    double[] fixed =
        Vectors.of(
            values.length,
            i -> model.pinned().contains(model.names().get(i)) ? space().fixed()[i] : values[i]);
    List<DataSet> tuned =
        dataSets.stream()
            .map(
                set ->
                    new DataSet(
                        set.estimator().tunedTo(values),
                        null,
                        set.noiseFree() || set.stored() != null,
                        set.survey()))
            .toList();
    return new Experiment(
        model.with(new ParameterSpace(space().free(), fixed, space().constraints())),
        values,
        tuned,
        sampler,
        compress,
        fisherStart,
        seed);
  }

  /** A new draw of the noise for a sky that the analysis knows nothing of: no filter follows it. */
  public Experiment simulating(double[] truth, Seed other) {
    List<DataSet> drawn =
        dataSets.stream()
            .map(set -> new DataSet(set.estimator(), null, false, set.survey()))
            .toList();
    return new Experiment(model, truth, drawn, sampler, compress, fisherStart, other);
  }

  public Experiment with(Model other, SamplerSettings settings, Seed otherSeed) {
    return new Experiment(other, injection, dataSets, settings, compress, fisherStart, otherSeed);
  }

  /** The same model and sky, with other data. */
  public Experiment observing(List<DataSet> other) {
    return new Experiment(
        model, injection, List.copyOf(other), sampler, compress, fisherStart, seed);
  }

  /** The distinct bands of its data sets. */
  public List<Band> bands() {
    return dataSets.stream().map(DataSet::band).distinct().toList();
  }

  /** The sharpest feature of each component in each band, for values within these bounds. */
  public List<Spectrum.Feature> features(Bounds bounds) {
    return bands().stream().flatMap(band -> signal().features(bounds, band).stream()).toList();
  }

  /** Why there is no Ω for these values, among up to so many frequencies of each data set. */
  public Optional<String> fault(double[] values, int frequencies) {
    return dataSets.stream()
        .filter(unused -> signal().opaque())
        .map(DataSet::modelledHz)
        .flatMap(
            hz ->
                signal()
                    .fault(
                        values,
                        model.names(),
                        Vectors.select(hz, Vectors.evenRows(hz.length, frequencies)))
                    .stream())
        .findFirst();
  }

  /** Refuses values for which a user's spectrum is negative or not finite. */
  public void requireSpectrum(double[] values) {
    fault(values, Limits.FREQUENCIES)
        .ifPresent(
            cause -> {
              throw new InputException(cause);
            });
  }

  /** The likelihood of some data under this signal. */
  public List<LikelihoodTerm> terms(List<Observation> observations) {
    return observations.stream().flatMap(data -> data.terms().apply(signal()).stream()).toList();
  }

  /** The SNR of the whole signal, which counts as noise too. */
  public double snr(double[] values) {
    return snr(signal(), signal(), values);
  }

  /** The SNR of the background, with the foregrounds known and counted as noise. */
  public double backgroundSnr(double[] values) {
    return snr(signal().sought(), signal(), values);
  }

  /** The SNR with which each data set sees some components, while all add to the noise. */
  public double[] snrByDataSet(Signal sought, double[] values) {
    return dataSets.stream()
        .mapToDouble(set -> Math.sqrt(Vectors.sum(set.squaredSnr(sought, signal(), values))))
        .toArray();
  }

  /** The SNR with which all data sets see some components, while others add to the noise. */
  public double snr(Signal sought, Signal inNoise, double[] values) {
    return Math.sqrt(
        dataSets.stream()
            .mapToDouble(set -> Vectors.sum(set.squaredSnr(sought, inNoise, values)))
            .sum());
  }
}
