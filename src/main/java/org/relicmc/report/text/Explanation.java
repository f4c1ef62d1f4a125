package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import org.relicmc.analysis.forecast.ResidualCheck;
import org.relicmc.analysis.posterior.Comparison;
import org.relicmc.analysis.posterior.DataLimits;
import org.relicmc.analysis.posterior.GaussianCheck;
import org.relicmc.analysis.posterior.MeasuredCombinations;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.fisher.FisherMatrix;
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
    return List.of(
        verdict(comparison) + ".",
        !converged
            ? UNCONVERGED
            : comparison.reasons().isEmpty() ? whereItHolds(comparison) : SAMPLED);
  }

  /** The sentences for a run, which also knows its prior and what its data measure. */
  public static List<String> of(Posterior posterior) {
    Optional<String> objection = objection(posterior);
    return List.of(
        (objection.isPresent() ? "Taken at face value, the data " : "The data ")
            + findings(posterior)
            + ".",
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
        && posterior.modes().size() == 1) {
      quantities.putAll(combinations(posterior));
    }
    names.forEach(name -> quantities.put(name, name));
    BiFunction<Boolean, Boolean, List<String>> limited =
        (lower, upper) ->
            quantities.keySet().stream()
                .filter(name -> limits.ends(name).equals(new Marginal.Ends(lower, upper)))
                .map(quantities::get)
                .toList();
    List<String> measured = limited.apply(true, true);
    List<String> clauses =
        new ArrayList<>(
            List.of("measure " + (measured.isEmpty() ? "no parameter" : Words.list(measured))));
    for (boolean upper : List.of(true, false)) {
      if (!limited.apply(!upper, upper).isEmpty()) {
        clauses.add(
            "limit "
                + Words.list(limited.apply(!upper, upper))
                + " only from "
                + (upper ? "above" : "below"));
      }
    }
    List<String> rest = limited.apply(false, false).stream().filter(names::contains).toList();
    return String.join(", and ", clauses)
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
        phrases.put(
            entry.name(),
            entry.name()
                + (amplitude ? " at " + Numbers.brief(hz) + " Hz" : "")
                + (both ? precision(entry.marginal()) : ""));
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
        phrases.put(
            column.name(),
            "the combination " + FisherTables.formula(posterior.fisher(), combination));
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
      return comparison.onlyInLogarithm().isEmpty()
          ? "The Fisher forecast holds: its widths, centre and correlations match the posterior"
          : "The Fisher forecast holds in %s, but not in %s"
              .formatted(
                  Words.list(
                      comparison.onlyInLogarithm().stream().map(name -> "ln " + name).toList()),
                  Words.list(comparison.onlyInLogarithm()));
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
    Optional<String> conflict =
        posterior
            .compared()
            .flatMap(compared -> compared.fisher().conflict())
            .map(
                found ->
                    "the data contradict the prior of %s, by %sσ"
                        .formatted(
                            Words.list(found.names()), Numbers.significant(found.sigmas(), 2)));
    if (misfit.isPresent()) {
      return Optional.of(
          "Quote nothing yet: the data do not scatter as the model says, by %sσ%s."
              .formatted(
                  Numbers.fixed(misfit.getAsDouble(), 0),
                  conflict.map(text -> ", and " + text).orElse("")));
    }
    return conflict.map(text -> "Quote nothing yet: " + text + ".");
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
    if (posterior.compared().isEmpty()) {
      return ofSurrogate(posterior);
    }
    Comparison comparison = posterior.comparison();
    GaussianCheck check = comparison.measured();
    List<String> inBand =
        posterior.measured().eigenvectors().isEmpty()
            ? posterior.measured().columns().stream().map(SampleSet.Column::name).toList()
            : List.of();
    if (posterior.modes().size() > 1) {
      return "Quote each mode with its mass: the means span them all, and the Fisher errors"
          + " describe only one.";
    } else if (comparison.reasons().isEmpty()) {
      return whereItHolds(comparison);
    } else if (limits.byName().values().stream().allMatch(Marginal.Ends.NEITHER::equals)) {
      return NONE;
    } else if (holdsWithPrior(posterior)) {
      return "Quote the sampled numbers, or the Fisher errors with the prior, and state the prior.";
    } else if (check != null
        && check.agrees()
        && !inBand.isEmpty()
        && inBand.stream().allMatch(name -> limits.ends(name).both())) {
      return "Quote %s, where sampling agrees with Fisher%s; for anything else quote the sampled limits, with their prior."
          .formatted(
              Words.list(inBand),
              comparison.priorLimited().isEmpty() ? "" : " once the prior is added");
    }
    return limits.byName().values().stream().anyMatch(Marginal.Ends::both)
        ? SAMPLED
        : "Quote only the sampled one-sided limits, with their prior, and not the Fisher errors.";
  }

  private static String ofSurrogate(Posterior posterior) {
    if (posterior.limits().byName().values().stream().allMatch(Marginal.Ends.NEITHER::equals)) {
      return NONE;
    }
    return "Quote %s, with the prior, as %s."
        .formatted(
            posterior.modes().size() > 1 ? "each mode with its mass" : "the sampled numbers",
            posterior
                .experiment()
                .surrogate()
                .orElseThrow()
                .quoteAs(posterior.validity().byConvention()));
  }

  /** The verdict with its reasons. */
  public static String verdictLine(Comparison comparison) {
    return "Fisher verdict: %s%s"
        .formatted(
            comparison.verdict(),
            comparison.reasons().isEmpty()
                ? ""
                : " (" + String.join(", ", comparison.reasonKeys()) + ")");
  }
}
