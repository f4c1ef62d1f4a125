package org.relicmc.io.chains;

import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.io.chains.RawTable.Origin;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.table.Csv;
import org.relicmc.io.table.NumberRows;
import org.relicmc.numerics.Vectors;

/** Stan's CSV: each column whose name does not end in two underscores is a parameter. */
public final class StanFormat implements ChainFormat {
  private static final String NAME = "Stan";
  private static final Set<String> APPROXIMATIONS = Set.of("variational", "pathfinder", "laplace");

  /** Our own comment: the file holds the whole paths of so many walkers, one after another. */
  private static final String WALKERS = "walkers_in_turn";

  /** cmdstanpy finds the end of the draws by this block. */
  private static final String TIMING =
      """
      #
      #  Elapsed Time: 0 seconds (Warm-up)
      #                0 seconds (Sampling)
      #                0 seconds (Total)
      #
      """;

  @Override
  public boolean recognises(Source source) {
    List<String> header = source.head().header();
    return !header.isEmpty()
        && header.get(0).matches("lp__|lp_approx__|log_p__")
        && header.stream().noneMatch(name -> name.matches("chain__|\\.chain"));
  }

  @Override
  public RawTable read(Source source) {
    Source.Head head = source.head();
    String method = head.setting("method").orElse("sample");
    if (method.startsWith("optim")) {
      throw source.error("Stan's optimiser wrote this, so it holds no samples");
    }
    RawTable table = TextChains.read(source, NAME, head.header(), c -> role(head.header().get(c)));
    table.origin = Origin.MARKOV_CHAIN;
    if (APPROXIMATIONS.contains(method)) {
      // The first row of a variational fit is its mean.
      table.skipped = method.equals("variational") ? 1 : 0;
    } else if (head.setting("save_warmup").filter(flag -> flag.matches("(?i)1|true")).isPresent()) {
      table.skipped =
          (int) Math.ceil(head.count("(?:num_)?warmup") / Math.max(1.0, head.count("thin")));
      source.note(source.path() + ": the " + table.skipped + " saved warm-up draws are left out");
    }
    if (head.count(WALKERS) > 0 && head.count("num_samples") != table.rows()) {
      throw source.error(
          "it has %s rows, but says num_samples = %s; is the file truncated?"
              .formatted(table.rows(), head.count("num_samples")));
    } else if (head.count(WALKERS) > 1) {
      table.walkersInTurn(head.count(WALKERS));
    }
    return table;
  }

  /**
   * Marks the draws of one of Stan's approximations, in its own file or in any table made from
   * that, where the column of the approximation's density shows it.
   */
  static void flagApproximation(RawTable table, Source source) {
    Optional<String> method =
        table.format.equals(NAME)
            ? source.head().setting("method").filter(APPROXIMATIONS::contains)
            : Optional.empty();
    if (method.isPresent()
        || table.columns.stream()
            .anyMatch(column -> column.name().matches("lp_approx(__)?|log_[gq]__"))) {
      table.origin = Origin.DRAWS;
      source
          .findings()
          .faults()
          .add(
              "these draws are from %s approximation, and not from the posterior itself"
                  .formatted(
                      method
                          .map(name -> "Stan's '" + name + "'")
                          .orElse("a variational, Pathfinder or Laplace")));
    }
  }

  private static Role role(String name) {
    return name.endsWith("__") ? Role.of(name) : name.isEmpty() ? Role.UNUSED : Role.PARAMETER;
  }

  /**
   * Writes one Stan CSV file for each ensemble. Each walker's whole path follows the last one's, so
   * that a reader which takes the rows for one chain sees their true autocorrelation. Any ln L is
   * the last column.
   */
  public static void write(
      SampleSet samples,
      double[] logPosterior,
      Optional<double[]> logLikelihood,
      OutputFolder folder,
      String stem) {
    int steps = samples.steps();
    int walkers = samples.walkers();
    int length = steps * walkers;
    Map<String, double[]> named = new LinkedHashMap<>(Map.of("lp__", logPosterior));
    samples.columns().forEach(column -> named.put(column.name(), column.values()));
    logLikelihood.ifPresent(values -> named.putIfAbsent("log_likelihood__", values));
    List<double[]> columns =
        named.values().stream()
            .map(values -> samples.draws(values).values())
            .map(
                values ->
                    Vectors.of(
                        values.length,
                        i ->
                            values[i / length * length + i % steps * walkers + i % length / steps]))
            .toList();
    String header = Csv.line(List.copyOf(named.keySet()));
    for (int e = 0; e < samples.chains(); e++) {
      int chain = e;
      // With fixed_param, readers look for none of Hamiltonian Monte Carlo's columns and comments.
      // cmdstanpy refuses a warm-up of 0; none is stored, whatever this number.
      String comments =
          """
          # model = relicmc
          # method = sample (Default)
          #   sample
          #     num_samples = %s
          #     num_warmup = 1
          #     save_warmup = 0
          #     thin = 1
          #     algorithm = fixed_param
          # id = %s
          # %s = %s
          """
              .formatted(length, e + 1, WALKERS, walkers);
      folder.write(
          stem + "_" + (e + 1) + ".csv",
          out -> {
            out.write((comments + header).getBytes(StandardCharsets.UTF_8));
            NumberRows.EXACT.write("", columns, chain * length, (chain + 1) * length, ',', out);
            out.write(TIMING.getBytes(StandardCharsets.UTF_8));
          });
    }
  }
}
