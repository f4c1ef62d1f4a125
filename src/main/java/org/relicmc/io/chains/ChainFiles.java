package org.relicmc.io.chains;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.inference.density.Weights;
import org.relicmc.io.chains.raw.ChainRequest;
import org.relicmc.io.chains.raw.Findings;
import org.relicmc.io.chains.raw.RawChain;
import org.relicmc.io.chains.raw.RawTable;
import org.relicmc.io.chains.raw.Role;
import org.relicmc.io.chains.raw.Source;
import org.relicmc.io.chains.raw.Stacking;
import org.relicmc.io.chains.raw.Traits;
import org.relicmc.io.table.TableReader;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

/**
 * Chains from any supported source, joined into one set of samples.
 *
 * @param name what to call them
 * @param format as the user is told it
 * @param roles the names of the first file's columns, by their roles
 * @param logPosterior for each row; NaN where the files do not have it
 * @param files those that hold the chains
 */
public record ChainFiles(
    String name,
    String format,
    Map<Role, List<String>> roles,
    SampleSet samples,
    double[] logPosterior,
    List<Path> files,
    Findings findings) {
  /** Above this share of divergent transitions, chains do not count as converged. */
  private static final double MOST_DIVERGENT = 0.01;

  /** Fewer rows than this can agree by chance. */
  private static final int FEWEST_COPIED = 20;

  /** Every file that was read. */
  public List<Path> inputs() {
    return Stream.concat(files.stream(), findings.sideFiles().stream()).toList();
  }

  /**
   * Reads chains.
   *
   * @param arguments files, roots or folders
   */
  public static ChainFiles read(List<Path> arguments, ChainRequest request) {
    List<Path> files =
        arguments.stream().flatMap(argument -> ChainLocator.expand(argument).stream()).toList();
    if (files.stream().map(file -> file.toAbsolutePath().normalize()).distinct().count()
        < files.size()) {
      throw new InputException("a chain is named twice");
    }
    Findings findings = new Findings();
    List<Source> sources = files.stream().map(file -> new Source(file, request, findings)).toList();
    List<RawChain> all =
        withoutCopies(
            sources.stream().flatMap(source -> chainsOf(source).stream()).toList(), findings);
    if (all.isEmpty()) {
      throw sources
          .get(0)
          .error(
              "no rows of samples were found; write numbers plainly, with no units or thousands"
                  + " separators");
    }
    requireAlike(all);
    Optional<String> draws = Weighting.whyDraws(all);
    draws.ifPresent(
        why ->
            findings
                .notes()
                .add(
                    "The rows are weighted draws, such as nested or importance samples: "
                        + why
                        + ". They have no R-hat, and their ESS is that of the weights."));
    if (draws.isPresent() && request.burnIn() > 0) {
      findings
          .warnings()
          .add("nested and importance samples have no burn-in, so --burn-in is not applied");
    }
    List<RawChain> chains =
        carryingWeight(
            draws.isPresent() ? all : afterBurnIn(all, request.burnIn(), findings), findings);
    RawTable first = chains.get(0).table();
    reportDivergences(chains, findings);
    Map<Role, List<String>> roles = new EnumMap<>(Role.class);
    first.columns.forEach(
        column ->
            roles.computeIfAbsent(column.role(), unused -> new ArrayList<>()).add(column.name()));
    String root = sources.get(0).root();
    Path folder = files.get(0).toAbsolutePath().resolve("..").normalize();
    boolean anonymous = root.isEmpty() || root.matches("chain(_1)?");
    return new ChainFiles(
        anonymous ? String.valueOf(folder.getFileName()) : root,
        first.format,
        roles,
        joined(chains, draws.isPresent(), findings),
        joined(chains, table -> Weighting.logDensity(table, false)),
        files,
        findings);
  }

  private static List<RawChain> chainsOf(Source source) {
    boolean text = !source.isHdf() && !source.isJson();
    List<RawChain> chains = List.of();
    if (!source.isHdf() && !source.request().group().isEmpty()) {
      throw source.error("--group chooses a group of an HDF5 file, and this is none");
    } else if (!text || TableReader.hasRows(source.path())) {
      boolean named = !source.request().columns().isEmpty();
      ChainFormat format =
          text && named
              ? new TableFormat()
              : ChainFormats.ALL.stream()
                  .filter(one -> one.recognises(source))
                  .findFirst()
                  .orElseThrow();
      if (named && !text && !format.takesNames()) {
        throw source.error("it names its own columns, so --columns has no effect");
      }
      chains = Stacking.split(format.read(source), source);
    }
    if (chains.isEmpty()) {
      source.findings().warnings().add(source.path() + " has no samples yet, and is left out");
    }
    return chains;
  }

  /** A restart may copy its chain into a new file. Counted twice, it would agree with itself. */
  private static List<RawChain> withoutCopies(List<RawChain> chains, Findings findings) {
    if (chains.stream().map(chain -> chain.table().path).distinct().count() < 2) {
      return chains;
    }
    List<RawChain> kept = new ArrayList<>(chains);
    for (RawChain chain : chains) {
      kept.stream()
          .filter(other -> !other.table().path.equals(chain.table().path) && begins(other, chain))
          .findFirst()
          .ifPresent(
              other -> {
                findings
                    .warnings()
                    .add(
                        "%s is repeated at the start of %s, and is left out"
                            .formatted(chain.table().path, other.table().path));
                kept.remove(chain);
              });
    }
    return kept;
  }

  private static boolean begins(RawChain longer, RawChain shorter) {
    List<RawTable.Column> a = longer.table().quantities();
    List<RawTable.Column> b = shorter.table().quantities();
    int rows = shorter.rows().length;
    return rows >= FEWEST_COPIED
        && rows <= longer.rows().length
        && a.size() == b.size()
        && IntStream.range(0, rows)
            .allMatch(
                i ->
                    IntStream.range(0, a.size())
                        .allMatch(
                            c ->
                                Double.compare(
                                        a.get(c).values()[longer.rows()[i]],
                                        b.get(c).values()[shorter.rows()[i]])
                                    == 0));
  }

  private static void requireAlike(List<RawChain> chains) {
    RawChain first = chains.get(0);
    List<String> names = names(first);
    if (names.isEmpty() || new HashSet<>(names).size() < names.size()) {
      throw InputException.at(
          first.table().path,
          0,
          names.isEmpty()
              ? "it has no parameters; --columns gives its columns other names"
              : "two columns have the same name");
    }
    for (RawChain chain : chains) {
      if (!new HashSet<>(names(chain)).equals(new HashSet<>(names))
          || chain.walkers() != first.walkers()
          || weighted(chain) != weighted(first)) {
        throw InputException.at(
            chain.table().path,
            0,
            "its parameters, weights or walkers differ from those of " + first.table().path);
      }
    }
  }

  private static List<String> names(RawChain chain) {
    return chain.table().quantities().stream().map(RawTable.Column::name).toList();
  }

  private static boolean weighted(RawChain chain) {
    return chain
        .table()
        .first(Role.WEIGHT)
        .or(() -> chain.table().first(Role.LOG_WEIGHT))
        .isPresent();
  }

  private static List<RawChain> afterBurnIn(
      List<RawChain> chains, double burnIn, Findings findings) {
    List<RawChain> kept = new ArrayList<>();
    for (RawChain chain : chains) {
      RawChain rest = chain.afterBurnIn(burnIn);
      if (rest.steps() > 0) {
        kept.add(rest);
      } else {
        findings
            .warnings()
            .add(
                "%s: --burn-in leaves none of its %s steps"
                    .formatted(chain.table().path, chain.steps()));
      }
    }
    if (kept.isEmpty()) {
      throw InputException.at(
          chains.get(0).table().path,
          0,
          "--burn-in leaves none of its " + chains.get(0).steps() + " steps");
    }
    return kept;
  }

  /** Without the rows of no weight, whose values may be anything. */
  private static List<RawChain> carryingWeight(List<RawChain> chains, Findings findings) {
    List<double[]> weights = Weighting.of(chains);
    List<RawChain> kept = new ArrayList<>();
    int dropped = 0;
    for (int c = 0; c < chains.size(); c++) {
      RawChain chain = chains.get(c);
      double[] own = weights.get(c);
      int[] rows =
          IntStream.range(0, own.length)
              .filter(i -> own[i] > 0 || chain.walkers() > 1)
              .map(i -> chain.rows()[i])
              .toArray();
      dropped += own.length - rows.length;
      if (Vectors.max(own) > 0) {
        kept.add(chain.with(rows));
      } else {
        findings.faults().add(chain.table().path + " carries no weight");
      }
    }
    if (kept.isEmpty()) {
      throw InputException.at(chains.get(0).table().path, 0, "every weight is 0");
    } else if (dropped > 0) {
      findings.notes().add(dropped + " row(s) have no weight, and are left out.");
    }
    return kept;
  }

  private static void reportDivergences(List<RawChain> chains, Findings findings) {
    double[] flags =
        joined(
            chains, table -> table.first(Role.DIVERGENT).orElseGet(() -> new double[table.rows()]));
    long count = Arrays.stream(flags).filter(flag -> flag > 0).count();
    if (count > 0) {
      (count > MOST_DIVERGENT * flags.length ? findings.faults() : findings.warnings())
          .add(
              "%s of %s transitions diverged, so the sampler may have missed a part of the posterior"
                  .formatted(count, flags.length));
    }
  }

  private static SampleSet joined(List<RawChain> chains, boolean draws, Findings findings) {
    RawTable first = chains.get(0).table();
    double[] each =
        Weighting.asCounts(Weighting.of(chains).stream().flatMapToDouble(Arrays::stream).toArray());
    Weights weights =
        Vectors.min(each) == 1 && Vectors.max(each) == 1 ? Weights.EQUAL : new Weights(each);
    List<SampleSet.Column> columns = new ArrayList<>();
    for (RawTable.Column column : first.quantities()) {
      Function<RawTable, double[]> own =
          table ->
              table.quantities().stream()
                  .filter(other -> other.name().equals(column.name()))
                  .findFirst()
                  .orElseThrow()
                  .values();
      double[] values = joined(chains, own);
      long unknown = Arrays.stream(values).filter(v -> !Double.isFinite(v)).count();
      if (unknown > 0) {
        String place =
            chains.stream()
                .flatMap(
                    chain -> {
                      double[] all = own.apply(chain.table());
                      return Arrays.stream(chain.rows())
                          .filter(row -> !Double.isFinite(all[row]))
                          .limit(1)
                          .mapToObj(chain.table()::place);
                    })
                .findFirst()
                .orElseThrow();
        findings
            .warnings()
            .add(
                "%s is NaN or infinite in %s row(s), first at %s, so it has no summary"
                    .formatted(column.name(), unknown, place));
      }
      columns.add(
          ChainColumns.of(
              column.name(),
              column.role() == Role.DERIVED && !first.all(Role.PARAMETER).isEmpty(),
              values,
              weights,
              first.traits.getOrDefault(column.name(), Traits.NONE),
              findings));
    }
    return draws
        ? SampleSet.ofDraws(columns, weights)
        : SampleSet.ofChains(
            columns,
            weights,
            chains.stream().mapToInt(chain -> chain.rows().length).toArray(),
            chains.get(0).walkers(),
            first.thin);
  }

  private static double[] joined(List<RawChain> chains, Function<RawTable, double[]> column) {
    Map<RawTable, double[]> whole = new HashMap<>();
    return chains.stream()
        .map(chain -> chain.select(whole.computeIfAbsent(chain.table(), column)))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
