package org.relicmc.io.chains;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.inference.density.Variable;
import org.relicmc.io.chains.RawTable.Column;
import org.relicmc.io.chains.RawTable.Origin;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.table.NumberRows;
import org.relicmc.io.text.Json;
import org.relicmc.io.text.Labels;
import org.relicmc.support.Format;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.NumberText;
import org.relicmc.support.Numbers;
import org.relicmc.support.Workers;

/**
 * The chains of GetDist and CosmoMC, which are also our own: a weight, −ln posterior, and the
 * quantities of a .paramnames file.
 */
public final class GetDistFormat implements ChainFormat {
  /** The name of the format when the chains are those of a run. */
  public static final String OURS = "relicmc's GetDist";

  /** The rows that are written at a time. The computed columns are held only for those. */
  private static final int BLOCK_ROWS = 16_384;

  /** Our last column, which gets underscores until no quantity has its name. */
  private static final Named LOG_LIKELIHOOD = new Named("log_likelihood", true, "\\ln\\mathcal{L}");

  /** One name of a .paramnames file. */
  record Named(String name, boolean derived, String label) {}

  @Override
  public boolean recognises(Source source) {
    List<String> header = source.head().header();
    // A table with its own names may lie beside the chains, under the same root.
    return source.side(".paramnames").isPresent()
        && (header.stream().allMatch(name -> Role.of(name).isQuantity())
            ? header.isEmpty() || names(source).size() == header.size() - 2
            : Role.of(header.get(0)) == Role.WEIGHT && names(source).size() == header.size() - 2);
  }

  @Override
  public RawTable read(Source source) {
    List<Named> names = names(source);
    if (names.size() != source.head().width() - 2) {
      throw source.error(
          "expected a weight, -ln posterior and the %s parameters of %s.paramnames, found %s columns; --columns gives another layout"
              .formatted(names.size(), source.root(), source.head().width()));
    }
    RawTable table =
        TextChains.weighted(
            source,
            "GetDist",
            Role.MINUS_LOG_POSTERIOR,
            names.stream().map(Named::name).toList(),
            a -> names.get(a).derived() || Role.of(names.get(a).name()) == Role.DERIVED);
    names.forEach(one -> table.describe(one.name(), traits -> traits.labelled(one.label())));
    Named last = names.isEmpty() ? null : names.get(names.size() - 1);
    if (last != null
        && LOG_LIKELIHOOD.equals(
            new Named(last.name.replaceFirst("_+$", ""), last.derived, last.label))) {
      table.columns.set(
          names.size() + 1, table.columns.get(names.size() + 1).as(Role.LOG_LIKELIHOOD));
    }
    readRanges(source, table);
    source.side(".properties.ini").ifPresent(file -> readProperties(source, file, table));
    if (source.name().contains("_equal_weights.")) {
      table.origin = Origin.DRAWS;
    }
    if (source.root().equals("chain")) {
      source.sibling("summary.json").ifPresent(file -> readOurSummary(source, file, table));
    }
    return table;
  }

  private static List<Named> names(Source source) {
    return source.side(".paramnames").map(file -> names(source, file)).orElse(List.of());
  }

  static List<Named> names(Source source, Path file) {
    List<Named> names = new ArrayList<>();
    for (String line : source.lines(file)) {
      String[] words = uncommented(line).split("\\s+", 2);
      if (!words[0].isEmpty()) {
        String label = words.length > 1 ? words[1] : "";
        names.add(new Named(words[0].replaceFirst("\\*$", ""), words[0].endsWith("*"), label));
      }
    }
    return names;
  }

  private static String uncommented(String line) {
    return line.replaceFirst("(?<!\\\\)#.*", "").strip();
  }

  static void readRanges(Source source, RawTable table) {
    source.side(".ranges").ifPresent(file -> readRanges(source, file, table));
  }

  static void readRanges(Source source, Path file, RawTable table) {
    List<String> lines = source.lines(file);
    for (int i = 0; i < lines.size(); i++) {
      String[] words = uncommented(lines.get(i)).split("\\s+", -1);
      if (words[0].isEmpty()) {
        continue;
      } else if (words.length < 3
          || !Stream.of(words[1], words[2])
              .allMatch(word -> word.matches("N|None") || NumberText.isNumber(word))) {
        throw InputException.at(file, i + 1, "expected a name and two bounds, each a number or N");
      }
      table.describe(
          words[0],
          traits ->
              traits
                  .within(NumberText.orNaN(words[1]), NumberText.orNaN(words[2]))
                  .shaped(false, words.length > 3 && words[3].matches("(?i)t|true|periodic")));
    }
  }

  private static void readProperties(Source source, Path file, RawTable table) {
    Source.Head settings =
        new Source.Head(
            List.of(), List.of(), source.lines(file).stream().map(String::strip).toList(), false);
    if (settings
        .setting("sampler")
        .filter(Set.of("nested", "uncorrelated")::contains)
        .isPresent()) {
      table.origin = Origin.DRAWS;
    }
    table.cool(NumberText.orNaN(settings.setting("temperature").orElse("1")), source.findings());
  }

  /** Our own summary.json gives the walkers and the axes, and shows whether rows have been lost. */
  private static void readOurSummary(Source source, Path file, RawTable table) {
    Object summary = Json.readInput(file);
    ToDoubleFunction<String> count =
        key -> NumberText.parse(Json.text(summary, "sampler", key)).orElse(0);
    Format.requireKnown(file, NumberText.parse(Json.text(summary, "format")).orElse(1));
    if (Json.text(summary, "sampler", "steps").isEmpty()) {
      return;
    }
    table.format = OURS;
    table.origin = Origin.MARKOV_CHAIN;
    table.walkers = (int) count.applyAsDouble("walkers");
    table.thin = (int) Math.max(1, count.applyAsDouble("thin"));
    long stored = Math.round(count.applyAsDouble("samples") / count.applyAsDouble("ensembles"));
    if (stored != table.rows()) {
      source.warn(
          "%s has %s rows, but its run stored %s; it was cut or changed"
              .formatted(source.path(), table.rows(), stored));
    }
    for (int e = 1; e <= Math.min(count.applyAsDouble("ensembles"), Limits.ENSEMBLES); e++) {
      if (source.sibling(source.name().replaceFirst("\\d+", String.valueOf(e))).isEmpty()) {
        source.warn("chain " + e + " of this run is missing from its folder");
      }
    }
    for (Column column : table.quantities()) {
      boolean logarithmic =
          Stream.of("parameters", "derived")
              .anyMatch(group -> Json.text(summary, group, column.name(), "axis").equals("log"));
      table.describe(column.name(), traits -> traits.shaped(logarithmic, false));
    }
  }

  /** Computes a column from one row to before another. */
  @FunctionalInterface
  public interface Rows {
    double[] of(int from, int to);
  }

  /**
   * Writes one file for each ensemble, with the names and the ranges. The samples get their {@link
   * SampleSet#withLogarithms logarithms}, and then ln L.
   */
  public static void write(
      OutputFolder folder,
      SampleSet samples,
      Rows minusLogPosterior,
      Rows logLikelihood,
      Workers workers) {
    int length = samples.rows() / samples.chains();
    int[] done = new int[samples.chains()];
    workers.inTurns(
        samples.chains(),
        e -> {
          int from = e * length + done[e];
          int rows = Math.min(BLOCK_ROWS, length - done[e]);
          List<double[]> columns =
              new ArrayList<>(List.of(minusLogPosterior.of(from, from + rows)));
          written(samples, from, from + rows).forEach(column -> columns.add(column.values()));
          columns.add(logLikelihood.of(from, from + rows));
          folder.append(
              "chain_" + (e + 1) + ".txt",
              out -> NumberRows.ROUNDED_BUT_LAST.write("1 ", columns, 0, rows, ' ', out));
          done[e] += rows;
          return done[e] < length;
        });
    List<SampleSet.Column> named = new ArrayList<>(written(samples, 0, 0));
    String name = LOG_LIKELIHOOD.name;
    while (samples.column(name).isPresent()) {
      name += "_";
    }
    named.add(
        new SampleSet.Column(
            Variable.unbounded(name, LOG_LIKELIHOOD.label, false), new double[0], true));
    writeNames(folder, named);
  }

  private static List<SampleSet.Column> written(SampleSet samples, int from, int to) {
    List<SampleSet.Column> part = new ArrayList<>();
    for (SampleSet.Column column : samples.columns()) {
      double[] values = Arrays.copyOfRange(column.values(), from, to);
      part.add(new SampleSet.Column(column.variable(), values, column.derived()));
    }
    return samples.with(part).withLogarithms().columns();
  }

  private static void writeNames(OutputFolder folder, List<SampleSet.Column> columns) {
    StringBuilder names = new StringBuilder();
    StringBuilder ranges = new StringBuilder();
    for (SampleSet.Column column : columns) {
      Variable variable = column.variable();
      // GetDist takes # for a comment and ! for a backslash, escaped or not.
      String label =
          Labels.ascii(variable.label()).replace("\\#", "").replace("\\!", "").replace("!", "");
      names
          .append(column.name())
          .append(column.derived() ? "*\t" : "\t")
          .append(label)
          .append('\n');
      ranges
          .append(column.name())
          .append(' ')
          .append(bound(variable.minimum()))
          .append(' ')
          .append(bound(variable.maximum()))
          .append('\n');
    }
    folder.writeText("chain.paramnames", names.toString());
    folder.writeText("chain.ranges", ranges.toString());
  }

  private static String bound(double value) {
    return Double.isFinite(value) ? Numbers.exact(value) : "N";
  }
}
