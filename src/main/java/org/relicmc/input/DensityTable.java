package org.relicmc.input;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Unit;

/** A table of the values of a quantity, and its density at each. */
public final class DensityTable {
  private static final Pattern DENSITY =
      Pattern.compile(
          "(?i)(p|y|yy|l|pdf|prob(ability)?|like(lihood)?|posterior|prior|.*density)\\W*([\\[(].*)?");
  private static final Pattern LOGARITHM =
      Pattern.compile("(?i).*(\\b|_|\\d)(ln|log|chi).*|(ln|log|chi|χ|Δ|delta|dchi).*");

  private static final Pattern NAMED = Pattern.compile("(?i)density|pdf");

  private DensityTable() {}

  /**
   * The values, ascending, and the densities; or nothing if the file is no such table, and may be a
   * chain. It is one if its values are in order, and it has two columns or one that is headed
   * 'density'.
   *
   * @param name of the quantity, which may itself be a logarithm; empty if any name will do
   * @param unit that the heading of the values may give
   */
  public static Optional<List<double[]>> read(DataFile file, String name, Unit unit) {
    List<double[]> rows = new ArrayList<>();
    try (TableRows table = file.open()) {
      List<String> header = table.header();
      int width = table.firstRow().size();
      int named =
          IntStream.range(0, header.size() == width ? width : 0)
              .filter(c -> NAMED.matcher(header.get(c)).matches() && !header.get(c).equals(name))
              .findFirst()
              .orElse(-1);
      if (width < 2 || (width > 2 && named < 0)) {
        return Optional.empty();
      }
      int values =
          named >= 0 && !name.isEmpty() && header.contains(name)
              ? header.indexOf(name)
              : named == 0 ? 1 : 0;
      int[] columns = {values, named < 0 ? 1 : named};
      Field field = Field.of(unit, "value");
      while (table.next()) {
        rows.add(Vectors.of(2, c -> table.number(new TableRows.Column(field, columns[c], 1, 0))));
      }
      if (IntStream.range(2, rows.size())
          .anyMatch(
              i ->
                  (rows.get(i)[0] - rows.get(i - 1)[0]) * (rows.get(1)[0] - rows.get(0)[0]) <= 0)) {
        if (named >= 0 && width == 2) {
          throw file.error(
              "it has a column '%s', but its values are not in order, or one is there twice"
                  .formatted(header.get(named)));
        }
        return Optional.empty();
      }
      if (header.size() == width) {
        String heading = header.get(columns[1]);
        if (!DENSITY.matcher(heading).matches() || LOGARITHM.matcher(heading).matches()) {
          throw file.error(
              "its first column is in order, as that of a table of a density is, but its second is headed '%s'; give the density itself, and head it 'density'"
                  .formatted(heading));
        }
        boolean plain =
            header.get(values).equals(name)
                || (name.isEmpty() && header.get(values).matches("\\w+"));
        double scale = plain ? 1 : table.column(field, values).scale();
        rows.forEach(row -> row[0] *= scale);
      }
    }
    rows.sort(Comparator.comparingDouble(row -> row[0]));
    return Optional.of(
        List.of(
            Vectors.of(rows.size(), i -> rows.get(i)[0]),
            Vectors.of(rows.size(), i -> rows.get(i)[1])));
  }
}
