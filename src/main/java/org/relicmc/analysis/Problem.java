package org.relicmc.analysis;

import java.util.List;
import org.relicmc.estimator.Observation;
import org.relicmc.inference.likelihood.Factor;

/** An experiment with its data, and a first look at their posterior. */
public final class Problem {
  private final Experiment experiment;
  private final List<Observation> observations;
  private final List<Factor> factors;
  private final Exploration exploration;

  public Problem(Experiment experiment) {
    this(experiment, experiment.observe());
  }

  Problem(Experiment experiment, List<Observation> observations) {
    this.experiment = experiment;
    this.observations = observations;
    this.factors = factorsOf(observations);
    this.exploration = new Exploration(experiment, factors);
  }

  static List<Factor> factorsOf(List<Observation> observations) {
    return observations.stream().flatMap(observation -> observation.factors().stream()).toList();
  }

  public Experiment experiment() {
    return experiment;
  }

  List<Observation> observations() {
    return observations;
  }

  List<Factor> factors() {
    return factors;
  }

  Exploration exploration() {
    return exploration;
  }

  /** The values at which the SNR is quoted: the injection, or else the likeliest point found. */
  double[] reference() {
    return experiment.injected() ? experiment.injection() : likeliest();
  }

  /** The values of the likeliest point found inside the prior. */
  double[] likeliest() {
    return experiment.space().values(exploration.best());
  }

  public double snr() {
    return Detectability.snr(experiment, reference());
  }
}
