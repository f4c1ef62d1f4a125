package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.inference.sampler.Audit;
import org.relicmc.inference.sampler.CallCounts;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.SamplerSettings;
import org.relicmc.model.Truth;
import org.relicmc.signal.emulation.Emulation;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;

/** What a run says of its sampling: what to change when it cannot be trusted. */
public final class SamplingText {
  private static final int MOST_SHORTFALLS = 8;

  private SamplingText() {}

  static List<String> warnings(Posterior posterior) {
    Experiment experiment = posterior.experiment();
    Chains chains = posterior.result().chains();
    List<String> warnings = new ArrayList<>();
    List<String> ofEmulator =
        posterior.result().emulation().map(Emulation.Check::shortfalls).orElse(List.of());
    if (!ofEmulator.isEmpty()) {
      // The chains' own faults may all follow from the emulator's, and no step of theirs mends
      // that.
      ofEmulator.forEach(
          fault ->
              warnings.add("the samples and the evidence are not those of the function: " + fault));
    } else if (!chains.converged()) {
      warnings.add(unconverged(chains, experiment.sampler()));
    }
    ModeText.warning(posterior).ifPresent(warnings::add);
    if (posterior.missedPeak().isPresent()) {
      warnings.add(
          "Newton-Raphson found a point whose ln posterior is %s above every sample: the chains may have missed a mode; raise sampler.population"
              .formatted(Numbers.brief(posterior.missedPeak().getAsDouble())));
    }
    if (experiment.allows(experiment.signal().none())
        && Double.isNaN(posterior.evidence().overForegrounds().logValue())) {
      warnings.add(
          "there is no Bayes factor, because the evidence of the model without the background did"
              + " not converge");
    }
    CallCounts counts = posterior.result().counts();
    if (counts.failures() > 0) {
      warnings.add(
          "the likelihood was NaN in %s of %s calls, which count as zero probability; first %s"
              .formatted(
                  counts.failures(), counts.calls(), failure(experiment, counts.firstFailure())));
    }
    return warnings;
  }

  /** Why the likelihood failed at these values of all parameters, or else the values. */
  private static String failure(Experiment experiment, double[] values) {
    StringJoiner point = new StringJoiner(", ", "at ", "");
    for (int i = 0; i < values.length; i++) {
      point.add(experiment.model().names().get(i) + " = " + Numbers.exact(values[i]));
    }
    Truth truth = Truth.of(experiment.model(), values);
    return experiment
        .fault(truth, Limits.FREQUENCIES)
        .map(cause -> "where " + cause)
        .orElse(point.toString());
  }

  /** What fell short, and what to change. */
  static String unconverged(Chains chains, SamplerSettings settings) {
    Chains.Statistics statistics = chains.statistics();
    boolean cut = statistics.burnInSteps() + statistics.steps() >= settings.maxSteps();

    String when = cut ? " at max_steps = " + settings.maxSteps() : "";
    return "the chains had not converged%s: %s. %s"
        .formatted(when, listed(chains.shortfalls()), remedy(chains, settings));
  }

  private static String remedy(Chains chains, SamplerSettings settings) {
    Audit audit = chains.audit().orElseThrow();
    long usual = SamplerSettings.defaultMaxSteps(settings.ess());
    if (audit.inherited()) {
      return "The checkpoint keeps the proposal of release 0.1.0: start again without --resume";
    } else if (audit.search() == Audit.Search.FULL) {
      return "More steps will not help: narrow the priors to fewer modes. If parameters trade"
          + " places, keep one order, by priors that do not overlap or a Constraint on their"
          + " difference";
    } else if (audit.search() == Audit.Search.STILL_FINDING) {
      return "More steps will not help: raise sampler.population, with which the search grows, or"
          + " narrow the priors to fewer modes";
    } else if (!audit.missed().isEmpty() && !settings.restsOnProposal()) {
      return "These moves cannot jump between modes: remove sampler.moves";
    } else if (settings.maxSteps() < usual) {
      // Burn-in may have been cut short too, and a resumed run would keep its proposal.
      return "Raise sampler.max_steps, whose default is " + usual + ", and run it again";
    } else if (!audit.missed().isEmpty()) {
      return "More steps will not help: split the prior between the modes, run each part, and weigh"
          + " them by their evidence";
    } else if (audit.hopeless(settings)) {
      return "More steps will not help: narrow the priors, fix a parameter that the data leave"
          + " free, or move a pivot or reference frequency into the band";
    }
    return "Raise sampler.max_steps"
        + (settings.restsOnProposal() ? " and add --resume" : ", or remove sampler.moves");
  }

  static String listed(List<String> shortfalls) {
    int shown = Math.min(MOST_SHORTFALLS, shortfalls.size());
    return String.join("; ", shortfalls.subList(0, shown))
        + (shortfalls.size() > shown ? "; and " + (shortfalls.size() - shown) + " more" : "");
  }
}
