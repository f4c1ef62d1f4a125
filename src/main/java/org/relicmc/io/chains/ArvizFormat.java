package org.relicmc.io.chains;

import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.relicmc.io.chains.RawTable.Column;
import org.relicmc.io.chains.RawTable.Origin;
import org.relicmc.numerics.Vectors;

/** ArviZ's netCDF file: in the group "posterior", each variable is [chain, draw, ...]. */
final class ArvizFormat implements ChainFormat {
  @Override
  public boolean recognises(Source source) {
    return source.isHdf()
        && source.readHdf(file -> !Hdf.groups(file, ArvizFormat::holdsDraws).isEmpty());
  }

  private static boolean holdsDraws(Group group) {
    return Hdf.rank(group, "chain") == 1 && Hdf.rank(group, "draw") == 1;
  }

  @Override
  public RawTable read(Source source) {
    return source.readHdf(file -> read(source, file));
  }

  private static RawTable read(Source source, Group file) {
    Map<String, Group> groups = Hdf.groups(file, ArvizFormat::holdsDraws);
    String chosen = Hdf.choose(source, groups.keySet(), "posterior");
    Group group = Objects.requireNonNull(groups.get(chosen));
    int draws = (int) group.getDatasetByPath("draw").getSize();
    int chains = (int) group.getDatasetByPath("chain").getSize();
    List<Column> columns =
        new ArrayList<>(variables(source, group, chains, draws, name -> Role.PARAMETER));
    Group statistics = chosen.equals("posterior") ? groups.get("sample_stats") : null;
    if (statistics != null) {
      columns.addAll(
          variables(
              source,
              statistics,
              chains,
              draws,
              name -> name.equals("lp") || name.equals("diverging") ? Role.of(name) : Role.UNUSED));
    }
    columns.add(
        new Column(
            "chain", Role.CHAIN, Vectors.of(chains * draws, row -> Math.floorDiv(row, draws))));
    RawTable table = new RawTable(source.path(), "ArviZ (" + chosen + ")", columns);
    table.origin = Origin.MARKOV_CHAIN;
    return table;
  }

  /** A column for each element of each variable, numbered from 0 in the order of storage. */
  private static List<Column> variables(
      Source source, Group group, int chains, int draws, Function<String, Role> role) {
    List<Column> columns = new ArrayList<>();
    for (Map.Entry<String, Node> child : new TreeMap<>(group.getChildren()).entrySet()) {
      String name = child.getKey();
      if (!(child.getValue() instanceof Dataset dataset)
          || dataset.getDimensions().length < 2
          || role.apply(name) == Role.UNUSED) {
        continue;
      }
      int[] shape = dataset.getDimensions();
      if (shape[0] != chains || shape[1] != draws) {
        throw source.error("'" + name + "' is not ordered by chain and then draw");
      }
      double[] values = Hdf.numbers(source, dataset).orElse(new double[0]);
      int size = values.length == 0 ? 0 : values.length / (chains * draws);
      for (int k = 0; k < size; k++) {
        int element = k;
        double[] column = Vectors.of(chains * draws, row -> values[row * size + element]);
        columns.add(
            new Column(shape.length == 2 ? name : name + "[" + k + "]", role.apply(name), column));
      }
    }
    return columns;
  }
}
