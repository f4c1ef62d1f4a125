package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.posterior.GaussianCheck;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.sampler.Audit;
import org.relicmc.inference.sampler.CallCounts;
import org.relicmc.inference.sampler.Chains;
import org.relicmc.inference.sampler.Mode;
import org.relicmc.inference.sampler.SamplerSettings;
import org.relicmc.model.Truth;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;

/** What a run says of its sampling: its modes, and what to change when it cannot be trusted. */
public final class SamplingText {
  private static final int MOST_SHORTFALLS = 8;

  private SamplingText() {}

  /** The position and mass of each mode, if there are several. */
  public static Optional<TextTable> modes(Posterior posterior) {
    ParameterSpace space = posterior.experiment().space();
    List<Mode> modes = posterior.modes();
    TextTable table =
        new TextTable("mode", Stream.concat(Stream.of("mass"), space.names().stream()).toList());
    for (int m = 0; m < modes.size(); m++) {
      Mode mode = modes.get(m);
      List<String> row = new ArrayList<>();
      row.add(ResultTables.withError(new GaussianCheck.Estimate(mode.mass(), mode.massError())));
      Arrays.stream(mode.values(space)).forEach(value -> row.add(Numbers.significant(value, 4)));
      table.add(String.valueOf(m + 1), row);
    }
    return modes.size() > 1 ? Optional.of(table) : Optional.empty();
  }

  static List<String> warnings(Posterior posterior) {
    Experiment experiment = posterior.experiment();
    Chains chains = posterior.result().chains();
    List<String> warnings = new ArrayList<>();
    if (!chains.converged()) {
      warnings.add(unconverged(chains, experiment.sampler()));
    }
    if (posterior.modes().size() > 1) {
      warnings.add(
          "the posterior has %s separate modes, which its means and intervals span; for those of one mode, narrow the prior to it"
              .formatted(posterior.modes().size()));
    }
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
