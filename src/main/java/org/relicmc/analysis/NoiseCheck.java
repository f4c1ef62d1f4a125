package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import org.relicmc.data.DataSet;
import org.relicmc.data.Survey;
import org.relicmc.model.Instrument;
import org.relicmc.model.Model;
import org.relicmc.model.NoiseFactor;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.signal.Spectrum;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;

/** Finds what is wrong with the noise that a user gave some instruments. */
final class NoiseCheck {
  private NoiseCheck() {}

  /**
   * Refuses knots outside the data, and a true noise that is not positive.
   *
   * @param error makes the error for a key of the run file, and a cause
   */
  static void refuse(Experiment experiment, BiFunction<String, String, InputException> error) {
    Experiment.refuse(
        misplaced(experiment, experiment.model()), cause -> error.apply("data", cause));
    Experiment.refuse(
        misplaced(experiment, experiment.truth().model()), cause -> error.apply("truth", cause));
    String key = experiment.separateTruth() ? "truth" : "data";
    Experiment.refuse(
        fault(experiment, experiment.truth(), Limits.FREQUENCIES),
        cause -> error.apply(key, cause));
  }

  /**
   * Why a truth gives some data set no noise, among up to so many of its frequencies. A noise that
   * reads an unknown value is passed over.
   */
  static Optional<String> fault(Experiment experiment, Truth truth, int frequencies) {
    Model model = truth.model();
    for (DataSet set : experiment.dataSets()) {
      Instrument instrument =
          set.survey()
              .map(survey -> model.counterpart(survey.instrument()))
              .filter(Instrument::userDefined)
              .orElse(null);
      if (instrument != null && model.determines(truth.values(), instrument.noise().inputs())) {
        double[] hz = set.modelledHz();
        double[] values = truth.values().orStandIns(model.parameters());
        Optional<String> fault =
            instrument
                .noise()
                .fault(values, Vectors.select(hz, Vectors.evenRows(hz.length, frequencies)));
        if (fault.isPresent()) {
          IntPredicate named = i -> model.parameters().get(i).fallback().isEmpty();
          return Optional.of(
              fault.get()
                  + Signal.where(
                      Arrays.stream(instrument.noise().inputs()).filter(named).toArray(),
                      values,
                      model.names()));
        }
      }
    }
    return Optional.empty();
  }

  /** Which factor does not suit the band of all the data sets that share it. */
  private static Optional<String> misplaced(Experiment experiment, Model model) {
    record Shared(String key, String suffix, Spectrum curve) {}
    Map<Shared, List<Band>> bands = new LinkedHashMap<>();
    for (Survey survey :
        experiment.dataSets().stream().flatMap(set -> set.survey().stream()).toList()) {
      for (NoiseFactor factor : model.counterpart(survey.instrument()).factors()) {
        Shared shared =
            new Shared(factor.curve().model(), factor.curve().suffix(), factor.curve().spectrum());
        bands.computeIfAbsent(shared, unused -> new ArrayList<>()).add(survey.band());
      }
    }
    return bands.entrySet().stream()
        .flatMap(
            one ->
                one
                    .getKey()
                    .curve
                    .refusal(Band.spanning(one.getValue()))
                    .map(cause -> "in the " + one.getKey().key + ", " + cause)
                    .stream())
        .findFirst();
  }
}
