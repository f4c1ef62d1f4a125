package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.posterior.Comparison;
import org.relicmc.analysis.posterior.GaussianCheck;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.support.Numbers;

/** A comparison in a few plain sentences: what is measured, what is not, and what to quote. */
public final class Explanation {
  private Explanation() {}

  /** The sentences that any comparison allows. */
  public static List<String> of(Comparison comparison, boolean converged) {
    List<String> sentences = new ArrayList<>(verdict(comparison));
    sentences.add(advice(comparison, converged));
    return sentences;
  }

  /** The sentences for a run, which also knows its prior and what its data measure. */
  public static List<String> of(Posterior posterior) {
    Comparison comparison = posterior.comparison();
    Summary summary = posterior.summary();
    FisherResult fisher = posterior.fisher();
    List<String> sentences = new ArrayList<>(verdict(comparison));
    sentences.add(measured(comparison, fisher, posterior.result().derived().bandHz()));
    List<String> free = new ArrayList<>();
    List<String> shaped = new ArrayList<>();
    for (int a = 0; a < summary.parameters().size(); a++) {
      GaussianCheck.Width one = comparison.direct().parameters().get(a);
      double priorSigma =
          fisher.model().space().free().get(a).priorSigma(one.variable().logarithmic());
      if (one.sampledSigma() > 0.8 * priorSigma
          || summary.parameters().get(a).marginal().kind() == Marginal.Kind.UNCONSTRAINED) {
        free.add(one.variable().name());
      } else if (!comparison.reasons().isEmpty()
          && comparison.priorLimited().contains(one.variable().name())) {
        shaped.add(one.variable().name());
      }
    }
    if (!free.isEmpty()) {
      sentences.add("Little but the prior limits " + list(free) + ".");
    }
    if (!shaped.isEmpty()) {
      sentences.add("The limits on " + list(shaped) + " rest on the prior as well as on the data.");
    }
    sentences.add(advice(comparison, summary.converged()));
    return sentences;
  }

  private static List<String> verdict(Comparison comparison) {
    if (comparison.reasons().isEmpty()) {
      return List.of(
          "The Fisher forecast holds: its widths, centre and correlations match the posterior"
              + (comparison.ownUnits() == null
                  ? "."
                  : " in the parameters' own units, though not in their logarithms."));
    }
    List<String> causes =
        comparison.reasons().stream()
            .map(
                reason ->
                    switch (reason) {
                      case SINGULAR -> "its matrix is singular";
                      case NO_MAXIMUM -> "no maximum of the likelihood was found";
                      case AT_BOUND -> "the maximum lies on a bound";
                      case OUTSIDE_PRIOR -> "its centre lies outside the prior";
                      case PRIOR_DOMINATED -> "the prior cuts or reshapes it";
                      case NON_GAUSSIAN -> "the posterior is not the Gaussian that it describes";
                    })
            .toList();
    return List.of("The Fisher forecast does not hold: " + list(causes) + ".");
  }

  private static String measured(
      Comparison comparison, FisherResult fisher, Map<String, Double> bandHz) {
    int d = fisher.model().space().dimension();
    List<FisherMatrix.Combination> measured =
        fisher.combinations().stream().filter(FisherMatrix.Combination::measured).toList();
    if (measured.isEmpty()) {
      return "The data measure no parameter or combination; at most they set limits.";
    } else if (measured.size() == d) {
      return "The data measure " + list(fisher.model().space().names()) + ".";
    }
    List<String> parts = new ArrayList<>();
    GaussianCheck check = comparison.measured();
    for (int k = 0; k < measured.size(); k++) {
      GaussianCheck.Width one =
          check != null && k < check.parameters().size() ? check.parameters().get(k) : null;
      Double hz = one == null ? null : bandHz.get(one.variable().name());
      if (one == null || hz == null) {
        parts.add(
            ResultTables.formula(fisher, measured.get(k))
                + " to "
                + Numbers.significant(measured.get(k).sigma(), 2));
      } else {
        String name = (one.variable().logarithmic() ? "ln " : "") + one.variable().name();
        parts.add(
            "%s (at %s Hz) to %s"
                .formatted(name, Numbers.brief(hz), Numbers.significant(one.sampledSigma(), 2)));
      }
    }
    return "The data measure %s of the %s directions: %s."
        .formatted(measured.size(), d, list(parts));
  }

  private static String advice(Comparison comparison, boolean converged) {
    GaussianCheck measured = comparison.measured();
    if (!converged) {
      return "The chains have not converged, so quote nothing yet, this verdict included.";
    } else if (comparison.reasons().isEmpty()) {
      return "Quote either set of numbers.";
    } else if (measured != null && measured.agrees()) {
      return "Quote "
          + list(measured.parameters().stream().map(one -> one.variable().name()).toList())
          + ", where Fisher and sampling agree; for anything else quote the sampled limits, with"
          + " their prior.";
    }
    return "Quote the sampled limits, with their prior, and not the Fisher errors.";
  }

  private static String list(List<String> items) {
    int last = items.size() - 1;
    return last == 0
        ? items.get(0)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }
}
