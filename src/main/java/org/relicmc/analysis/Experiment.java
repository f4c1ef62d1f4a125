package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.relicmc.data.DataSet;
import org.relicmc.data.DataSource;
import org.relicmc.data.Observation;
import org.relicmc.data.Simulator;
import org.relicmc.data.Surrogate;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Values;
import org.relicmc.inference.sampler.SamplerSettings;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalPart;
import org.relicmc.signal.Spectrum;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Seed;
import org.relicmc.support.Suggestions;

/**
 * Everything that a run file says.
 *
 * @param hypothesis what is fitted
 * @param truth what data that are not stored are made from
 * @param fisherStart where Newton–Raphson starts, for the parameters that the user named
 */
public record Experiment(
    Hypothesis hypothesis,
    Truth truth,
    List<DataSet> dataSets,
    SamplerSettings sampler,
    boolean compress,
    Values fisherStart,
    Seed seed) {
  /** The model that is fitted. */
  public Model model() {
    return hypothesis.model();
  }

  /** The signal that is fitted. */
  public Signal signal() {
    return model().signal();
  }

  public ParameterSpace space() {
    return hypothesis.space();
  }

  /** Whether every parameter of the truth has a value. */
  public boolean injected() {
    return truth.complete();
  }

  /** Whether the truth is a model of its own, with another signal or other instruments. */
  public boolean separateTruth() {
    return !truth.model().equals(model());
  }

  /**
   * Whether the fit cannot be the truth: that is another model, or has another value of a fixed
   * parameter.
   */
  public boolean misspecified() {
    return separateTruth()
        || hypothesis.fixed().byName().entrySet().stream()
            .anyMatch(
                fixed ->
                    truth.values().find(fixed.getKey()).orElse(fixed.getValue())
                        != fixed.getValue());
  }

  /** Whether a background is fitted, and the truth has none. */
  public boolean falseBackground() {
    return truth.signal().background().parts().isEmpty()
        && !signal().background().parts().isEmpty();
  }

  /** Whether the background that is sought is not all of the true signal, or is missing from it. */
  public boolean separatesBackground() {
    return truth.signal().mixed() || falseBackground();
  }

  /** The SNR of a truth's background: 0 if one is fitted and the truth has none. */
  public double backgroundSnr(Truth at) {
    return falseBackground() ? snr(at).of(at.signal().none()) : snr(at).background();
  }

  /** Refuses to vary a fitted parameter that the truth lacks. */
  public void requireOfTruth(String name) {
    List<String> names = truth.model().names();
    if (!names.contains(name) && model().names().contains(name)) {
      throw new InputException(
          "only the truth's parameters can be varied, and '%s' is one of the fit alone%s"
              .formatted(name, Suggestions.offer(name, names)));
    }
  }

  /** The true values to report: none, if they hold only defaults for what is free. */
  public Values trueValues() {
    if (separateTruth()) {
      return truth.withDefined();
    }
    for (FreeParameter free : space().free()) {
      if (truth.values().has(free.name()) && hypothesis.parameter(free).fallback().isEmpty()) {
        return truth.values();
      }
    }
    return injected() ? truth.values() : Values.NONE;
  }

  /** The coordinates of the true values of the free parameters, if each has one. */
  public Optional<double[]> trueCoordinates() {
    Optional<double[]> values = truth.values().array(space().names());
    return values.map(free -> space().coordinates(space().withFree(a -> free[a])));
  }

  /**
   * Whether a fit's SNR is quoted at the injection. With no complete one, or one of another model,
   * it is quoted at the best fit.
   */
  public boolean quotesInjection() {
    return injected() && !separateTruth();
  }

  /** Where a fit's SNR is quoted: at the truth, or else at these values of the fitted model. */
  public Truth reference(double[] bestFit) {
    return quotesInjection() ? truth : Truth.of(model(), bestFit);
  }

  public Snr snr(Truth at) {
    return new Snr(dataSets, at);
  }

  /** The name of a file of one data set: numbered from 1, unless there is only one. */
  public String numbered(String stem, int dataSet) {
    return dataSets.size() == 1 ? stem : stem + "_" + (dataSet + 1);
  }

  /** The indices of the data sets that pass a test. */
  public int[] where(Predicate<DataSet> test) {
    return IntStream.range(0, dataSets.size()).filter(d -> test.test(dataSets.get(d))).toArray();
  }

  /**
   * Whether its likelihood has a meaning with only these components. A run with no signal has none
   * to compare.
   */
  public boolean allows(Signal kept) {
    return !signal().parts().isEmpty()
        && dataSets.stream().allMatch(set -> set.measurement().allows(kept));
  }

  /** The first surrogate likelihood among the data sets. A run with one has no Fisher matrix. */
  public Optional<Surrogate> surrogate() {
    return dataSets.stream().flatMap(set -> set.measurement().surrogate().stream()).findFirst();
  }

  /** Whether a component is a caller's function, which is never called outside the prior. */
  public boolean confined() {
    return signal().parts().stream().anyMatch(part -> part.spectrum().function().isPresent());
  }

  /** Whether some data are made from the truth. */
  public boolean makesData() {
    return dataSets.stream().anyMatch(set -> set.stored().isEmpty());
  }

  /** The ways in which a model's parameters can break the assumptions of its signal. */
  public List<Spectrum.Violation> violations(Model model) {
    List<SignalPart> parts = model.signal().parts();
    return parts.stream().flatMap(part -> part.violations(bands()).stream()).toList();
  }

  /** The data of each set: read, noise-free, or drawn from a stream that nothing else uses. */
  public List<Observation> observe() {
    return observe((set, stream) -> set.observe(truth, stream));
  }

  private List<Observation> observe(BiFunction<DataSet, Seed, Observation> ofSet) {
    if (makesData()) {
      requireSpectrum();
    }
    return IntStream.range(0, dataSets.size())
        .mapToObj(d -> ofSet.apply(dataSets.get(d), seed.child("data").child(d)))
        .toList();
  }

  /**
   * The data of each set for one run of many, with any noise from {@link
   * Simulator#simulateInCampaign}.
   */
  public List<Observation> observeInCampaign() {
    return observe(
        (set, stream) ->
            set.source() == DataSource.Made.SIMULATED
                ? set.measurement()
                    .simulator()
                    .orElseThrow()
                    .simulateInCampaign(truth, stream.stream())
                : set.observe(truth, stream));
  }

  /**
   * Another truth, which all data that can be simulated then hold. Parameters that were fixed at
   * the injection, and filters that were built for it, follow.
   */
  public Experiment injecting(Truth other) {
    List<DataSet> tuned = new ArrayList<>();
    for (DataSet set : dataSets) {
      boolean replaced = set.stored().isPresent() && set.measurement().simulator().isPresent();
      DataSource source = replaced ? DataSource.Made.NOISE_FREE : set.source();
      tuned.add(new DataSet(set.measurement().tunedTo(other), source, set.survey()));
    }
    return new Experiment(
        hypothesis.following(other), other, tuned, sampler, compress, fisherStart, seed);
  }

  /** A new draw of the noise for a truth that the analysis does not know: no filter follows it. */
  public Experiment simulating(Truth other, Seed otherSeed) {
    List<DataSet> sets =
        dataSets.stream()
            .map(
                set ->
                    set.measurement().simulator().isPresent()
                        ? set.from(DataSource.Made.SIMULATED)
                        : set)
            .toList();
    return new Experiment(hypothesis, other, sets, sampler, compress, fisherStart, otherSeed);
  }

  public Experiment with(Hypothesis other, SamplerSettings settings, Seed otherSeed) {
    return new Experiment(other, truth, dataSets, settings, compress, fisherStart, otherSeed);
  }

  public Experiment with(Seed other) {
    return with(hypothesis, sampler, other);
  }

  /** This hypothesis and truth, with other data sets. */
  public Experiment observing(List<DataSet> other) {
    return new Experiment(
        hypothesis, truth, List.copyOf(other), sampler, compress, fisherStart, seed);
  }

  /** This experiment with only the data sets that observe the sky. */
  public Experiment ofSky() {
    return observing(dataSets.stream().filter(set -> set.measurement().observesSky()).toList());
  }

  /** The distinct bands in which its data sets see Ω. */
  public List<Band> bands() {
    return dataSets.stream()
        .filter(DataSet::seesOmega)
        .flatMap(set -> set.band().stream())
        .distinct()
        .toList();
  }

  /** What the results of its data sets take for granted, in sentences. */
  public List<String> assumptions() {
    return dataSets.stream()
        .flatMap(set -> set.measurement().assumptions().stream())
        .distinct()
        .toList();
  }

  /** The sharpest feature of each component in each band, for values within these bounds. */
  public List<Spectrum.Feature> features(Signal signal, Bounds bounds) {
    return bands().stream().flatMap(band -> signal.features(bounds, band).stream()).toList();
  }

  /**
   * Why a truth has no Ω or no noise, among up to so many frequencies of each data set. Components
   * with an unknown value are passed over.
   */
  public Optional<String> fault(Truth at, int frequencies) {
    Truth known = at.under(at.model().components(part -> at.model().determines(at.values(), part)));
    Optional<String> ofNoise = NoiseCheck.fault(this, at, frequencies);
    if (ofNoise.isPresent() || !known.signal().userDefined()) {
      return ofNoise;
    }
    for (DataSet set : dataSets) {
      double[] all = set.modelledHz();
      double[] hz = Vectors.select(all, Vectors.evenRows(all.length, frequencies));
      Optional<String> fault =
          set.measurement()
              .quantity()
              .of(known.signal())
              .fault(known.array(), known.model().names(), hz);
      if (fault.isPresent()) {
        return fault;
      }
    }
    return Optional.empty();
  }

  /** Refuses a truth for which a user's spectrum or noise is negative or not finite. */
  public void requireSpectrum() {
    refuse(fault(truth, Limits.FREQUENCIES), InputException::new);
  }

  /** Throws the error for a fault, if there is one. */
  static void refuse(Optional<String> fault, Function<String, InputException> error) {
    if (fault.isPresent()) {
      throw error.apply(fault.get());
    }
  }

  /** The likelihood of some data under the fitted model. */
  public List<LikelihoodTerm> terms(List<Observation> observations) {
    return observations.stream().flatMap(data -> data.likelihood(model()).stream()).toList();
  }
}
