package org.relicmc.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.relicmc.analysis.Experiment;
import org.relicmc.data.Measurement;
import org.relicmc.data.Surrogate;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.model.Model;

/** What a question needs of a run. Each check fails with an error that says what is lacking. */
record Needs(RunFile file, Experiment experiment) {
  /** Every parameter has a prior or a value, but for those to which the question gives values. */
  Needs values(Collection<String> supplied) {
    experiment.hypothesis().unset().stream()
        .filter(name -> !supplied.contains(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw file.lacking(
                  name, "the parameter '" + name + "' has neither a prior nor an injection");
            });
    return this;
  }

  /** There is something to infer, and {@link #values} for the rest. */
  Needs prior(Collection<String> supplied) {
    if (values(supplied).experiment.space().dimension() == 0) {
      throw file.error(
          "no parameter is free; give at least one a prior, such as 'LogUniform(1e-3, 1)'");
    }
    return this;
  }

  /** Every parameter has a true value, but for those to which the question gives values. */
  Needs truth(Collection<String> supplied) {
    experiment.truth().unknown().stream()
        .filter(name -> !supplied.contains(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw file.lacking(name, "'injection' needs a value for '" + name + "'");
            });
    return this;
  }

  /** Every parameter of the truth's noise has a value. */
  Needs noise() {
    Model model = experiment.truth().model();
    List<String> others = new ArrayList<>(model.names());
    model.instruments().stream()
        .flatMapToInt(one -> Arrays.stream(one.noise().inputs()))
        .mapToObj(model.names()::get)
        .forEach(others::remove);
    return truth(others);
  }

  /** Every data set is stored, or can be made from the truth. */
  Needs data() {
    return experiment.makesData() ? truth(List.of()) : this;
  }

  /** No data set has a surrogate likelihood, and so lacks what is named. */
  Needs fisher(String needed) {
    for (int d : experiment.where(set -> set.measurement().surrogate().isPresent())) {
      Surrogate words = experiment.dataSets().get(d).measurement().surrogate().orElseThrow();
      throw file.error(
          "%s %s Use 'run' for the posterior, or %s"
              .formatted(
                  name(d),
                  words.refusal(needed),
                  experiment.dataSets().size() == 1 ? words.alternative() : leaveOut(d)));
    }
    return this;
  }

  /**
   * Every data set offers something that rests on a model of its noise, without which it has no
   * such result. What was known before need not, beside data of the sky or others that offer it.
   */
  Needs each(Function<Measurement, Optional<?>> offer, String result) {
    boolean alone =
        experiment.ofSky().dataSets().isEmpty()
            && experiment.where(set -> offer.apply(set.measurement()).isPresent()).length == 0;
    for (int d :
        fisher(result)
            .experiment
            .where(
                set ->
                    offer.apply(set.measurement()).isEmpty()
                        && (alone || set.measurement().observesSky()))) {
      throw file.error(
          "%s gives only a likelihood, and has no %s. Use 'run' or 'fisher'%s"
              .formatted(
                  name(d), result, experiment.dataSets().size() == 1 ? "" : ", or " + leaveOut(d)));
    }
    return this;
  }

  /** Every data set can be simulated. */
  Needs simulators() {
    return each(Measurement::simulator, "model of the noise to simulate");
  }

  private String name(int dataSet) {
    return experiment.dataSets().size() == 1 ? "the data set" : "data set " + (dataSet + 1);
  }

  private static String leaveOut(int dataSet) {
    return "leave it out with --set data." + dataSet + "=";
  }
}
