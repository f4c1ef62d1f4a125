package org.relicmc.io.chains;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.relicmc.io.chains.RawTable.Origin;
import org.relicmc.io.text.Json;
import org.relicmc.support.InputException;

/**
 * UltraNest's folder. Its chains/weighted_post.txt holds a weight, ln likelihood and the
 * parameters, and equal_weighted_post.txt the parameters alone. info/results.json names them.
 */
final class UltraNestFormat implements ChainFormat {
  private static final String WEIGHTED = "weighted_post.txt";
  private static final String EQUAL = "equal_weighted_post.txt";
  private static final String UNIT_CUBE = "weighted_post_untransformed.txt";

  @Override
  public boolean recognises(Source source) {
    return Set.of(WEIGHTED, EQUAL, UNIT_CUBE).contains(source.name())
        || (source.name().equals("run.txt") && source.sibling(WEIGHTED).isPresent());
  }

  @Override
  public List<Path> filesBelow(Path folder, List<Path> subfolders) {
    List<Path> runs =
        subfolders.stream()
            .filter(
                run ->
                    String.valueOf(run.getFileName()).matches("run\\d+")
                        && samplesOf(run).isPresent())
            .toList();
    if (samplesOf(folder).isEmpty() && runs.size() > 1) {
      // Each start makes a new one, whether or not the model was changed.
      throw InputException.in(
          folder,
          "it holds %s runs of UltraNest; name one, such as %s"
              .formatted(runs.size(), runs.get(0)));
    }
    return samplesOf(folder)
        .or(() -> runs.stream().findFirst().flatMap(UltraNestFormat::samplesOf))
        .stream()
        .toList();
  }

  private static Optional<Path> samplesOf(Path run) {
    return Stream.of("chains/" + WEIGHTED, "chains/" + EQUAL, WEIGHTED, EQUAL)
        .map(run::resolve)
        .filter(Files::isRegularFile)
        .findFirst();
  }

  @Override
  public RawTable read(Source source) {
    boolean weighted = source.name().equals(WEIGHTED);
    if (!weighted && !source.name().equals(EQUAL)) {
      throw source.error(
          "this file of UltraNest does not hold the parameters' values; give " + WEIGHTED);
    }
    int first = weighted ? 2 : 0;
    List<String> names = source.head().header();
    // The header cannot show where a name with spaces ends.
    Optional<Path> results = source.sibling("../info/results.json");
    if (results.isPresent()
        && Json.at(Json.readInput(results.get()), "paramnames") instanceof List<?> stored) {
      source.findings().sideFiles().add(results.get());
      names =
          Stream.concat(
                  Stream.of("weight", "logl").limit(first), stored.stream().map(String::valueOf))
              .toList();
    }
    if (names.size() != source.head().width()) {
      throw source.error(
          "its names do not fit its %s columns; --columns gives others"
              .formatted(source.head().width()));
    }
    RawTable table =
        TextChains.read(
            source,
            "UltraNest",
            names,
            c -> c >= first ? Role.PARAMETER : c == 0 ? Role.WEIGHT : Role.LOG_LIKELIHOOD);
    table.origin = Origin.DRAWS;
    return table;
  }
}
