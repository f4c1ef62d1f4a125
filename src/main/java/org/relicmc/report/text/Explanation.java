package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.relicmc.analysis.forecast.ResidualCheck;
import org.relicmc.analysis.posterior.Comparison;
import org.relicmc.analysis.posterior.DataLimits;
import org.relicmc.analysis.posterior.GaussianCheck;
import org.relicmc.analysis.posterior.MeasuredCombinations;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.data.Surrogate;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.sampler.Mode;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;
import org.relicmc.support.Words;

/** A comparison in three plain sentences: what is measured, whether Fisher holds, what to quote. */
public final class Explanation {
  private static final String UNCONVERGED =
      "The chains have not converged, so quote nothing yet, this verdict included.";
  private static final String SAMPLED =
      "Quote the sampled intervals and limits, with their prior, and not the Fisher errors.";

  private static final String NONE = "Quote none of these numbers as a result of the data.";

  /** A combination is worth naming if it is known this much better than its leading term. */
  private static final double SHARPER = 3;

  private Explanation() {}

  /** The two sentences that any comparison allows. */
  public static List<String> of(Comparison comparison, boolean converged) {
    String advice = comparison.reasons().isEmpty() ? whereItHolds(comparison) : SAMPLED;
    return List.of(verdict(comparison) + ".", converged ? advice : UNCONVERGED);
  }

  /** The sentences for a run, which also knows its prior and what its data measure. */
  public static List<String> of(Posterior posterior) {
    Optional<String> objection = objection(posterior);
    String subject = objection.isPresent() ? "Taken at face value, the data " : "The data ";
    return List.of(
        subject + findings(posterior) + ".",
        posterior.compared().isEmpty()
            ? "There is no Fisher forecast to compare, since %s."
                .formatted(posterior.experiment().surrogate().orElseThrow().whyNoFisher())
            : verdict(posterior.comparison())
                + (holdsWithPrior(posterior) ? "; it holds once the prior is added." : "."),
        objection.orElseGet(() -> advice(posterior)));
  }

  private static String findings(Posterior posterior) {
    DataLimits limits = posterior.limits();
    List<String> names = posterior.experiment().space().names();
    Map<String, String> quantities = new LinkedHashMap<>();
    // Where the parameters are not all measured, say what is.
    if (names.size() > 1
        && limits.measuredParameters().size() < names.size()
        && !ModeText.several(posterior)) {
      quantities.putAll(combinations(posterior));
    }
    names.forEach(name -> quantities.put(name, name));
    Map<Marginal.Ends, List<String>> byEnds = new HashMap<>();
    quantities.forEach(
        (name, phrase) ->
            byEnds.computeIfAbsent(limits.ends(name), unused -> new ArrayList<>()).add(phrase));
    List<String> measured =
        byEnds.getOrDefault(new Marginal.Ends(true, true), List.of("no parameter"));
    List<String> above = byEnds.get(new Marginal.Ends(false, true));
    List<String> below = byEnds.get(new Marginal.Ends(true, false));
    List<String> rest =
        byEnds.getOrDefault(Marginal.Ends.NEITHER, List.of()).stream()
            .filter(names::contains)
            .toList();
    return "measure "
        + Words.list(measured)
        + (above == null ? "" : ", and limit " + Words.list(above) + " only from above")
        + (below == null ? "" : ", and limit " + Words.list(below) + " only from below")
        + (rest.isEmpty() ? "" : "; the limits on " + Words.list(rest) + " rest on the prior");
  }

  /** How to speak of each quantity in the band, or each combination that adds to the parameters. */
  private static Map<String, String> combinations(Posterior posterior) {
    MeasuredCombinations measured = posterior.measured();
    DataLimits limits = posterior.limits();
    Map<String, String> phrases = new LinkedHashMap<>();
    for (Summary.Entry entry : posterior.summary().entries()) {
      Double hz = posterior.result().derived().bandHz().get(entry.name());
      boolean both = limits.ends(entry.name()).both();
      boolean amplitude = entry.marginal().variable().logarithmic();
      // A one-sided limit on a slope only repeats that on the amplitude, through the prior.
      if (hz != null && (both || amplitude)) {
        String where = amplitude ? " at " + Numbers.brief(hz) + " Hz" : "";
        phrases.put(entry.name(), entry.name() + where + (both ? precision(entry.marginal()) : ""));
      }
    }
    List<String> parameters = posterior.experiment().space().names();
    for (int k = 0; k < measured.eigenvectors().size(); k++) {
      FisherMatrix.Combination combination = measured.eigenvectors().get(k);
      List<Integer> terms = FisherTables.terms(posterior.fisher(), combination);
      SampleSet.Column column = measured.columns().get(k);
      double leading =
          Vectors.variance(posterior.result().chains().coordinates().get(terms.get(0)));
      if (limits.ends(column.name()).both()
          && Vectors.variance(column.values()) < leading / (SHARPER * SHARPER)
          && terms.stream().anyMatch(a -> !limits.ends(parameters.get(a)).both())) {
        String formula = FisherTables.formula(posterior.fisher(), combination);
        phrases.put(column.name(), "the combination " + formula);
      }
    }
    return phrases;
  }

  /** Half the width of the 68% interval. */
  private static String precision(Marginal marginal) {
    Variable variable = marginal.variable();
    double half =
        (variable.toAxis(marginal.quantile(0.84)) - variable.toAxis(marginal.quantile(0.16))) / 2;
    if (!variable.logarithmic()) {
      return " to " + Numbers.significant(half, 2);
    }
    return half < 0.4
        ? " to " + Numbers.significant(100 * half, 2) + "%"
        : " to a factor of " + Numbers.significant(Math.exp(half), 2);
  }

  private static String verdict(Comparison comparison) {
    if (comparison.holdsInOwnUnitsOnly()) {
      return "The Fisher forecast holds in the parameters' own units, though not in their"
          + " logarithms";
    } else if (comparison.reasons().isEmpty()) {
      List<String> skewed = comparison.onlyInLogarithm();
      List<String> logarithms = skewed.stream().map(name -> "ln " + name).toList();
      return skewed.isEmpty()
          ? "The Fisher forecast holds: its widths, centre and correlations match the posterior"
          : "The Fisher forecast holds in %s, but not in %s"
              .formatted(Words.list(logarithms), Words.list(skewed));
    }
    return "The Fisher forecast does not hold: "
        + Words.list(comparison.reasons().stream().map(Explanation::cause).toList());
  }

  private static String cause(Comparison.Reason reason) {
    return switch (reason) {
      case SINGULAR -> "its matrix is singular";
      case NO_MAXIMUM -> "no maximum of the likelihood was found";
      case AT_BOUND -> "the maximum lies on a bound";
      case OUTSIDE_PRIOR -> "its centre lies outside the prior";
      case PRIOR_DOMINATED -> "the prior cuts or reshapes it";
      case NON_GAUSSIAN -> "the posterior is not the Gaussian that it describes";
    };
  }

  private static boolean holdsWithPrior(Posterior posterior) {
    Comparison comparison = posterior.comparison();
    GaussianCheck check = comparison.withPrior();
    return !comparison.reasons().isEmpty()
        && posterior.fisher().hasGaussianPrior()
        && check != null
        && check.agrees();
  }

  /** Why nothing should be quoted, if there is a reason. */
  private static Optional<String> objection(Posterior posterior) {
    OptionalDouble misfit =
        posterior.misfits().stream().mapToDouble(ResidualCheck.Misfit::sigmas).max();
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
    if (misfit.isPresent()) {
      String sigmas = Numbers.fixed(misfit.getAsDouble(), 0);
      reasons.add("the data do not scatter as the model says, by " + sigmas + "σ");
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

  private static String whereItHolds(Comparison comparison) {
    List<String> skewed = comparison.onlyInLogarithm();
    return skewed.isEmpty()
        ? "Quote either set of numbers."
        : "Quote either set of numbers, but for %s quote the 95%% interval or the error of the logarithm, and not value ± σ."
            .formatted(Words.list(skewed));
  }

  private static String advice(Posterior posterior) {
    DataLimits limits = posterior.limits();
    boolean unlimited = limits.byName().values().stream().allMatch(Marginal.Ends.NEITHER::equals);
    if (posterior.compared().isEmpty()) {
      return unlimited ? NONE : ofSurrogate(posterior);
    }
    Comparison comparison = posterior.comparison();
    GaussianCheck check = comparison.measured();
    List<String> inBand =
        posterior.measured().eigenvectors().isEmpty()
            ? posterior.measured().columns().stream().map(SampleSet.Column::name).toList()
            : List.of();
    if (ModeText.several(posterior)) {
      return ModeText.advice(posterior);
    } else if (comparison.reasons().isEmpty()) {
      return whereItHolds(comparison);
    } else if (unlimited) {
      return NONE;
    } else if (holdsWithPrior(posterior)) {
      return "Quote the sampled numbers, or the Fisher errors with the prior, and state the prior.";
    } else if (check != null
        && check.agrees()
        && !inBand.isEmpty()
        && inBand.stream().allMatch(name -> limits.ends(name).both())) {
      String proviso = comparison.priorLimited().isEmpty() ? "" : " once the prior is added";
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
    String status = surrogate.quoteAs(posterior.validity().byConvention());
    return "Quote " + what + ", with the prior, as " + status + ".";
  }

  /** The verdict with its reasons. */
  public static String verdictLine(Comparison comparison) {
    String reasons = " (" + String.join(", ", comparison.reasonKeys()) + ")";
    return "Fisher verdict: "
        + comparison.verdict()
        + (comparison.reasons().isEmpty() ? "" : reasons);
  }
}
