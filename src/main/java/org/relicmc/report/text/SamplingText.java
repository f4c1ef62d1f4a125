package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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

/** What a run says of its own sampling: its modes, and what to change when it cannot be trusted. */
public final class SamplingText {
  private static final int MOST_SHORTFALLS = 8;

  private SamplingText() {}

  /** The place and mass of each mode, if there are several. */
  public static Optional<TextTable> modes(Posterior posterior) {
    ParameterSpace space = posterior.experiment().space();
    List<Mode> modes = posterior.modes();
    TextTable table =
        new TextTable(
            Stream.concat(Stream.of("mode", "mass"), space.names().stream()).toList(),
            new ArrayList<>());
    for (int m = 0; m < modes.size(); m++) {
      Mode mode = modes.get(m);
      table
          .rows()
          .add(
              Stream.concat(
                      Stream.of(
                          String.valueOf(m + 1),
                          ResultTables.withError(
                              new GaussianCheck.Estimate(mode.mass(), mode.massError()))),
                      Arrays.stream(mode.values(space))
                          .mapToObj(value -> Numbers.significant(value, 4)))
                  .toList());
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
    posterior
        .missedPeak()
        .ifPresent(
            excess ->
                warnings.add(
                    "Newton-Raphson found a point whose ln posterior is "
                        + Numbers.brief(excess)
                        + " above every sample: the chains may have missed a mode; raise"
                        + " sampler.population"));
    if (experiment.allows(experiment.signal().none())
        && Double.isNaN(posterior.evidence().overForegrounds().logValue())) {
      warnings.add(
          "there is no Bayes factor, because the evidence of the model without the background did"
              + " not converge");
    }
    CallCounts counts = posterior.result().counts();
    if (counts.failures() > 0) {
      List<String> names = experiment.model().names();
      warnings.add(
          "the likelihood was NaN in %s of %s calls, which count as zero probability; first %s"
              .formatted(
                  counts.failures(),
                  counts.calls(),
                  experiment
                      .fault(
                          Truth.of(experiment.model(), counts.firstFailure()), Limits.FREQUENCIES)
                      .map(cause -> "where " + cause)
                      .orElseGet(
                          () ->
                              IntStream.range(0, names.size())
                                  .mapToObj(
                                      i ->
                                          names.get(i)
                                              + " = "
                                              + Numbers.exact(counts.firstFailure()[i]))
                                  .collect(Collectors.joining(", ", "at ", "")))));
    }
    return warnings;
  }

  /** What fell short, and what to change. */
  static String unconverged(Chains chains, SamplerSettings settings) {
    Chains.Statistics statistics = chains.statistics();
    boolean cut = statistics.burnInSteps() + statistics.steps() >= settings.maxSteps();

    return "the chains had not converged%s: %s. %s"
        .formatted(
            cut ? " at max_steps = " + settings.maxSteps() : "",
            listed(chains.shortfalls()),
            remedy(chains, settings));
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
