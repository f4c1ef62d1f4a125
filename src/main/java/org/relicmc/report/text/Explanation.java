package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.relicmc.analysis.posterior.Comparison;
import org.relicmc.analysis.posterior.DataLimits;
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

  /** A combination is worth naming if it is known this much better than its leading term. */
  private static final double SHARPER = 3;

  private static final String FORECAST = "The Fisher forecast";

  private Explanation() {}

  /** The two sentences that any comparison allows. */
  public static List<String> of(Comparison comparison, boolean converged) {
    return List.of(verdict(FORECAST, comparison) + ".", Advice.of(comparison, converged));
  }

  /** The sentences for a run, which also knows its prior and what its data measure. */
  public static List<String> of(Posterior posterior) {
    Optional<String> objection = Advice.objection(posterior);
    String subject = objection.isPresent() ? "Taken at face value, the data " : "The data ";
    return List.of(
        subject + findings(posterior) + ".",
        posterior.compared().isEmpty()
            ? "There is no Fisher forecast to compare, since %s."
                .formatted(posterior.experiment().surrogate().orElseThrow().whyNoFisher())
            : verdict(posterior),
        objection.orElseGet(
            () -> ToleranceText.qualify(Advice.of(posterior), posterior.background())));
  }

  /**
   * With Gaussian priors, the forecast that counts them comes first, since that is the one in
   * papers.
   */
  private static String verdict(Posterior posterior) {
    Comparison alone = posterior.comparison();
    if (!posterior.fisher().hasGaussianPrior()) {
      return verdict(FORECAST, alone) + ".";
    }
    return verdict(FORECAST + " with the Gaussian priors", posterior.published().comparison())
        + "; "
        + (alone.reasons().isEmpty()
            ? "that of the likelihood alone holds"
            : verdict("that of the likelihood alone", alone))
        + ".";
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

  private static String verdict(String subject, Comparison comparison) {
    if (comparison.reasons().isEmpty() && comparison.holdsInOwnUnitsOnly()) {
      return subject + " holds in the parameters' own units, though not in their logarithms";
    } else if (comparison.reasons().isEmpty()) {
      List<String> skewed = comparison.onlyInLogarithm();
      List<String> logarithms = skewed.stream().map(name -> "ln " + name).toList();
      return skewed.isEmpty()
          ? subject + " holds: its widths, centre and correlations match the posterior"
          : "%s holds in %s, but not in %s"
              .formatted(subject, Words.list(logarithms), Words.list(skewed));
    }
    return subject
        + " does not hold: "
        + Words.list(comparison.reasons().stream().map(Explanation::cause).toList());
  }

  private static String cause(Comparison.Reason reason) {
    return switch (reason) {
      case SINGULAR -> "its matrix is singular";
      case NO_MAXIMUM -> "no maximum of the likelihood was found";
      case AT_BOUND -> "the maximum lies on a bound";
      case OUTSIDE_PRIOR -> "its centre lies outside the prior";
      case PRIOR_DOMINATED -> "the prior cuts or reshapes it";
      case MISFIT -> "the model does not fit the data";
      case NON_GAUSSIAN -> "the posterior is not the Gaussian that it describes";
    };
  }

  /** The verdict of a run, after that of the forecast with its Gaussian priors if it has any. */
  public static List<String> verdictLines(Posterior posterior) {
    String alone = verdictLine(posterior.comparison());
    return posterior.fisher().hasGaussianPrior()
        ? List.of(
            "Fisher with the Gaussian priors: " + posterior.published().comparison().verdict(),
            alone + ", for the likelihood alone")
        : List.of(alone);
  }

  /** The verdict with its reasons. */
  public static String verdictLine(Comparison comparison) {
    String reasons = " (" + String.join(", ", comparison.reasonKeys()) + ")";
    return "Fisher verdict: "
        + comparison.verdict()
        + (comparison.reasons().isEmpty() ? "" : reasons);
  }
}
