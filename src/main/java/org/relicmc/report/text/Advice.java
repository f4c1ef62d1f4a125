package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.relicmc.analysis.posterior.Comparison;
import org.relicmc.analysis.posterior.DataLimits;
import org.relicmc.analysis.posterior.GaussianCheck;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.PublishedForecast;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.data.Surrogate;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.sampler.Mode;
import org.relicmc.support.Words;

/** The last sentence of an explanation: what to quote. */
final class Advice {
  private static final String UNCONVERGED =
      "The chains have not converged, so quote nothing yet, this verdict included.";
  private static final String SAMPLED =
      "Quote the sampled intervals and limits, with their prior, and not the Fisher errors.";
  private static final String EITHER = "Quote either set of numbers";
  static final String NONE = "Quote none of these numbers as a result of the data.";

  private Advice() {}

  /** The advice for anyone's chains and forecast. */
  static String of(Comparison comparison, boolean converged) {
    String advice =
        comparison.reasons().isEmpty()
            ? but(EITHER, comparison.onlyInLogarithm(), List.of())
            : SAMPLED;
    return converged ? advice : UNCONVERGED;
  }

  /** Why nothing of a run should be quoted, if there is a reason. */
  static Optional<String> objection(Posterior posterior) {
    Optional<String> ofData =
        posterior.experiment().dataSets().stream()
            .flatMap(set -> set.measurement().objection().stream())
            .findFirst();
    if (!posterior.summary().converged()) {
      return Optional.of(UNCONVERGED);
    } else if (ofData.isPresent()) {
      return Optional.of("Quote nothing: " + ofData.get() + ".");
    } else if (posterior.missedPeak().isPresent()) {
      return Optional.of("Quote nothing yet: the chains missed a higher peak.");
    }
    List<String> reasons = new ArrayList<>();
    if (posterior.unresolved().stream().anyMatch(found -> found.cause().wrong())) {
      reasons.add("the model is taken at too few frequencies to resolve it");
    }
    if (posterior.goodness().fails()) {
      reasons.add(GoodnessText.objection(posterior.goodness()));
    }
    posterior
        .compared()
        .flatMap(compared -> compared.fisher().conflict())
        .ifPresent(
            found -> reasons.add(Warnings.contradiction(Words.list(found.names()), found) + "σ"));
    return reasons.isEmpty()
        ? Optional.empty()
        : Optional.of("Quote nothing yet: " + String.join(", and ", reasons) + ".");
  }

  /** The advice for a run that has no {@link #objection}. */
  static String of(Posterior posterior) {
    boolean unlimited =
        posterior.limits().byName().values().stream().allMatch(Marginal.Ends.NEITHER::equals);
    if (posterior.compared().isEmpty()) {
      return unlimited ? NONE : ofSurrogate(posterior);
    } else if (ModeText.several(posterior)) {
      return ModeText.advice(posterior);
    }
    PublishedForecast published = posterior.published();
    boolean holdsAlone = posterior.comparison().reasons().isEmpty();
    if (unlimited && !holdsAlone) {
      return NONE;
    } else if (published.comparison().reasons().isEmpty()) {
      String quote =
          holdsAlone
              ? EITHER
              : "Quote the sampled numbers, or the Fisher errors with the Gaussian priors, and"
                  + " state those priors";
      return but(
          quote,
          published.comparison().onlyInLogarithm(),
          published.names(interval -> !interval.holds()));
    }
    List<String> failing = published.names(PublishedForecast.Interval::fails);
    List<String> holding = published.names(PublishedForecast.Interval::holds);
    List<String> clauses = new ArrayList<>();
    if (!failing.isEmpty()) {
      clauses.add("fails for " + Words.list(failing));
    }
    if (!holding.isEmpty()) {
      clauses.add("holds for " + Words.list(holding));
    }
    String quote = whereItFails(posterior);
    return clauses.isEmpty()
        ? quote
        : quote.replaceFirst("\\.$", "; taken one at a time, Fisher's 95% interval ")
            + String.join(", and ", clauses)
            + ".";
  }

  /**
   * A sentence with its exceptions: quantities that are Gaussian only in their logarithm, and those
   * whose interval fails.
   */
  private static String but(String quote, List<String> skewed, List<String> failing) {
    List<String> exceptions = new ArrayList<>();
    List<String> logarithms = skewed.stream().filter(name -> !failing.contains(name)).toList();
    if (!failing.isEmpty()) {
      exceptions.add(
          "for "
              + Words.list(failing)
              + " quote only the sampled interval, since Fisher's does not hold");
    }
    if (!logarithms.isEmpty()) {
      exceptions.add(
          "for "
              + Words.list(logarithms)
              + " quote the 95% interval or the error of the logarithm, and not value ± σ");
    }
    return quote + (exceptions.isEmpty() ? "" : ", but " + String.join("; and ", exceptions)) + ".";
  }

  private static String whereItFails(Posterior posterior) {
    DataLimits limits = posterior.limits();
    GaussianCheck check = posterior.comparison().measured();
    List<String> inBand =
        posterior.measured().eigenvectors().isEmpty()
            ? posterior.measured().columns().stream().map(SampleSet.Column::name).toList()
            : List.of();
    if (check != null
        && check.agrees()
        && !inBand.isEmpty()
        && inBand.stream().allMatch(name -> limits.ends(name).both())) {
      String proviso =
          posterior.comparison().priorLimited().isEmpty() ? "" : " once the prior is added";
      return "Quote %s, where sampling agrees with Fisher%s; for anything else quote the sampled limits, with their prior."
          .formatted(Words.list(inBand), proviso);
    }
    return limits.byName().values().stream().anyMatch(Marginal.Ends::both)
        ? SAMPLED
        : "Quote only the sampled one-sided limits, with their prior, and not the Fisher errors.";
  }

  private static String ofSurrogate(Posterior posterior) {
    if (ModeText.several(posterior) && posterior.modes().stream().anyMatch(Mode::plateau)) {
      return ModeText.advice(posterior);
    }
    String what = ModeText.several(posterior) ? "each mode with its mass" : "the sampled numbers";
    Surrogate surrogate = posterior.experiment().surrogate().orElseThrow();
    return "Quote "
        + what
        + ", with the prior, as "
        + surrogate.quoteAs(posterior.validity().byConvention())
        + ".";
  }
}
