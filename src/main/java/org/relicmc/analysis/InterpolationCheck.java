package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.relicmc.data.DataSet;
import org.relicmc.data.Observation;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Bounds;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalPart;
import org.relicmc.signal.Spectrum;
import org.relicmc.support.Numbers;

/** Measures the error of interpolating between a signal's tables against the data's precision. */
public final class InterpolationCheck {
  /** In σ. */
  private static final double TOLERANCE = 0.5;

  private InterpolationCheck() {}

  /** The warnings for the injection, if it is complete. */
  public static List<String> atInjection(Experiment experiment) {
    return at(experiment, experiment.truth(), "the injection");
  }

  /** The warnings for a best fit, unless the injection has drawn one. */
  public static List<String> atBestFit(Experiment experiment, double[] values) {
    List<String> warnings = at(experiment, Truth.of(experiment.model(), values), "the best fit");
    return warnings.isEmpty() || atInjection(experiment).isEmpty() ? warnings : List.of();
  }

  private static List<String> at(Experiment experiment, Truth truth, String where) {
    if (!truth.complete() || !truth.signal().userDefined()) {
      return List.of();
    }
    Bounds ranges = new Bounds(truth.array().clone(), truth.array().clone());
    Bounds prior = experiment.space().ranges();
    for (FreeParameter free : experiment.space().free()) {
      int index = truth.model().names().indexOf(free.name());
      if (index >= 0) {
        ranges.lower()[index] = prior.lower()[free.index()];
        ranges.upper()[index] = prior.upper()[free.index()];
      }
    }
    List<String> warnings = new ArrayList<>();
    for (SignalPart part : truth.signal().parts()) {
      double worst = 0;
      String remedy = "";
      for (Spectrum.Refinement pair : part.refinements(ranges)) {
        double sigmas =
            sigmas(experiment, with(truth, part, pair.used()), with(truth, part, pair.finer()));
        worst = sigmas > worst ? sigmas : worst;
        remedy = pair.remedy();
      }
      if (worst > TOLERANCE) {
        warnings.add(
            "the %s signal's grid is too coarse for these data: near %s, the error of interpolating it can move a parameter by about %s sigma; %s"
                .formatted(part.name(), where, Numbers.significant(worst, 2), remedy));
      }
    }
    return warnings;
  }

  private static Truth with(Truth truth, SignalPart part, Spectrum spectrum) {
    List<SignalPart> parts = new ArrayList<>(truth.signal().parts());
    parts.set(parts.indexOf(part), part.with(spectrum));
    return truth.under(new Signal(parts, truth.signal().cosmology()));
  }

  /**
   * √(2 Δln L) between two signals, for noise-free data of the finer. In the Gaussian limit no
   * parameter moves by more σ. Data that cannot be simulated add their own Δln L, which is of that
   * size near their maximum.
   */
  private static double sigmas(Experiment experiment, Truth used, Truth finer) {
    double squared = 0;
    for (DataSet set : experiment.dataSets()) {
      Optional<Observation> expected =
          set.measurement().simulator().map(simulator -> simulator.noiseFree(finer));
      Observation data = expected.or(set::stored).orElseThrow();
      double change = deviance(data, used) - deviance(data, finer);
      squared += expected.isPresent() ? Math.abs(change) : change * change / 4;
    }
    return Math.sqrt(squared);
  }

  private static double deviance(Observation data, Truth at) {
    return data.likelihood(at.model()).stream()
        .mapToDouble(term -> term.deviance(at.array()))
        .sum();
  }
}
