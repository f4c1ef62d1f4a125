package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.data.DataSet;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.model.Instrument;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalPart;
import org.relicmc.signal.SignalQuantity;
import org.relicmc.signal.Spectrum;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Seed;

/** Tries a user's spectrum and noise at the truth and across the prior, before any long work. */
public final class SpectrumCheck {
  private static final int DRAWS = 256;
  private static final int FREQUENCIES = 256;

  /**
   * An infinite value is held at {@link Spectrum#GREATEST_OMEGA}, and a transfer leaves more than
   * this.
   */
  private static final double SUSPECT_OMEGA = 1e20;

  /** The relative error of an end of a band that a user copied from a message. */
  private static final double PRINTED = 1e-3;

  private SpectrumCheck() {}

  /**
   * Refuses a spectrum that fails at the truth or everywhere, and warns of one that fails in places
   * or whose truth breaks its own assumptions.
   *
   * @param error makes the error for a key of the run file, and a cause
   */
  public static List<String> warnings(
      Experiment experiment, BiFunction<String, String, InputException> error) {
    NoiseCheck.refuse(experiment, error);
    requireKnotsInBand(experiment, error);
    Truth truth = experiment.truth();
    Optional<String> fault = experiment.fault(truth, Limits.FREQUENCIES);
    Experiment.refuse(fault, cause -> error.apply("injection", cause));
    List<String> warnings = new ArrayList<>(acrossPrior(experiment, error));
    for (Spectrum.Violation violation : experiment.violations(truth.model())) {
      if (truth.complete() && violation.holds().test(truth.array())) {
        warnings.add("the injection has " + violation.what());
      }
    }
    return warnings;
  }

  /** Refuses a fitted spectrum with a knot below all the data or above them all. */
  private static void requireKnotsInBand(
      Experiment experiment, BiFunction<String, String, InputException> error) {
    List<Band> bands = experiment.bands();
    if (bands.isEmpty()) {
      return;
    }
    Band all =
        new Band(
            bands.stream().mapToDouble(Band::lowHz).min().orElseThrow(),
            bands.stream().mapToDouble(Band::highHz).max().orElseThrow());
    Band widened = new Band(all.lowHz() * (1 - PRINTED), all.highHz() * (1 + PRINTED));
    for (SignalPart part : experiment.signal().parts()) {
      Optional<String> outside =
          part.spectrum()
              .omegaKnots()
              .filter(knots -> knots.outside(widened).isPresent())
              .flatMap(knots -> knots.outside(all));
      Experiment.refuse(
          outside, cause -> error.apply("signal", "in the " + part.name() + " signal, " + cause));
    }
  }

  /**
   * The draws that may have a fault. Where the signal alone decides that, one evaluator for each of
   * its quantities clears the others, in one batch.
   */
  private static List<double[]> suspects(
      Experiment experiment, Signal signal, List<double[]> draws) {
    if (experiment.model().instruments().stream().anyMatch(Instrument::userDefined)
        || experiment.dataSets().stream().allMatch(set -> set.modelledHz().length == 0)) {
      return draws;
    }
    Set<double[]> found = Collections.newSetFromMap(new IdentityHashMap<>());
    for (SignalQuantity quantity : SignalQuantity.values()) {
      List<DataSet> sets =
          experiment.dataSets().stream()
              .filter(set -> set.measurement().quantity() == quantity)
              .toList();
      found.addAll(suspects(sets, quantity.of(signal), draws));
    }
    return draws.stream().filter(found::contains).toList();
  }

  /** The draws for which a signal is NaN or huge at some frequency of these data sets. */
  private static List<double[]> suspects(List<DataSet> sets, Signal signal, List<double[]> draws) {
    double[] hz =
        sets.stream()
            .map(DataSet::modelledHz)
            .flatMapToDouble(
                all ->
                    Arrays.stream(Vectors.select(all, Vectors.evenRows(all.length, FREQUENCIES))))
            .sorted()
            .toArray();
    if (hz.length == 0) {
      return List.of();
    }
    Signal.Evaluator evaluator = signal.at(hz);
    evaluator.expect(draws);
    double[] omega = new double[hz.length];
    return draws.stream()
        .filter(
            values -> {
              evaluator.omega(values, omega);
              return !(Vectors.sum(omega) < SUSPECT_OMEGA);
            })
        .toList();
  }

  private static List<String> acrossPrior(
      Experiment experiment, BiFunction<String, String, InputException> error) {
    Signal known = experiment.model().components(experiment.hypothesis()::determines);
    Predicate<String> settled = Predicate.not(experiment.hypothesis().unset()::contains);
    Model model = experiment.model().knowing(settled).under(known);
    ParameterSpace space = experiment.space();
    if (!known.userDefined() && model.instruments().stream().noneMatch(Instrument::userDefined)) {
      return List.of();
    }
    JointPrior prior = new JointPrior(space);
    UniformRandomProvider random = new Seed(0).stream();
    List<double[]> draws = new ArrayList<>();
    for (int draw = 0; draw < (space.dimension() == 0 ? 1 : DRAWS); draw++) {
      if (prior.logDensity(space.drawUnconstrained(random)) > Double.NEGATIVE_INFINITY) {
        draws.add(prior.values().clone());
        Experiment.refuse(
            model.signal().misdefined(prior.values(), model.names()),
            cause -> error.apply("prior", cause + "; narrow the prior, or add a Constraint"));
      }
    }
    int tried = draws.size();
    List<String> faults =
        suspects(experiment, known, draws).stream()
            .flatMap(values -> experiment.fault(Truth.of(model, values), FREQUENCIES).stream())
            .toList();
    if (tried >= DRAWS / 8 && faults.size() == tried) {
      throw error.apply(
          known.userDefined() ? "signal" : "data",
          faults.get(0) + ", and it fails for each of " + tried + " draws from the prior");
    }
    return faults.isEmpty()
        ? List.of()
        : List.of(
            "%s. It fails for %s of %s draws from the prior. Such values count as excluded by the data, which lowers the evidence; narrow the prior, or add a Constraint"
                .formatted(faults.get(0), faults.size(), tried));
  }
}
