package org.relicmc.io.chains;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.posterior.SampleSet;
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
  /** Every file that was read. */
  public List<Path> inputs() {
    return Stream.concat(files.stream(), findings.sideFiles().stream()).toList();
  }

  /** These chains with only some columns, and the findings that bear on those. */
  ChainFiles keeping(List<SampleSet.Column> columns) {
    Predicate<String> kept =
        quantity ->
            columns.stream()
                .map(SampleSet.Column::name)
                .anyMatch(List.of(quantity, SampleSet.LOGARITHM + quantity)::contains);
    return new ChainFiles(
        name,
        format,
        roles,
        samples.with(columns),
        logPosterior,
        logLikelihood,
        files,
        findings.about(kept));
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
        RawChecks.withoutCopies(
            sources.stream().flatMap(source -> chainsOf(source).stream()).toList(), findings);
    if (all.isEmpty()) {
      throw sources
          .get(0)
          .error(
              "no rows of samples were found; write numbers plainly, with no units or thousands"
                  + " separators");
    }
    RawChecks.requireAlike(all);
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
    RawChecks.reportDivergences(chains, findings);
    RawChecks.reportTemperatures(first, findings);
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
        ChainColumns.samples(chains, draws.isPresent(), findings),
        RawChain.joined(chains, table -> Weighting.logDensity(table, false)),
        logLikelihood(chains),
        files,
        findings);
  }

  private static Optional<double[]> logLikelihood(List<RawChain> chains) {
    return chains.stream().allMatch(chain -> chain.table().first(Role.LOG_LIKELIHOOD).isPresent())
        ? Optional.of(
            RawChain.joined(chains, table -> table.first(Role.LOG_LIKELIHOOD).orElseThrow()))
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
}
