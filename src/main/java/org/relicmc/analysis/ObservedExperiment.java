package org.relicmc.analysis;

import java.util.List;
import org.relicmc.data.Observation;
import org.relicmc.inference.likelihood.LikelihoodTerm;

/** An experiment with its data, and a first look at their posterior. */
public final class ObservedExperiment {
  private final Experiment experiment;
  private final List<Observation> observations;
  private final List<LikelihoodTerm> terms;
  private final Pilot pilot;

  public ObservedExperiment(Experiment experiment) {
    this(experiment, experiment.observe());
  }

  public ObservedExperiment(Experiment experiment, List<Observation> observations) {
    this.experiment = experiment;
    this.observations = observations;
    this.terms = experiment.terms(observations);
    this.pilot = new Pilot(experiment, terms);
  }

  public Experiment experiment() {
    return experiment;
  }

  public List<Observation> observations() {
    return observations;
  }

  public List<LikelihoodTerm> terms() {
    return terms;
  }

  public Pilot pilot() {
    return pilot;
  }

  /** The values of the likeliest point found inside the prior. */
  public double[] likeliest() {
    return experiment.space().values(pilot.best());
  }
}
