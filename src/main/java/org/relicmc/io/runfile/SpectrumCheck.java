package org.relicmc.io.runfile;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.Model;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.support.Limits;
import org.relicmc.support.Seed;

/** Tries a user's spectrum at the injection and across the prior, before any long work. */
final class SpectrumCheck {
  private static final int DRAWS = 256;
  private static final int FREQUENCIES = 256;

  private SpectrumCheck() {}

  /**
   * Refuses a spectrum that fails at the injection or everywhere, and warns of one that fails in
   * places.
   */
  static void of(Experiment experiment, Section root) {
    Model model = experiment.model();
    if (!model.signal().opaque()) {
      return;
    }
    experiment
        .fault(experiment.injection(), Limits.FREQUENCIES)
        .ifPresent(
            cause -> {
              throw root.error(root.has("injection") ? "injection" : "signal", cause);
            });
    JointPrior prior = new JointPrior(model.space());
    UniformRandomProvider random = new Seed(0).stream();
    List<String> faults = new ArrayList<>();
    int tried = 0;
    for (int draw = 0; draw < (model.space().dimension() == 0 ? 1 : DRAWS); draw++) {
      if (prior.logDensity(model.space().drawUnconstrained(random)) > Double.NEGATIVE_INFINITY) {
        tried++;
        model
            .signal()
            .misdefined(prior.values(), model.names())
            .ifPresent(
                cause -> {
                  throw root.error("prior", cause + "; narrow the prior, or add a Constraint");
                });
        experiment.fault(prior.values(), FREQUENCIES).ifPresent(faults::add);
      }
    }
    if (tried >= DRAWS / 8 && faults.size() == tried) {
      throw root.error(
          "signal",
          faults.get(0) + ", and it fails for each of " + tried + " draws from the prior");
    } else if (!faults.isEmpty()) {
      root.warn(
          "%s. It fails for %s of %s draws from the prior. Such values count as excluded by the data, which lowers the evidence; narrow the prior, or add a Constraint"
              .formatted(faults.get(0), faults.size(), tried));
    }
  }
}
