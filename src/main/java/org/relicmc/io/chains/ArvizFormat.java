package org.relicmc.io.chains;

import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.relicmc.io.chains.raw.Hdf;
import org.relicmc.io.chains.raw.RawTable;
import org.relicmc.io.chains.raw.Role;
import org.relicmc.io.chains.raw.Source;
import org.relicmc.numerics.Vectors;

/** ArviZ's netCDF file: in the group "posterior", each variable is [chain, draw, ...]. */
final class ArvizFormat implements ChainFormat {
  @Override
  public boolean recognises(Source source) {
    return source.isHdf()
        && Hdf.with(source, file -> !Hdf.groups(file, ArvizFormat::holdsDraws).isEmpty());
  }

  private static boolean holdsDraws(Group group) {
    return Hdf.rank(group, "chain") == 1 && Hdf.rank(group, "draw") == 1;
  }

  @Override
  public RawTable read(Source source) {
    return Hdf.with(
        source,
        file -> {
          Map<String, Group> groups = Hdf.groups(file, ArvizFormat::holdsDraws);
          String chosen = Hdf.choose(source, groups.keySet(), "posterior");
          Group group = Objects.requireNonNull(groups.get(chosen));
          int draws = (int) group.getDatasetByPath("draw").getSize();
          int chains = (int) group.getDatasetByPath("chain").getSize();
          List<RawTable.Column> columns =
              new ArrayList<>(variables(source, group, chains, draws, name -> Role.PARAMETER));
          Group statistics = chosen.equals("posterior") ? groups.get("sample_stats") : null;
          if (statistics != null) {
            columns.addAll(
                variables(
                    source,
                    statistics,
                    chains,
                    draws,
                    name ->
                        name.equals("lp") || name.equals("diverging")
                            ? Role.of(name)
                            : Role.UNUSED));
          }
          columns.add(
              new RawTable.Column(
                  "chain",
                  Role.CHAIN,
                  Vectors.of(chains * draws, row -> Math.floorDiv(row, draws))));
          RawTable table = new RawTable(source.path(), "ArviZ (" + chosen + ")", columns);
          table.origin = RawTable.Origin.MARKOV_CHAIN;
          return table;
        });
  }

  /** A column for each element of each variable, numbered from 0 in the order of storage. */
  private static List<RawTable.Column> variables(
      Source source, Group group, int chains, int draws, Function<String, Role> role) {
    List<RawTable.Column> columns = new ArrayList<>();
    new TreeMap<>(group.getChildren())
        .forEach(
            (name, node) -> {
              if (node instanceof Dataset dataset
                  && dataset.getDimensions().length >= 2
                  && role.apply(name) != Role.UNUSED) {
                if (dataset.getDimensions()[0] != chains || dataset.getDimensions()[1] != draws) {
                  throw source.error("'" + name + "' is not ordered by chain and then draw");
                }
                Hdf.numbers(source, dataset)
                    .ifPresent(
                        values -> {
                          int size = values.length / (chains * draws);
                          IntStream.range(0, size)
                              .forEach(
                                  k ->
                                      columns.add(
                                          new RawTable.Column(
                                              dataset.getDimensions().length == 2
                                                  ? name
                                                  : name + "[" + k + "]",
                                              role.apply(name),
                                              Vectors.of(
                                                  chains * draws, row -> values[row * size + k]))));
                        });
              }
            });
    return columns;
  }
}
