package org.relicmc.paper;

import java.util.stream.Collectors;
import org.relicmc.report.text.TextTable;
import org.relicmc.support.Numbers;

/** The paper's numbers beside ours. */
public final class ValidationReport {
  private ValidationReport() {}

  public static TextTable table(Validation validation) {
    TextTable table =
        new TextTable(
            "table", "run", "quantity", "at", "ours", "paper", "ratio", "tolerance", "status");
    for (Validation.Outcome outcome : validation.outcomes()) {
      Validation.Claim claim = outcome.claim();
      int digits = claim.quantity().startsWith("correlation") ? 6 : 4;
      table.add(
          claim.table(),
          claim.run(),
          claim.quantity(),
          claim.injection().entrySet().stream()
              .map(value -> value.getKey() + "=" + Numbers.exact(value.getValue()))
              .collect(Collectors.joining(" ")),
          Numbers.significant(outcome.ours(), digits),
          digits == 6 ? Numbers.exact(claim.paper()) : Numbers.brief(claim.paper()),
          Numbers.fixed(outcome.ours() / claim.paper(), digits - 1),
          tolerance(claim),
          outcome.status() + (outcome.note().isEmpty() ? "" : ": " + outcome.note()));
    }
    return table;
  }

  private static String tolerance(Validation.Claim claim) {
    return switch (claim.test()) {
      case "ratio" -> Numbers.brief(100 * claim.tolerance()) + "%";
      case "factor" -> "factor " + Numbers.brief(claim.tolerance());
      case "sigmas" -> Numbers.brief(claim.tolerance()) + " sigma";
      default -> "±" + Numbers.brief(claim.tolerance());
    };
  }

  public static String total(Validation validation) {
    return "%s within tolerance, %s outside, %s skipped."
        .formatted(
            validation.count("ok"), validation.count("outside"), validation.count("skipped"));
  }

  public static String markdown(Validation validation) {
    return "# The paper's tables, recomputed\n\n"
        + "Written by `relicmc validate`. The paper is Wang and Zhang, arXiv:1808.02995."
        + " Resolutions are 1.96σ, and\n"
        + "that of r is a share of r. A recovery is one random draw, so it is held to the"
        + " truth and not to the paper's draw.\n\n"
        + total(validation)
        + "\n\n"
        + table(validation).markdown()
        + "\n";
  }
}
