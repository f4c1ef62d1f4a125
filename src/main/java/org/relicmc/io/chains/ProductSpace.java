package org.relicmc.io.chains;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.relicmc.io.chains.RawTable.Column;
import org.relicmc.support.Numbers;
import org.relicmc.support.Words;

/**
 * Chains that move among several models. A column, rounded to a whole number as enterprise's
 * HyperModel rounds it, says which one a row belongs to.
 */
final class ProductSpace {
  /** The name of the index where the models differ in their numbers of Eryn's leaves. */
  static final String LEAVES = "nleaves";

  private static final Pattern NAME =
      Pattern.compile(
          "(?i)"
              + LEAVES
              + "|([nik]|which)?[_. ]?model[_. ]?(id|idx|index|indicator|number|num|no)?");

  /** A column of more values is no index, whatever its name. */
  private static final int MOST_MODELS = 1000;

  private ProductSpace() {}

  /** Whether a column of this name is an index of models. */
  static boolean isIndex(String name) {
    return NAME.matcher(name).matches();
  }

  private static Optional<Column> index(RawTable table) {
    return table.columns.stream()
        .filter(
            column ->
                column.role() == Role.MODEL
                    || (column.role().isQuantity() && isIndex(column.name())))
        .findFirst();
  }

  /**
   * The chains' rows in one model. If none is asked for, all their rows, with a warning if that
   * pools models.
   */
  static List<RawChain> select(List<RawChain> chains, OptionalInt asked, Findings findings) {
    if (chains.stream().anyMatch(chain -> index(chain.table()).isEmpty())) {
      return chains;
    }
    String name = index(chains.get(0).table()).orElseThrow().name();
    List<double[]> weights = Weighting.of(chains);
    Map<Long, Double> mass = new TreeMap<>();
    for (int c = 0; c < chains.size(); c++) {
      double[] models = chains.get(c).select(index(chains.get(c).table()).orElseThrow().values());
      for (int i = 0; i < models.length; i++) {
        mass.merge((long) Math.rint(models[i]), weights.get(c)[i], Double::sum);
      }
    }
    double total = mass.values().stream().mapToDouble(Double::doubleValue).sum();
    List<String> fractions = new ArrayList<>();
    mass.forEach(
        (model, sum) ->
            fractions.add(
                "%s%% in model %s".formatted(Numbers.significant(100 * sum / total, 3), model)));
    String division =
        "by '%s', the samples are %s"
            .formatted(name, Words.list(fractions.stream().limit(12).toList()));
    if (asked.isEmpty()) {
      if (mass.size() > 1 && mass.size() <= MOST_MODELS) {
        findings.warn(
            division
                + "; they are pooled, so a parameter's posterior is mixed with its prior from"
                + " models that lack it; choose one with --model");
      }
      return chains;
    }
    int model = asked.getAsInt();
    if (!mass.containsKey((long) model)) {
      throw chains.get(0).table().error("--model " + model + " has no samples: " + division);
    }
    findings.note(
        "%s. Only model %s is kept; any parameter that it lacks shows its prior."
            .formatted(Words.capitalised(division), model));
    List<RawChain> kept = new ArrayList<>();
    for (RawChain chain : chains) {
      RawChain part = within(chain, model);
      if (part.steps() > 0) {
        kept.add(part);
      } else {
        findings.warn(chain.table().path + " has a chain that is never in model " + model);
      }
    }
    dropAbsentColumns(kept);
    return kept;
  }

  /**
   * A chain's rows in a model. Walkers enter it at different steps, so their paths are joined end
   * to end.
   */
  private static RawChain within(RawChain chain, int model) {
    Column index = index(chain.table()).orElseThrow();
    chain
        .table()
        .columns
        .replaceAll(column -> column.name().equals(index.name()) ? column.as(Role.MODEL) : column);
    int[] rows =
        IntStream.range(0, chain.rows().length)
            .map(i -> chain.rows()[i % chain.steps() * chain.walkers() + i / chain.steps()])
            .filter(row -> Math.rint(index.values()[row]) == model)
            .toArray();
    return new RawChain(chain.table(), rows, 1);
  }

  /** Sets aside the columns that are NaN throughout, as those of other models may be. */
  private static void dropAbsentColumns(List<RawChain> chains) {
    for (Column column : chains.get(0).table().quantities()) {
      String name = column.name();
      if (chains.stream()
          .flatMapToDouble(chain -> Arrays.stream(chain.select(chain.table().quantity(name))))
          .allMatch(Double::isNaN)) {
        chains.forEach(
            chain ->
                chain
                    .table()
                    .columns
                    .replaceAll(
                        other -> other.name().equals(name) ? other.as(Role.UNUSED) : other));
      }
    }
  }
}
