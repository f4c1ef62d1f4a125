package org.relicmc.report.text;

import java.util.List;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.resolution.Unresolved;
import org.relicmc.data.DataSet;
import org.relicmc.data.Segments;
import org.relicmc.support.Numbers;

/** The warnings of data that sample the spectrum too coarsely. */
public final class ResolutionText {
  private ResolutionText() {}

  /**
   * The warnings of what was found after the injection was checked, whose own a run has already
   * given.
   */
  public static List<String> laterWarnings(Experiment experiment, List<Unresolved> found) {
    return warnings(
        experiment,
        found.stream().filter(next -> !next.where().equals(Unresolved.AT_INJECTION)).toList());
  }

  public static List<String> warnings(Experiment experiment, List<Unresolved> found) {
    return found.stream()
        .filter(next -> !warnedOfOnReading(experiment.dataSets().get(next.dataSet()), next))
        .map(
            next ->
                Warnings.which(experiment, next.dataSet())
                    + warning(experiment.dataSets().get(next.dataSet()), next))
        .toList();
  }

  private static boolean warnedOfOnReading(DataSet set, Unresolved found) {
    return found.cause() == Unresolved.Cause.REMAINDER
        && set.survey()
            .flatMap(
                survey ->
                    Segments.largeRemainder(
                        survey.band(), survey.segments().orElseThrow().widthsHz()[0]))
            .isPresent();
  }

  private static String warning(DataSet set, Unresolved found) {
    Unresolved.Change change = found.change();
    String numbers =
        "%s, %s is %s, and would be %s"
            .formatted(
                found.where(),
                change.result(),
                Numbers.significant(change.modelled(), 3),
                Numbers.significant(change.finer(), 3));
    String width =
        found.widthHz().isPresent()
            ? "a segment_width of %s Hz would do"
                .formatted(Numbers.brief(found.widthHz().getAsDouble()))
            : "no segment_width that was tried would do, so narrow the band too";
    boolean file = set.stored().isPresent() && set.reduction().isEmpty();
    String remedy =
        (file ? "if the rows are means write 'segment_model: mean', and for new data " : "")
            + width;
    return switch (found.cause()) {
      case CENTRES ->
          "the centres of the segments do not resolve the model: %s with finer sampling; %s"
              .formatted(numbers, remedy);
      case ALIAS ->
          "the signal changes within a segment, so the centres can alias it: %s with its mean over each, which is what a detector measures; %s"
              .formatted(numbers, remedy);
      case MEANS ->
          "the segments average away a part of the signal: %s if they resolved it; %s"
              .formatted(numbers, width);
      case NODES ->
          "a feature of the signal is too narrow for the integrals over the band or its segments: %s with finer sampling; keep the feature wider"
              .formatted(numbers);
      case ROWS ->
          "the signal changes within one bin or segment of these data, and is taken at the centre: %s with its mean over each; use finer data, or keep the signal's features wider"
              .formatted(numbers);
      case REMAINDER ->
          "no whole segment fits in the end of the band, which is left out: %s with it; choose a segment_width that divides the band"
              .formatted(numbers);
    };
  }
}
