package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.profile.ProfileResult;
import org.relicmc.analysis.profile.WilksCheck;
import org.relicmc.data.Observation;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.profile.Maximum;
import org.relicmc.inference.profile.ProfileCurve;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;
import org.relicmc.support.Words;

/** A profile likelihood in a table and in sentences. */
public final class ProfileText {
  /**
   * The ends of two intervals agree if they differ by less than this part of the profile's
   * half-width.
   */
  private static final double SAME_END = 0.15;

  private static final int MOST_INTERVALS = 4;

  private ProfileText() {}

  /** The intervals of the profile, the posterior and Fisher's parabola. */
  public static TextTable table(ProfileResult result) {
    TextTable table = new TextTable(result.parameter().name(), "centre", "68%", "95%");
    ProfileCurve curve = result.curve();
    Variable parameter = result.parameter();
    table.add(
        "profile (best fit)",
        cells(
            parameter,
            result.best(),
            curve.intervals(ProfileCurve.THRESHOLD_68),
            curve.intervals(ProfileCurve.THRESHOLD_95)));
    table.add(
        "posterior (median)",
        cells(
            parameter,
            result.marginal().quantile(0.5),
            List.of(result.posteriorInterval(0.16, 0.84)),
            List.of(result.posteriorInterval(0.025, 0.975))));
    result
        .parabola()
        .ifPresent(
            parabola ->
                table.add(
                    "Fisher",
                    cells(
                        parameter,
                        parabola.interval(0)[0],
                        List.of(parabola.interval(ProfileCurve.THRESHOLD_68)),
                        List.of(parabola.interval(ProfileCurve.THRESHOLD_95)))));
    return table;
  }

  private static List<String> cells(
      Variable parameter, double centre, List<double[]> inner, List<double[]> outer) {
    double[] around =
        inner.stream().filter(ends -> ends[1] >= centre).findFirst().orElse(inner.get(0));
    return List.of(
        number(parameter, centre, around), describe(parameter, inner), describe(parameter, outer));
  }

  private static String describe(Variable parameter, List<double[]> intervals) {
    String more =
        intervals.size() > MOST_INTERVALS
            ? " and " + (intervals.size() - MOST_INTERVALS) + " more"
            : "";
    return intervals.stream()
            .limit(MOST_INTERVALS)
            .map(
                ends ->
                    number(parameter, ends[0], ends) + " to " + number(parameter, ends[1], ends))
            .collect(Collectors.joining(", "))
        + more;
  }

  /** A value with the digits that an interval's width calls for. */
  private static String number(Variable parameter, double value, double[] ends) {
    boolean bound = value == parameter.minimum() || value == parameter.maximum();
    return bound ? Numbers.brief(value) + " (bound)" : Numbers.measured(value, ends[1] - ends[0]);
  }

  /** What the intervals mean, and how far the prior moves the posterior's from the profile's. */
  public static List<String> explanation(ProfileResult result) {
    List<String> lines = new ArrayList<>();
    lines.add(
        "The profile's intervals end where Δχ² is 1 and 3.84. The posterior's hold its central 68%"
            + " and 95%.");
    Variable parameter = result.parameter();
    List<double[]> intervals = result.curve().intervals(ProfileCurve.THRESHOLD_95);
    double[] profile = {intervals.get(0)[0], intervals.get(intervals.size() - 1)[1]};
    double[] posterior = result.posteriorInterval(0.025, 0.975);
    Marginal.Ends open = result.wilks().ends();
    double allowed = SAME_END * (parameter.toAxis(profile[1]) - parameter.toAxis(profile[0])) / 2;
    boolean differs =
        IntStream.of(0, 1)
            .anyMatch(
                k ->
                    Math.abs(parameter.toAxis(profile[k]) - parameter.toAxis(posterior[k]))
                        > allowed);
    if (open.both()) {
      lines.add(
          "The profile allows both ends of the prior of "
              + parameter.name()
              + ", so a limit from the posterior rests on the prior's volume.");
    } else if (open.lower() || open.upper()) {
      String sign = parameter.name() + (open.lower() ? " < " : " > ");
      lines.add(
          "The profile gives the limit %s%s, at Δχ² = 3.84. The posterior has 95%% at %s%s, which also rests on the prior's shape and volume."
              .formatted(
                  sign,
                  Numbers.significant(profile[open.lower() ? 1 : 0], 3),
                  sign,
                  Numbers.significant(result.marginal().quantile(open.lower() ? 0.95 : 0.05), 3)));
    } else {
      lines.add(
          differs
              ? "The two 95% intervals differ, so the prior's shape and volume move the"
                  + " posterior's."
              : "The two 95% intervals agree, so the prior's volume hardly matters for "
                  + parameter.name()
                  + ".");
    }
    return lines;
  }

  /** Where Wilks's thresholds are unsafe, each reason as a clause. */
  public static List<String> doubts(ProfileResult result) {
    List<String> doubts = new ArrayList<>();
    WilksCheck wilks = result.wilks();
    String name = result.parameter().name();
    if (wilks.ends().lower() || wilks.ends().upper()) {
      String which =
          wilks.ends().both()
              ? "both bounds"
              : wilks.ends().lower() ? "the lower bound" : "the upper bound";
      doubts.add("the 95% interval runs into " + which + " of the prior of " + name);
    }
    if (wilks.cut()) {
      doubts.add(
          "the 95% interval ends where a constraint, or the range of the data, allows no fit");
    }
    if (!wilks.heldBy().isEmpty()) {
      doubts.add(
          "within the 95% interval the fit lies on a bound of "
              + Words.list(wilks.heldBy())
              + ", so a wider prior may widen the profile");
    }
    wilks
        .missing()
        .forEach(
            (component, rise) ->
                doubts.add(
                    "the data hardly need the %s signal (without it, Δχ² is %s), and the parameters of a missing signal have no meaning"
                        .formatted(component, Numbers.fixed(rise, 1))));
    int pieces = result.curve().intervals(ProfileCurve.THRESHOLD_95).size();
    if (pieces > 1) {
      doubts.add(
          "the 95% interval is in " + pieces + " pieces, so the likelihood has more than one peak");
    }
    result
        .observed()
        .experiment()
        .surrogate()
        .ifPresent(
            surrogate ->
                doubts.add(
                    surrogate.name()
                        + " is the posterior of another analysis, and no true likelihood"));
    return doubts;
  }

  /** What a reader must know before using a profile, beside the warnings of its best fit. */
  public static List<String> warnings(ProfileResult result) {
    List<String> warnings = new ArrayList<>();
    doubts(result).forEach(doubt -> warnings.add("Wilks's thresholds are unsafe: " + doubt));
    double least = Vectors.min(result.rows().deltaChi2());
    if (least < -0.01) {
      warnings.add(
          "outside the prior of %s the fit is better than anywhere within it, by %s in Δχ²; the intervals keep to the prior"
              .formatted(result.parameter().name(), Numbers.brief(-least)));
    }
    Experiment experiment = result.observed().experiment();
    List<double[]> allowed =
        result.curve().within(ProfileCurve.THRESHOLD_95).stream().map(Maximum::values).toList();
    for (int d = 0; d < experiment.dataSets().size(); d++) {
      for (Observation.Caveat caveat :
          result.observed().observations().get(d).caveats(experiment.model(), allowed)) {
        warnings.add(Warnings.which(experiment, d) + caveat.text());
      }
    }
    if (!result.shortfalls().isEmpty()) {
      warnings.add(
          "the posterior beside the profile has not converged: " + result.shortfalls().get(0));
    }
    return warnings;
  }
}
