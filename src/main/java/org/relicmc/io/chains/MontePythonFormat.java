package org.relicmc.io.chains;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relicmc.formula.Expression;
import org.relicmc.support.InputException;
import org.relicmc.support.Numbers;

/**
 * MontePython's chains, whose only description is log.param. They hold each parameter divided by
 * its scale, while its .covmat and .bestfit files hold the parameter itself; so does what is read.
 */
final class MontePythonFormat implements ChainFormat {
  private static final String SETTINGS = "log.param";
  private static final Pattern ENTRY =
      Pattern.compile("\\s*data\\.parameters\\[\\s*['\"](.+?)['\"]\\s*]\\s*=\\s*\\[([^]]*)].*");

  /** One line of log.param: [start, minimum, maximum, sigma, scale, role]. */
  private record Entry(
      String name, double minimum, double maximum, boolean varied, double scale, String role) {}

  @Override
  public boolean recognises(Source source) {
    return source.sibling(SETTINGS).isPresent()
        && (source.name().contains("__")
            || (source.head().header().isEmpty() && source.side(".paramnames").isEmpty()));
  }

  @Override
  public List<Path> filesIn(Path folder, List<Path> entries) {
    return Files.exists(folder.resolve(SETTINGS))
        ? entries.stream()
            .filter(file -> String.valueOf(file.getFileName()).matches(".*__\\d+\\.txt(\\.gz)?"))
            .toList()
        : List.of();
  }

  @Override
  public RawTable read(Source source) {
    Collection<Entry> all = entries(source, source.path().resolveSibling(SETTINGS));
    List<Entry> stored =
        Stream.of(
                all.stream().filter(entry -> entry.varied() && !entry.role().startsWith("derived")),
                all.stream().filter(entry -> entry.role().equals("derived")),
                all.stream().filter(entry -> entry.role().equals("derived_lkl")))
            .flatMap(Function.identity())
            .toList();
    if (stored.size() != source.head().width() - 2) {
      throw source.error(
          "it has %s columns, but %s lists %s varied and derived parameters to follow the first two"
              .formatted(source.head().width(), SETTINGS, stored.size()));
    }
    RawTable table =
        TextChains.weighted(
            source,
            "MontePython",
            Role.MINUS_LOG_LIKELIHOOD,
            stored.stream().map(Entry::name).toList(),
            a -> stored.get(a).role().startsWith("derived"));
    List<GetDistFormat.Named> labels =
        source
            .side(".paramnames")
            .map(file -> GetDistFormat.names(source, file))
            .filter(names -> names.size() == stored.size())
            .orElse(List.of());
    for (int a = 0; a < stored.size(); a++) {
      Entry entry = stored.get(a);
      double[] values = table.columns.get(a + 2).values();
      Arrays.setAll(values, row -> values[row] * entry.scale());
      // The label of a scaled parameter starts with its scale.
      String label =
          labels.isEmpty()
              ? ""
              : labels
                  .get(a)
                  .label()
                  .replaceFirst(entry.scale() == 1 ? "^" : "^(10\\^\\{[-+]?\\d*}|\\d+~)", "");
      table.describe(
          entry.name(),
          traits ->
              traits
                  .labelled(label)
                  .within(entry.minimum() * entry.scale(), entry.maximum() * entry.scale()));
    }
    String scaled =
        stored.stream()
            .filter(entry -> entry.scale() != 1)
            .map(entry -> entry.name() + " by " + Numbers.exact(entry.scale()))
            .collect(Collectors.joining(", "));
    if (!scaled.isEmpty()) {
      source.note("As " + SETTINGS + " says, columns are multiplied: " + scaled + ".");
    }
    long lastUpdate = -1;
    for (Map.Entry<Long, String> remark : table.laterRemarks) {
      lastUpdate = remark.getValue().contains("update proposal") ? remark.getKey() : lastUpdate;
    }
    double burnIn = source.request().burnIn();
    if (burnIn * (burnIn < 1 ? table.rows() : 1) < lastUpdate) {
      source.warn(
          "%s: its proposal changed after %s rows; MontePython leaves those out, and --burn-in does so here"
              .formatted(source.path(), lastUpdate));
    }
    return table;
  }

  private static Collection<Entry> entries(Source source, Path file) {
    Map<String, Entry> entries = new LinkedHashMap<>();
    List<String> lines = source.lines(file);
    for (int i = 0; i < lines.size(); i++) {
      Matcher line = ENTRY.matcher(lines.get(i));
      if (line.matches()) {
        List<String> items = Stream.of(line.group(2).split(",")).map(String::strip).toList();
        if (items.size() < 6
            || !(Expression.number(items.get(4)) > 0)
            || Double.isNaN(Expression.number(items.get(3)))) {
          throw InputException.at(
              file,
              i + 1,
              "expected [mean, min, max, sigma, scale, role], with numbers for sigma and a positive"
                  + " scale");
        }
        entries.put(
            line.group(1),
            new Entry(
                line.group(1),
                bound(items.get(1)),
                bound(items.get(2)),
                Expression.number(items.get(3)) != 0,
                Expression.number(items.get(4)),
                items.get(5).replaceAll("['\"]", "")));
      }
    }
    return entries.values();
  }

  /** None and the integer −1 mean no bound, while −1.0 is one. */
  private static double bound(String text) {
    return text.equals("-1") ? Double.NaN : Expression.number(text);
  }
}
