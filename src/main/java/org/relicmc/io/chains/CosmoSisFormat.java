package org.relicmc.io.chains;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.relicmc.io.chains.RawTable.Column;
import org.relicmc.io.chains.RawTable.Origin;
import org.relicmc.support.NumberText;

/** CosmoSIS's text output: a line of names, then its settings as comments, then the rows. */
final class CosmoSisFormat implements ChainFormat {
  private static final Set<String> NESTED =
      Set.of("multinest", "polychord", "dynesty", "nautilus", "poco", "pocomc", "pmc", "grid");
  private static final Set<String> NO_SAMPLES =
      Set.of(
          "apriori",
          "fisher",
          "gridmax",
          "list",
          "maxlike",
          "pmaxlike",
          "minuit",
          "snake",
          "star",
          "test");

  @Override
  public boolean recognises(Source source) {
    List<String> header = source.head().header();
    return (header.contains("post") || header.contains("like"))
        && (source.head().setting("sampler").isPresent()
            || header.stream().anyMatch(name -> name.contains("--")));
  }

  @Override
  public RawTable read(Source source) {
    Source.Head head = source.head();
    String sampler = head.setting("sampler").orElse("");
    if (NO_SAMPLES.contains(sampler)) {
      throw source.error(
          "the rows of CosmoSIS's sampler '"
              + sampler
              + "' are no samples of a posterior; --columns reads them anyway");
    }
    List<String> header = head.header();
    int varied = head.count("n_varied");
    RawTable table =
        TextChains.read(
            source,
            sampler.isEmpty() ? "CosmoSIS" : "CosmoSIS (" + sampler + ")",
            header,
            c -> role(header.get(c), varied == 0 || c < varied));
    table.origin = NESTED.contains(sampler) ? Origin.DRAWS : Origin.UNKNOWN;
    if (sampler.equals("grid")) {
      table
          .first(Role.LOG_POSTERIOR)
          .or(() -> table.first(Role.LOG_LIKELIHOOD))
          .ifPresent(
              values ->
                  table.columns.add(
                      new Column("(the posterior on the grid)", Role.LOG_WEIGHT, values)));
    } else if (NESTED.contains(sampler)) {
      keepLastSet(source, table);
    }
    readRanges(head.remarks(), table);
    return table;
  }

  /** Importance sampling keeps the first chain's weight, which multiplies the new one. */
  private static Role role(String name, boolean varied) {
    return switch (name) {
      case "old_weight" -> Role.WEIGHT;
      case "old_log_weight" -> Role.LOG_WEIGHT;
      case "old_post", "old_like", "component", "distance" -> Role.UNUSED;
      // It writes its extra outputs in capitals.
      default ->
          !Role.of(name).isQuantity()
              ? Role.of(name)
              : varied && !name.matches("[^a-z]+--[^a-z]+") ? Role.PARAMETER : Role.DERIVED;
    };
  }

  /**
   * Nested samplers may write all their samples again at each update. nsample counts the last set.
   */
  private static void keepLastSet(Source source, RawTable table) {
    int last =
        table.laterRemarks.stream()
            .map(Map.Entry::getValue)
            .filter(text -> text.matches("nsample=\\d{1,9}"))
            .map(text -> Integer.valueOf(text.substring("nsample=".length())))
            .reduce((a, b) -> b)
            .orElse(0);
    if (last > table.rows()) {
      throw source.error(
          "it has %s rows, but says nsample=%s; is the file truncated?"
              .formatted(table.rows(), last));
    } else if (last == 0) {
      source.warn(
          source.path()
              + " does not end with nsample, so its run may be unfinished, and it may hold"
              + " earlier sets of samples too");
    } else if (last < table.rows()) {
      table.skipped = table.rows() - last;
      source.note(
          "%s: the first %s rows are earlier sets of samples, and are left out"
              .formatted(source.path(), table.skipped));
    }
  }

  /**
   * The copies of values.ini and priors.ini give "name = minimum start maximum" and "name = uniform
   * a b".
   */
  private static void readRanges(List<String> remarks, RawTable table) {
    boolean inside = false;
    String section = "";
    for (String remark : remarks) {
      String[] words =
          remark
              .replaceFirst("[;#].*", "")
              .strip()
              .toLowerCase(Locale.ROOT)
              .split("\\s*[=:]\\s*|\\s+", -1);
      if (remark.matches("(START|END)_OF_\\w+")) {
        inside = remark.matches("START_OF_(VALUES|PRIORS)_INI");
      } else if (words[0].matches("\\[.+]")) {
        section = words[0].substring(1, words[0].length() - 1);
      } else if (inside
          && words.length == 4
          && (NumberText.isNumber(words[1]) || words[1].matches("(uni|one).*"))) {
        double low = NumberText.orNaN(words[NumberText.isNumber(words[1]) ? 1 : 2]);
        table.describe(
            section + "--" + words[0],
            traits ->
                traits
                    .within(low, NumberText.orNaN(words[3]))
                    .shaped(words[1].startsWith("one"), false));
      }
    }
  }
}
