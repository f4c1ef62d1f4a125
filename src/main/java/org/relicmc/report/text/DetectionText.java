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
    Experiment experiment = posterior.experiment();
    Evidence bayes = posterior.evidence().overForegrounds();
    if (experiment.surrogate().isPresent()) {
      return of(experiment.surrogate().get(), posterior);
    }
    String snr = sentence(experiment, posterior.background());
    String against = experiment.signal().mixed() ? "foregrounds and noise alone" : "no signal";
    String tolerance =
        ToleranceText.sentence(posterior.background()).map(text -> " " + text).orElse("");
    return Double.isNaN(bayes.logValue())
        ? snr + "." + tolerance
        : snr
            + "; ln Bayes factor against "
            + against
            + " "
            + stated(posterior, bayes)
            + "."
            + tolerance;
  }

  private static String stated(Posterior posterior, Evidence evidence) {
    return Numbers.fixed(evidence.logValue(), 3)
        + " ± "
        + Numbers.fixed(evidence.error(), 3)
        + (posterior.summary().converged() ? "" : ", from unconverged chains and not to be quoted");
  }

  private static String of(Surrogate surrogate, Posterior posterior) {
    Evidence bayes = posterior.evidence().overForegrounds();
    String text = surrogate.detection(stated(posterior, posterior.evidence().evidence()));
    if (!posterior.experiment().signal().mixed()) {
      return text;
    }
    return Double.isNaN(bayes.logValue())
        ? "%s The foregrounds alone %s, or their chains did not converge, so there is no Bayes factor against them either."
            .formatted(text, surrogate.whyNoBayesFactor())
        : "%s The ln Bayes factor against the foregrounds alone is %s."
            .formatted(text, stated(posterior, bayes));
  }

  /** The SNR of a run or a fit, as a sentence with no full stop. */
  public static String sentence(Experiment experiment, Background background) {
    Signal signal =
        experiment.quotesInjection() ? experiment.truth().signal() : experiment.signal();
    if (Double.isNaN(background.snr())) {
      return "No SNR";
    }
    String of =
        signal.foregrounds().parts().isEmpty() ? "" : "of " + SnrTable.subject(signal) + " ";
    String where = experiment.quotesInjection() ? " at the injection" : " at the best fit";
    String text = "SNR " + of + Numbers.brief(background.snr()) + where;
    String marginal = Numbers.brief(background.marginalSnr());
    return background.unknown().isEmpty() || Double.isNaN(background.marginalSnr())
        ? text
        : text + ", and " + marginal + " " + SnrTable.marginalised(background.unknown());
  }

  /** The caution that Fisher intervals need when they are of a signal below the threshold. */
  public static Optional<String> undetected(Experiment experiment, Background background) {
    double threshold = Detectability.defaultThreshold();
    Signal sought = experiment.signal().sought();
    boolean faint = background.snr() < threshold || background.marginalSnr() < threshold;
    if (!faint || experiment.space().free().stream().noneMatch(p -> sought.dependsOn(p.index()))) {
      return Optional.empty();
    }
    return Optional.of(
        "An SNR below %s is no detection, so these intervals do not measure %s; 'run' gives the limits on it."
            .formatted(Numbers.significant(threshold, 3), SnrTable.subject(experiment.signal())));
  }
}
