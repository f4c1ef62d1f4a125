package org.relicmc.io.chains;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.relicmc.formula.Expression;
import org.relicmc.io.chains.RawTable.Origin;
import org.relicmc.support.NumberText;

/**
 * PTMCMCSampler's chain_T.txt: the parameters, then ln posterior, ln likelihood and two rates of
 * acceptance. T is the temperature. enterprise puts pars.txt and priors.txt beside it, and PTArcade
 * puts each such chain in a folder chain_N.
 */
final class PtmcmcFormat implements ChainFormat {
  private static final Pattern NAME =
      Pattern.compile("chain_(\\d+(?:\\.\\d+)?(?:e\\+\\d+)?|hot)\\.txt(\\.gz)?");
  private static final Pattern PRIOR =
      Pattern.compile("(.+?):(?:Uniform|LinearExp)\\(pmin=([^,]+), pmax=([^)]+)\\).*");
  private static final List<String> SIDE_FILES = List.of("pars.txt", "jumps.txt", "cov.npy");

  /** The number of columns after the parameters. */
  private static final int TRAILING = 4;

  @Override
  public boolean recognises(Source source) {
    List<String> row = source.head().firstRow();
    if (!source.head().header().isEmpty() || row.size() <= TRAILING) {
      return false;
    }
    boolean rates =
        row.stream()
            .skip(row.size() - 2L)
            .mapToDouble(cell -> NumberText.parse(cell).orElse(-1))
            .allMatch(rate -> rate >= 0 && rate <= 1);
    // It writes a parameter with 22 decimals, and the rest with six.
    boolean digits =
        row.get(0).matches("-?\\d+\\.\\d{22}") && row.get(row.size() - 1).matches("\\d\\.\\d{6}");
    boolean named = NAME.matcher(source.name()).matches();
    return rates
        && (digits
            || source.sibling("pars.txt").isPresent()
            || (named
                && (source.stem().contains(".")
                    || SIDE_FILES.stream().anyMatch(name -> source.sibling(name).isPresent()))));
  }

  @Override
  public List<Path> filesIn(Path folder, List<Path> entries) {
    boolean marked =
        SIDE_FILES.stream().anyMatch(name -> Files.exists(folder.resolve(name)))
            && !Files.exists(folder.resolve("chain.paramnames"));
    return entries.stream()
        .filter(
            file ->
                String.valueOf(file.getFileName())
                    .matches(marked ? "chain_1(\\.0)?\\.txt(\\.gz)?" : "chain_1\\.0\\.txt(\\.gz)?"))
        .toList();
  }

  @Override
  public List<Path> filesBelow(Path folder, List<Path> subfolders) {
    return subfolders.stream()
        .filter(chain -> String.valueOf(chain.getFileName()).startsWith("chain_"))
        .flatMap(
            chain -> filesIn(chain, ChainLocator.entries(chain, Files::isRegularFile)).stream())
        .toList();
  }

  @Override
  public RawTable read(Source source) {
    Matcher name = NAME.matcher(source.name());
    if (name.matches() && !name.group(1).matches("1(\\.0)?")) {
      throw source.error(
          "this is PTMCMCSampler's chain at the temperature '"
              + name.group(1)
              + "'; only that at 1 samples the posterior");
    }
    int count = source.head().width() - TRAILING;
    List<String> names =
        source
            .sibling("pars.txt")
            .map(
                file ->
                    source.lines(file).stream()
                        .map(String::strip)
                        .filter(line -> !line.isEmpty())
                        .toList())
            .orElse(TextChains.numbered(count));
    if (names.size() != count) {
      throw source.error(
          "it has %s parameters before its last four columns, but pars.txt names %s; --columns gives another layout"
              .formatted(count, names.size()));
    } else if (source.sibling("pars.txt").isEmpty()) {
      source.note("There is no pars.txt, so the parameters are numbered; --columns names them.");
    }
    RawTable table =
        TextChains.parametersFirst(
            source, "PTMCMCSampler", names, Role.LOG_POSTERIOR, Role.LOG_LIKELIHOOD);
    table.origin = Origin.MARKOV_CHAIN;
    for (String line : source.sibling("priors.txt").map(source::lines).orElse(List.of())) {
      Matcher prior = PRIOR.matcher(line);
      for (String one : names) {
        if (prior.matches() && one.matches(Pattern.quote(prior.group(1)) + "(_\\d+)?")) {
          double low = Expression.number(prior.group(2));
          table.describe(one, traits -> traits.within(low, Expression.number(prior.group(3))));
        }
      }
    }
    return table;
  }
}
