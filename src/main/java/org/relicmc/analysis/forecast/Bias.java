package org.relicmc.analysis.forecast;

import java.util.ArrayList;
import java.util.List;
import org.relicmc.analysis.Experiment;
import org.relicmc.data.DataSource;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.prior.Periodic;
import org.relicmc.inference.prior.Values;

/**
 * How far the maximum lies from the truth, for each free parameter that has a true value. Gaussian
 * priors count as measurements, in the maximum and in its error.
 *
 * @param withoutTruth the free parameters that have no true value
 * @param falseBackground whether a background is fitted, and the truth has none
 * @param ofWrongModel whether the fitted model cannot be the truth; if it can, only noise and
 *     priors shift the maximum
 * @param noiseFree whether all data are noise-free, so that no part of a shift is chance
 */
public record Bias(
    List<Shift> shifts,
    List<String> withoutTruth,
    boolean falseBackground,
    boolean ofWrongModel,
    boolean noiseFree) {
  /**
   * One parameter's shift. Its numbers are NaN if there is no maximum, or the data leave the
   * parameter free.
   *
   * @param truth the true value, in the parameter's own unit
   * @param maximum its value at the maximum, in that unit
   * @param shift the maximum less the truth, on the axis of its prior
   * @param sigmas the shift over Fisher's marginal error at the maximum, on that axis
   * @param atBound whether the maximum lies on the edge of the values that it can take
   */
  public record Shift(
      Variable variable,
      double truth,
      double maximum,
      double shift,
      double sigmas,
      boolean atBound) {}

  /** The bias of a fit that counts any Gaussian priors. */
  public static Bias of(Experiment experiment, FisherResult fit) {
    Values known = experiment.trueValues();
    List<Variable> variables = fit.hypothesis().variables();
    double[] estimate = fit.estimate();
    double[] sigma = fit.sigma();
    List<Shift> shifts = new ArrayList<>();
    for (int a = 0; a < variables.size(); a++) {
      Variable variable = variables.get(a);
      if (known.has(variable.name())) {
        double truth = known.find(variable.name()).orElseThrow();
        double maximum =
            experiment.space().free().get(a).prior() instanceof Periodic circle
                ? circle.near(estimate[a], truth)
                : estimate[a];
        double shift = variable.toAxis(maximum) - variable.toAxis(truth);
        double sigmas = shift * variable.jacobian(maximum) / sigma[a];
        shifts.add(
            new Shift(
                variable,
                truth,
                maximum,
                shift,
                sigmas,
                fit.fit().bounds().contains(variable.name())));
      }
    }
    boolean noiseFree =
        experiment.dataSets().stream().allMatch(set -> set.source() == DataSource.Made.NOISE_FREE);
    List<String> withoutTruth = fit.names().stream().filter(name -> !known.has(name)).toList();
    return new Bias(
        shifts, withoutTruth, experiment.falseBackground(), experiment.misspecified(), noiseFree);
  }
}
