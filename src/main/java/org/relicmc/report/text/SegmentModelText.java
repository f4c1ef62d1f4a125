package org.relicmc.report.text;

import java.util.List;
import java.util.Optional;
import org.relicmc.analysis.forecast.SegmentModelChoice;
import org.relicmc.data.DataSet;
import org.relicmc.support.Numbers;

/** Says how {@code segment_model} was settled, where neither the run nor the data file gives it. */
public final class SegmentModelText {
  private static final int MOST_SHOWN = 4;

  private SegmentModelText() {}

  /** The warnings for the data sets as they were read, given the choice if a fit could make one. */
  public static List<String> warnings(List<DataSet> sets, Optional<SegmentModelChoice> choice) {
    if (choice.isPresent()) {
      return choice.get().differences().stream()
          .map(found -> warning(sets.get(found.dataSet()).unsettled().orElseThrow(), found))
          .toList();
    }
    String guess =
        ", and with parameters unknown no fit can tell. They are taken as centres; for means, as"
            + " real data are, write 'segment_model: mean'";
    return sets.stream()
        .flatMap(set -> set.unsettled().stream())
        .map(data -> unsaid(data) + guess)
        .toList();
  }

  private static String unsaid(DataSet.Unsettled data) {
    return "nothing says whether the rows of "
        + data.file()
        + " are means over their segments or values at their centres";
  }

  private static String warning(DataSet.Unsettled data, SegmentModelChoice.Difference found) {
    StringBuilder results = new StringBuilder();
    for (var shift : found.shifts().stream().limit(MOST_SHOWN).toList()) {
      results.append(shift.name()).append(" is ");
      results.append(Numbers.measured(shift.asMeans(), shift.sigma())).append(" as means and ");
      results.append(Numbers.measured(shift.asCentres(), shift.sigma())).append(" as centres, ");
      results.append(Numbers.significant(shift.sigmas(), 2)).append(" sigma apart; ");
    }
    String better = found.means() ? "means" : "centres";
    return "%s, and it matters: %s%s fit better, by %s in chi-squared, and are used. Settle it with 'segment_model: mean', as for real data, or 'segment_model: centre'"
        .formatted(unsaid(data), results, better, Numbers.significant(found.devianceGain(), 3));
  }
}
