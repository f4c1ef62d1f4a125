package org.relicmc.report.text;

import java.util.Optional;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.detection.Background;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.data.Surrogate;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.signal.Signal;
import org.relicmc.support.Numbers;

/** The sentences that say whether a background is detected. */
public final class DetectionText {
  private DetectionText() {}

  /** The SNR and the Bayes factor of the background, in a line. */
  public static String detection(Posterior posterior) {
    Evidence bayes = posterior.evidence().overForegrounds();
    Optional<Surrogate> surrogate = posterior.experiment().surrogate();
    if (surrogate.isPresent()) {
      return of(surrogate.get(), posterior);
    }
    return sentence(posterior.experiment(), posterior.background())
        + (Double.isNaN(bayes.logValue())
            ? "."
            : "; ln Bayes factor against %s %s."
                .formatted(
                    posterior.experiment().signal().mixed()
                        ? "foregrounds and noise alone"
                        : "no signal",
                    stated(posterior, bayes)));
  }

  private static String stated(Posterior posterior, Evidence evidence) {
    return Numbers.fixed(evidence.logValue(), 3)
        + " ± "
        + Numbers.fixed(evidence.error(), 3)
        + (posterior.summary().converged() ? "" : ", from unconverged chains and not to be quoted");
  }

  private static String of(Surrogate surrogate, Posterior posterior) {
    Evidence bayes = posterior.evidence().overForegrounds();
    return surrogate.detection(stated(posterior, posterior.evidence().evidence()))
        + (!posterior.experiment().signal().mixed()
            ? ""
            : Double.isNaN(bayes.logValue())
                ? " The foregrounds alone %s, or their chains did not converge, so there is no Bayes factor against them either."
                    .formatted(surrogate.whyNoBayesFactor())
                : " The ln Bayes factor against the foregrounds alone is %s."
                    .formatted(stated(posterior, bayes)));
  }

  /** The SNR of a run or a fit, as a sentence with no full stop. */
  public static String sentence(Experiment experiment, Background background) {
    Signal signal = experiment.injected() ? experiment.truth().signal() : experiment.signal();
    if (Double.isNaN(background.snr())) {
      return "No SNR";
    }
    return "SNR "
        + (signal.foregrounds().parts().isEmpty() ? "" : "of " + SnrTable.subject(signal) + " ")
        + Numbers.brief(background.snr())
        + (experiment.injected() ? " at the injection" : " at the best fit")
        + (background.unknown().isEmpty() || Double.isNaN(background.marginalSnr())
            ? ""
            : ", and "
                + Numbers.brief(background.marginalSnr())
                + " "
                + SnrTable.marginalised(background.unknown()));
  }

  /** The caution that Fisher intervals need when they are of a signal below the threshold. */
  public static Optional<String> undetected(Experiment experiment, Background background) {
    double threshold = Detectability.defaultThreshold();
    Signal sought = experiment.signal().sought();
    boolean faint = background.snr() < threshold || background.marginalSnr() < threshold;
    if (!faint || experiment.space().free().stream().noneMatch(p -> sought.owns(p.index()))) {
      return Optional.empty();
    }
    return Optional.of(
        "An SNR below %s is no detection, so these intervals do not measure %s; 'run' gives the limits on it."
            .formatted(Numbers.significant(threshold, 3), SnrTable.subject(experiment.signal())));
  }
}
