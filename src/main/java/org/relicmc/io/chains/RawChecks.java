package org.relicmc.io.chains;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Collectors;
import org.relicmc.io.chains.RawTable.Column;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

/** The checks of chains that are made before they are joined into one set of samples. */
final class RawChecks {
  /** The largest fraction of divergent transitions with which chains count as converged. */
  private static final double MOST_DIVERGENT = 0.01;

  /** The fewest rows whose repetition in another file is taken for a copy, and not for chance. */
  private static final int FEWEST_COPIED = 20;

  private RawChecks() {}

  /** A restart may copy its chain into a new file. Counted twice, it would agree with itself. */
  static List<RawChain> withoutCopies(List<RawChain> chains, Findings findings) {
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

  /** Refuses chains that differ in their parameters, their walkers, or in having weights. */
  static void requireAlike(List<RawChain> chains) {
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

  /** Divergent transitions are a warning, and a fault if there are many. */
  static void reportDivergences(List<RawChain> chains, Findings findings) {
    double[] flags =
        RawChain.joined(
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
  static void reportTemperatures(RawTable table, Findings findings) {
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
}
