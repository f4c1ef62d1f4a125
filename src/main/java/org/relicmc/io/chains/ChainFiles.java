package org.relicmc.io.chains;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.inference.density.Weights;
import org.relicmc.io.chains.RawTable.Column;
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
 * @param logLikelihood for each row, if the files have it apart from the prior
 * @param files those that hold the chains
 */
public record ChainFiles(
    String name,
    String format,
    Map<Role, List<String>> roles,
    SampleSet samples,
    double[] logPosterior,
    Optional<double[]> logLikelihood,
    List<Path> files,
    Findings findings) {
  /** The largest fraction of divergent transitions with which chains count as converged. */
  private static final double MOST_DIVERGENT = 0.01;

  /** The fewest rows whose repetition in another file is taken for a copy, and not for chance. */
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
    Optional<String> draws = Weighting.whyDraws(all, findings);
    draws.ifPresent(
        why ->
            findings.note(
                "The rows are weighted draws, such as nested or importance samples: "
                    + why
                    + ". They have no R-hat, and their ESS is that of the weights."));
    if (draws.isPresent() && request.burnIn() > 0) {
      findings.warn("nested and importance samples have no burn-in, so --burn-in is not applied");
    }
    List<RawChain> settled = draws.isPresent() ? all : afterBurnIn(all, request.burnIn(), findings);
    List<RawChain> chains =
        carryingWeight(ProductSpace.select(settled, request.model(), findings), findings);
    RawTable first = chains.get(0).table();
    reportDivergences(chains, findings);
    reportTemperatures(first, findings);
    Map<Role, List<String>> roles = new EnumMap<>(Role.class);
    first.columns.forEach(
        column ->
            roles.computeIfAbsent(column.role(), unused -> new ArrayList<>()).add(column.name()));
    String root = sources.get(0).root();
    boolean below =
        Files.isDirectory(arguments.get(0)) && !arguments.get(0).equals(files.get(0).getParent());
    Path folder =
        (below ? arguments.get(0) : files.get(0).resolve("..")).toAbsolutePath().normalize();
    boolean anonymous = below || root.isEmpty() || root.matches("chain(_1)?");
    return new ChainFiles(
        anonymous ? String.valueOf(folder.getFileName()) : root,
        first.format,
        roles,
        joined(chains, draws.isPresent(), findings),
        joined(chains, table -> Weighting.logDensity(table, false)),
        logLikelihood(chains),
        files,
        findings);
  }

  private static Optional<double[]> logLikelihood(List<RawChain> chains) {
    return chains.stream().allMatch(chain -> chain.table().first(Role.LOG_LIKELIHOOD).isPresent())
        ? Optional.of(joined(chains, table -> table.first(Role.LOG_LIKELIHOOD).orElseThrow()))
        : Optional.empty();
  }

  private static List<RawChain> chainsOf(Source source) {
    boolean text =
        !source.isHdf() && !source.isJson() && !new AnestheticFormat().recognises(source);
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
      RawTable table = format.read(source);
      StanFormat.flagApproximation(table, source);
      chains = Stacking.split(table, source);
    }
    if (chains.isEmpty()) {
      source.warn(source.path() + " has no samples yet, and is left out");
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
                findings.warn(
                    "%s is repeated at the start of %s, and is left out"
                        .formatted(chain.table().path, other.table().path));
                kept.remove(chain);
              });
    }
    return kept;
  }

  private static boolean begins(RawChain longer, RawChain shorter) {
    List<Column> a = longer.table().quantities();
    List<Column> b = shorter.table().quantities();
    int rows = shorter.rows().length;
    boolean same = rows >= FEWEST_COPIED && rows <= longer.rows().length && a.size() == b.size();
    for (int c = 0; same && c < a.size(); c++) {
      double[] start = Vectors.select(a.get(c).values(), Arrays.copyOf(longer.rows(), rows));
      same = Arrays.equals(start, shorter.select(b.get(c).values()));
    }
    return same;
  }

  private static void requireAlike(List<RawChain> chains) {
    RawChain first = chains.get(0);
    List<String> names = names(first);
    if (names.isEmpty() || new HashSet<>(names).size() < names.size()) {
      throw InputException.in(
          first.table().path,
          names.isEmpty()
              ? "it has no parameters; --columns gives its columns other names"
              : "two columns have the same name");
    }
    for (RawChain chain : chains) {
      if (!new HashSet<>(names(chain)).equals(new HashSet<>(names))
          || chain.walkers() != first.walkers()
          || chain.table().isWeighted() != first.table().isWeighted()) {
        throw InputException.in(
            chain.table().path,
            "its parameters, weights or walkers differ from those of " + first.table().path);
      }
    }
  }

  private static List<String> names(RawChain chain) {
    return chain.table().quantities().stream().map(Column::name).toList();
  }

  private static List<RawChain> afterBurnIn(
      List<RawChain> chains, double burnIn, Findings findings) {
    List<RawChain> kept = new ArrayList<>();
    for (RawChain chain : chains) {
      RawChain rest = chain.afterBurnIn(burnIn);
      if (rest.steps() > 0) {
        kept.add(rest);
      } else {
        findings.warn(
            "%s: --burn-in leaves none of its %s steps"
                .formatted(chain.table().path, chain.steps()));
      }
    }
    if (kept.isEmpty()) {
      throw InputException.in(
          chains.get(0).table().path,
          "--burn-in leaves none of its " + chains.get(0).steps() + " steps");
    }
    return kept;
  }

  /** The chains without their rows of zero weight, whose values may be anything. */
  private static List<RawChain> carryingWeight(List<RawChain> chains, Findings findings) {
    List<double[]> weights = Weighting.of(chains);
    List<RawChain> kept = new ArrayList<>();
    int dropped = 0;
    for (int c = 0; c < chains.size(); c++) {
      RawChain chain = chains.get(c);
      double[] weight = weights.get(c);
      int[] rows =
          IntStream.range(0, weight.length)
              .filter(i -> weight[i] > 0 || chain.walkers() > 1)
              .map(i -> chain.rows()[i])
              .toArray();
      dropped += weight.length - rows.length;
      if (Vectors.max(weight) > 0) {
        kept.add(chain.with(rows));
      } else {
        findings.faults().add(chain.table().path + " carries no weight");
      }
    }
    if (kept.isEmpty()) {
      throw InputException.in(chains.get(0).table().path, "every weight is 0");
    } else if (dropped > 0) {
      findings.note(dropped + " row(s) have no weight, and are left out.");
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

  /**
   * A ladder of temperatures shows as a column, so named, that takes each of a few values equally
   * often.
   */
  private static void reportTemperatures(RawTable table, Findings findings) {
    for (Column column : table.quantities()) {
      if (column
          .name()
          .matches("(?i)(i|inv|inverse)?_?(t|temps?|temperatures?|betas?)_?(id|idx|index)?")) {
        Collection<Long> counts =
            Arrays.stream(column.values())
                .boxed()
                .collect(Collectors.groupingBy(v -> v, Collectors.counting()))
                .values();
        if (counts.size() > 1
            && Collections.min(counts) >= Math.max(100, 0.99 * Collections.max(counts))) {
          findings
              .faults()
              .add(
                  "'%s' takes %s values equally often, so the rows seem to be at several temperatures; keep only those of the cold chain"
                      .formatted(column.name(), counts.size()));
        }
      }
    }
  }

  private static SampleSet joined(List<RawChain> chains, boolean draws, Findings findings) {
    RawTable first = chains.get(0).table();
    double[] each =
        Weighting.asCounts(Weighting.of(chains).stream().flatMapToDouble(Arrays::stream).toArray());
    Weights weights =
        Vectors.min(each) == 1 && Vectors.max(each) == 1 ? Weights.EQUAL : new Weights(each);
    List<SampleSet.Column> columns = new ArrayList<>();
    for (Column column : first.quantities()) {
      double[] values = joined(chains, table -> table.quantity(column.name()));
      long unknown = Arrays.stream(values).filter(v -> !Double.isFinite(v)).count();
      if (unknown > 0) {

        findings.warn(
            "%s is NaN or infinite in %s row(s), first at %s, so it has no summary"
                .formatted(column.name(), unknown, firstUnknown(chains, column.name())));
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

  /** The file and line of the first row in which a quantity is not finite. */
  private static String firstUnknown(List<RawChain> chains, String name) {
    for (RawChain chain : chains) {
      double[] values = chain.table().quantity(name);
      for (int row : chain.rows()) {
        if (!Double.isFinite(values[row])) {
          return chain.table().location(row);
        }
      }
    }
    throw new IllegalArgumentException(name + " is finite");
  }

  private static double[] joined(List<RawChain> chains, Function<RawTable, double[]> column) {
    Map<RawTable, double[]> whole = new HashMap<>();
    return chains.stream()
        .map(chain -> chain.select(whole.computeIfAbsent(chain.table(), column)))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
