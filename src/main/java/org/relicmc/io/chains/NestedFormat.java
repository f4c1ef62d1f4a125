package org.relicmc.io.chains;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.io.chains.RawTable.Column;
import org.relicmc.io.chains.RawTable.Origin;
import org.relicmc.io.table.TableReader;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

/**
 * The files of MultiNest and PolyChord that have no weights: the dead points with the contours at
 * which they were born, and MultiNest's equally weighted samples. Their root.txt is GetDist's.
 */
final class NestedFormat implements ChainFormat {
  private static final Pattern NAME =
      Pattern.compile("(.*?)(_?dead-birth\\.txt|post_equal_weights\\.dat)(\\.gz)?");

  @Override
  public boolean recognises(Source source) {
    return NAME.matcher(source.name()).matches();
  }

  @Override
  public RawTable read(Source source) {
    MatchResult name = NAME.matcher(source.name()).results().findFirst().orElseThrow();
    boolean equal = name.group(2).startsWith("post");
    // PolyChord puts an underscore after its root. MultiNest adds none, but its users do.
    boolean multiNest =
        equal
            || !name.group(2).startsWith("_")
            || Stream.of("_ev.dat", "_phys_live.points", "_.paramnames", "_.txt")
                .anyMatch(ending -> source.sibling(name.group(1) + ending).isPresent());
    int count = source.head().width() - (equal ? 1 : multiNest ? 4 : 2);
    Optional<String> root =
        Stream.of(name.group(1), name.group(1) + "_", name.group(1).replaceFirst("[-_]$", ""))
            .filter(one -> source.sibling(one + ".paramnames").isPresent())
            .findFirst();
    List<GetDistFormat.Named> named =
        root.map(
                one ->
                    GetDistFormat.names(source, source.path().resolveSibling(one + ".paramnames")))
            .orElse(List.of());
    if (count < 1 || (root.isPresent() && named.size() != count)) {
      throw source.error(
          "its %s columns do not fit the layout of %s%s"
              .formatted(
                  source.head().width(),
                  multiNest ? "MultiNest" : "PolyChord",
                  root.isPresent() ? " with " + named.size() + " names" : ""));
    }
    List<String> names =
        named.isEmpty()
            ? TextChains.numbered(count)
            : named.stream().map(GetDistFormat.Named::name).toList();
    RawTable table = points(source, names);
    if (!equal) {
      Optional<Path> live =
          source
              .sibling(source.name().replace("dead-birth", "phys_live-birth"))
              .filter(TableReader::hasRows);
      live.ifPresent(source.findings().sideFiles()::add);
      table =
          weighted(
              table,
              live.map(
                  file -> points(new Source(file, source.request(), source.findings()), names)),
              count);
    }
    table.format =
        (multiNest ? "MultiNest" : "PolyChord") + (equal ? "'s equal weights" : "'s dead points");
    table.origin = Origin.DRAWS;
    for (GetDistFormat.Named one : named) {
      table.describe(one.name(), traits -> traits.labelled(one.label()));
    }
    table.sampledOnly(
        named.stream().filter(one -> !one.derived()).map(GetDistFormat.Named::name).toList());
    Optional<Path> ranges = root.flatMap(one -> source.sibling(one + ".ranges"));
    if (ranges.isPresent()) {
      GetDistFormat.readRanges(source, ranges.get(), table);
    }
    return table;
  }

  private static RawTable points(Source source, List<String> names) {
    return TextChains.parametersFirst(source, "", names, Role.LOG_LIKELIHOOD);
  }

  /**
   * With n points alive, a death shrinks the prior's volume X by n/(n + 1) on average, and the
   * point's weight is L times the volume that X loses (Skilling 2006, Bayesian Analysis 1, 833).
   */
  private static RawTable weighted(RawTable dead, Optional<RawTable> live, int count) {
    if (live.filter(table -> table.columns.size() < count + 2).isPresent()) {
      throw InputException.in(live.get().path, "it has fewer columns than the dead points");
    }
    List<double[]> columns =
        IntStream.range(0, count + 2)
            .mapToObj(
                c ->
                    Stream.concat(Stream.of(dead), live.stream())
                        .flatMapToDouble(table -> Arrays.stream(table.columns.get(c).values()))
                        .toArray())
            .toList();
    double[] death = columns.get(count);
    double[] birth = columns.get(count + 1);
    // A finished run lists its last live points among the dead too.
    Set<List<Double>> seen = new HashSet<>();
    int[] rows =
        IntStream.range(0, death.length)
            .filter(
                i ->
                    death[i] > birth[i] && seen.add(List.of(death[i], birth[i], columns.get(0)[i])))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> death[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    double[] births = Arrays.stream(rows).mapToDouble(i -> birth[i]).sorted().toArray();
    double[] logWeights = new double[rows.length];
    double logVolume = 0;
    int born = 0;
    for (int k = 0; k < rows.length; k++) {
      while (born < births.length && births[born] < death[rows[k]]) {
        born++;
      }
      double alive = born - k;
      logWeights[k] = death[rows[k]] + logVolume - Math.log(alive + 1);
      logVolume += Math.log(alive / (alive + 1));
    }
    List<Column> sorted = new ArrayList<>();
    for (int c = 0; c < count + 2; c++) {
      sorted.add(dead.columns.get(c).with(Vectors.select(columns.get(c), rows)));
    }
    sorted.add(new Column("(from births and deaths)", Role.LOG_WEIGHT, logWeights));
    return new RawTable(dead.path, "", sorted);
  }
}
