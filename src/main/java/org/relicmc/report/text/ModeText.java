package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.relicmc.analysis.posterior.GaussianCheck;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.sampler.Mode;
import org.relicmc.support.Numbers;

/** What a run says of a posterior that has separate modes: its table, warning and advice. */
public final class ModeText {
  private static final int MOST_ROWS = 12;

  private ModeText() {}

  /** The position and mass of each mode, if there are several. */
  public static Optional<TextTable> table(Posterior posterior) {
    ParameterSpace space = posterior.experiment().space();
    List<Mode> modes = posterior.modes();
    boolean copied = Mode.count(modes) > modes.size();
    List<String> heads =
        new ArrayList<>(copied ? List.of("mass of each", "copies") : List.of("mass"));
    heads.addAll(space.names());
    TextTable table = new TextTable("mode", heads);
    for (int m = 0; m < Math.min(MOST_ROWS, modes.size()); m++) {
      Mode mode = modes.get(m);
      List<String> row = new ArrayList<>();
      row.add(
          mode.massError() > 0
              ? ResultTables.withError(new GaussianCheck.Estimate(mode.mass(), mode.massError()))
              : "1/" + mode.copies());
      if (copied) {
        row.add(String.valueOf(mode.copies()));
      }
      for (double value : mode.values(space)) {
        row.add(Double.isNaN(value) ? "-" : Numbers.significant(value, 4));
      }
      table.add((m + 1) + (mode.plateau() ? " (plateau)" : ""), row);
    }
    return several(posterior) ? Optional.of(table) : Optional.empty();
  }

  /** Whether the posterior has more than one mode, counting copies and plateaus. */
  static boolean several(Posterior posterior) {
    return Mode.count(posterior.modes()) > 1;
  }

  /** What divides the posterior, if anything does. */
  static Optional<String> warning(Posterior posterior) {
    List<Mode> modes = posterior.modes();
    List<Mode> peaks = modes.stream().filter(mode -> !mode.plateau()).toList();
    int count = Mode.count(peaks);
    List<String> parts = new ArrayList<>();
    if (count > 0) {
      String copies =
          count == peaks.size()
              ? ""
              : " (%s in which parameters trade places)"
                  .formatted(
                      peaks.size() == 1
                          ? "exact copies,"
                          : "with the exact copies of the " + peaks.size() + " listed,");
      parts.add(count == 1 ? "a peak" : count + " separate modes" + copies);
    }
    if (peaks.size() < modes.size()) {
      parts.add(plateau(modes));
    }
    String text =
        "the posterior has %s, which its means and intervals span; for those of one mode, narrow the prior to it"
            .formatted(String.join(" and ", parts));
    String unlisted = modes.size() > MOST_ROWS ? ". The table shows the largest " + MOST_ROWS : "";
    return several(posterior) ? Optional.of(text + unlisted) : Optional.empty();
  }

  /** What to quote of a posterior that has several modes. */
  static String advice(Posterior posterior) {
    List<Mode> modes = posterior.modes();
    if (modes.stream().anyMatch(Mode::plateau)) {
      return "Quote any peak with its mass and the prior, and say that the posterior has %s: a plateau has no position, and the means span it too."
          .formatted(plateau(modes));
    } else if (modes.size() == 1) {
      return "The modes are exact copies, and the means span them all: narrow or constrain the"
          + " prior to one order of the parameters that trade places, and quote that run.";
    }
    return "Quote each mode with its mass: the means span them all, and the Fisher errors"
        + " describe only one.";
  }

  private static String plateau(List<Mode> modes) {
    double mass = modes.stream().filter(Mode::plateau).mapToDouble(Mode::totalMass).sum();
    return "a plateau (%s%% of the mass) where the signal, or a part of it, is too faint to see"
        .formatted(Numbers.fixed(100 * mass, 0));
  }
}
