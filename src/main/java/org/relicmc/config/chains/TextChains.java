package org.relicmc.config.chains;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.relicmc.config.text.NumberText;
import org.relicmc.config.text.TableReader;
import org.relicmc.config.text.TextFile;
import org.relicmc.support.Doubles;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Vectors;

/** Chains in text: GetDist's, Cobaya's and Stan's. */
final class TextChains {
  private static final Pattern STAN_SETTING =
      Pattern.compile("#\\s*(save_warmup|num_warmup|warmup|thin)\\s*=\\s*(\\w+).*");

  private TextChains() {}

  /**
   * Reads a chain. With weights in front it is GetDist's or Cobaya's; otherwise every column with a
   * name that does not end in two underscores is a parameter, as in Stan's.
   *
   * @param listed the names from a .paramnames file, if there is one
   */
  static RawChain read(Path path, List<String> listed, int walkers, Consumer<String> notes) {
    try (TableReader table = TableReader.open(path)) {
      List<String> header = table.header();
      int width = table.firstRow().size();
      boolean named = header.size() >= width;
      boolean weighted = !named || header.get(0).equalsIgnoreCase("weight") || !listed.isEmpty();
      if (weighted && (width < 3 || (!listed.isEmpty() && listed.size() != width - 2))) {
        throw InputException.at(
            path,
            0,
            "expected a weight, -ln posterior and "
                + (listed.isEmpty() ? "the" : listed.size())
                + " parameters, found "
                + width
                + " columns");
      }
      if (named && listed.isEmpty()) {
        header.subList(width, header.size()).stream()
            .filter(name -> !name.isEmpty())
            .forEach(
                name ->
                    notes.accept(path + ": the column '" + name + "' is empty, and is left out"));
      }
      List<String> all =
          IntStream.range(0, width)
              .mapToObj(
                  c ->
                      weighted && c >= 2 && !listed.isEmpty()
                          ? listed.get(c - 2)
                          : named ? header.get(c) : "param" + (c - 1))
              .toList();
      int[] used =
          IntStream.range(weighted ? 2 : 0, width)
              .filter(
                  c -> weighted || isParameter(path, all.get(c), table.firstRow().get(c), notes))
              .toArray();
      List<String> names = Arrays.stream(used).mapToObj(all::get).toList();
      if (names.isEmpty() || new HashSet<>(names).size() < names.size()) {
        throw InputException.at(
            path, 0, names.isEmpty() ? "it has no parameters" : "two columns have the same name");
      }
      RawChain chain =
          rows(path, table, names, used, weighted, weighted ? 1 : all.indexOf("lp__"), walkers);
      int warmUp = weighted ? 0 : savedWarmUp(path);
      if (warmUp > 0) {
        notes.accept(path + ": the " + warmUp + " saved warm-up draws are left out");
      }
      return chain.afterBurnIn(warmUp);
    }
  }

  private static boolean isParameter(
      Path path, String name, String firstValue, Consumer<String> notes) {
    boolean words = !NumberText.isNumber(firstValue) && firstValue.matches("\\p{L}[\\p{L} ]{3,}");
    if (words) {
      notes.accept(path + ": the column '" + name + "' holds text, and is left out");
    }
    return !words && !name.isEmpty() && !name.endsWith("__");
  }

  private static RawChain rows(
      Path path,
      TableReader table,
      List<String> names,
      int[] used,
      boolean weighted,
      int posteriorColumn,
      int walkers) {
    List<Doubles> columns = names.stream().map(name -> new Doubles()).toList();
    Doubles weights = new Doubles();
    Doubles logPosterior = new Doubles();
    while (table.next()) {
      double weight = weighted ? table.number(0, "the weight") : 1;
      if (!(weight >= 0) || Double.isInfinite(weight)) {
        throw table.error("the weight must be finite and not negative");
      } else if ((long) weights.size() * used.length >= Limits.CHAIN_VALUES) {
        throw table.error("more values than the limit of " + Limits.CHAIN_VALUES);
      }
      weights.add(weight);
      logPosterior.add(
          posteriorColumn < 0
              ? Double.NaN
              : (weighted ? -1 : 1) * table.number(posteriorColumn, "ln posterior"));
      for (int c = 0; c < used.length; c++) {
        columns.get(c).add(table.number(used[c], names.get(c)));
      }
    }
    if (weights.size() % walkers != 0) {
      throw table.error(
          "its "
              + weights.size()
              + " rows are not whole steps of "
              + walkers
              + " walkers; is the file truncated?");
    }
    double[] all = weights.toArray();
    boolean equal = Vectors.min(all) == 1 && Vectors.max(all) == 1;
    return new RawChain(
        path,
        names,
        columns.stream().map(Doubles::toArray).toList(),
        equal ? null : all,
        logPosterior.toArray(),
        walkers);
  }

  /** How many rows of a Stan file are warm-up, by the settings in its first comments. */
  private static int savedWarmUp(Path path) {
    Map<String, String> settings = new HashMap<>();
    try (TextFile file = TextFile.open(path, Limits.TABLE_BYTES)) {
      for (String line = file.readLine();
          line != null && line.startsWith("#");
          line = file.readLine()) {
        Matcher setting = STAN_SETTING.matcher(line);
        if (setting.matches()) {
          settings.putIfAbsent(setting.group(1).replace("num_", ""), setting.group(2));
        }
      }
    }
    double rows =
        NumberText.parse(settings.getOrDefault("warmup", "0")).orElse(0)
            / NumberText.parse(settings.getOrDefault("thin", "1")).orElse(1);
    return Set.of("1", "true").contains(settings.getOrDefault("save_warmup", "0"))
        ? (int) Math.ceil(rows)
        : 0;
  }
}
