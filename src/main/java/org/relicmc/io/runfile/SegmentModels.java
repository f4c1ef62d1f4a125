package org.relicmc.io.runfile;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.forecast.SegmentModelChoice;
import org.relicmc.data.Segments;
import org.relicmc.support.Numbers;

/** Settles {@code segment_model} where neither the run nor the data file gives it, and says how. */
final class SegmentModels {
  private static final int MOST_SHOWN = 4;

  private SegmentModels() {}

  static Experiment settle(Experiment read, List<Section> data) {
    if (read.dataSets().stream().allMatch(set -> set.asMeans() == null)) {
      return read;
    }
    Optional<SegmentModelChoice> choice = SegmentModelChoice.of(read);
    for (int d = 0; d < data.size(); d++) {
      if (choice.isEmpty() && read.dataSets().get(d).asMeans() != null) {
        data.get(d)
            .warn(
                unsaid(data.get(d))
                    + ", and with parameters unknown no fit can tell. They are taken as centres;"
                    + " for means, as real data are, write 'segment_model: mean'");
      }
    }
    for (SegmentModelChoice.Difference found :
        choice.map(SegmentModelChoice::differences).orElse(List.of())) {
      Section section = data.get(found.dataSet());
      if (found.means()) {
        section.keep(Segments.MODEL_KEY, Segments.MEAN);
      }
      section.warn(warning(section, found));
    }
    return choice.map(SegmentModelChoice::experiment).orElse(read);
  }

  private static String unsaid(Section section) {
    return "nothing says whether the rows of "
        + section.scalar("source").text()
        + " are means over their segments or values at their centres";
  }

  private static String warning(Section section, SegmentModelChoice.Difference found) {
    String results =
        found.shifts().stream()
            .limit(MOST_SHOWN)
            .map(
                shift ->
                    "%s is %s as means and %s as centres, %s sigma apart; "
                        .formatted(
                            shift.name(),
                            Numbers.measured(shift.asMeans(), shift.sigma()),
                            Numbers.measured(shift.asCentres(), shift.sigma()),
                            Numbers.significant(shift.sigmas(), 2)))
            .collect(Collectors.joining());
    return "%s, and it matters: %s%s fit better, by %s in chi-squared, and are used. Settle it with 'segment_model: mean', as for real data, or 'segment_model: centre'"
        .formatted(
            unsaid(section),
            results,
            found.means() ? "means" : "centres",
            Numbers.significant(found.devianceGain(), 3));
  }
}
