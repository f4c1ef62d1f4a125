package org.relicmc.io.chains;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.io.chains.RawTable.Column;
import org.relicmc.io.table.TableReader;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Limits;
import org.relicmc.support.NumberText;

/** Reads the rows of a text chain. */
final class TextChains {
  /** The fewest rows in which a column that rises by one is taken for a count of them. */
  private static final int FEWEST_COUNTED = 20;

  private static final Pattern ARVIZ_NAME = Pattern.compile("\\('(\\w+)', '([^']+)'.*\\)");

  private TextChains() {}

  /** Reads columns whose names give their roles. */
  static RawTable byName(Source source, String format, List<String> names) {
    List<String> plain = new ArrayList<>();
    List<Role> roles = new ArrayList<>();
    for (String name : names) {
      // ArviZ 0.x names a column ('sample_stats', 'lp') or ('posterior', 'theta[0]', 0).
      Matcher grouped = ARVIZ_NAME.matcher(name);
      boolean other = grouped.matches() && !grouped.group(1).equals("posterior");
      String bare = grouped.matches() ? grouped.group(2) : name;
      Role role = bare.equals("-") ? Role.UNUSED : Role.of(bare);
      roles.add(
          other && (role.isQuantity() || !grouped.group(1).equals("sample_stats"))
              ? Role.UNUSED
              : role);
      plain.add(role == Role.DERIVED ? bare.replaceFirst("\\*$", "") : bare);
    }
    RawTable table = read(source, format, plain, roles::get);
    confirmRoles(table);
    return table;
  }

  /** Corrects the roles that names gave, where values or other columns contradict them. */
  static void confirmRoles(RawTable table) {
    boolean weighted = table.first(Role.WEIGHT).isPresent();
    boolean likelihood = table.first(Role.LOG_LIKELIHOOD).isPresent();
    for (int c = 0; c < table.columns.size(); c++) {
      table.columns.set(c, confirmed(table.columns.get(c), c, weighted, likelihood));
    }
  }

  /** A column in the role that its values and its neighbours allow. */
  private static Column confirmed(Column column, int index, boolean weighted, boolean likelihood) {
    double[] values = column.values();
    boolean whole = Weighting.areWhole(values);
    return switch (column.role()) {
      case CHAIN, WALKER, STEP, ROW ->
          whole
              ? column
              : new Column(
                  column.name().isEmpty() ? "param" + (index + 1) : column.name(),
                  Role.PARAMETER,
                  values);
      // Beside a weight, it is the same weight again.
      case LOG_WEIGHT -> weighted ? column.as(Role.UNUSED) : column;
      case MINUS_LOG_LIKELIHOOD ->
          column.name().contains("2") ? column.with(Vectors.map(values, v -> v / 2)) : column;
      case PARAMETER ->
          column.as(whole && counts(values) ? Role.ROW : ambiguousRole(column.name(), likelihood));
      default -> column;
    };
  }

  /** Beside a likelihood, log p may be the prior, and log z is the evidence and no metallicity. */
  private static Role ambiguousRole(String name, boolean likelihood) {
    if (name.matches("(log|ln)_?[pP]")) {
      return likelihood ? Role.UNUSED : Role.LOG_POSTERIOR;
    }
    return likelihood && name.matches("(log|ln)_?[zx]") ? Role.UNUSED : Role.PARAMETER;
  }

  /** Whether whole numbers go up by one, but for returning to where they began. */
  private static boolean counts(double[] values) {
    return values.length >= FEWEST_COUNTED
        && values[1] == values[0] + 1
        && values[2] == values[0] + 2
        && IntStream.range(1, values.length)
            .allMatch(i -> values[i] == values[i - 1] + 1 || values[i] == values[0]);
  }

  /**
   * Reads a weight, a cost that is minus ln of the posterior or the likelihood, and named
   * quantities.
   */
  static RawTable weighted(
      Source source, String format, Role cost, List<String> names, IntPredicate derived) {
    return read(
        source,
        format,
        Stream.concat(Stream.of("column 1", "column 2"), names.stream()).toList(),
        c ->
            c == 0
                ? Role.WEIGHT
                : c == 1 ? cost : derived.test(c - 2) ? Role.DERIVED : Role.PARAMETER);
  }

  /**
   * Reads named parameters, and then unnamed columns of these roles. Any further ones are not used.
   */
  static RawTable parametersFirst(
      Source source, String format, List<String> names, Role... following) {
    int count = names.size();
    return read(
        source,
        format,
        IntStream.range(0, source.head().width())
            .mapToObj(c -> c < count ? names.get(c) : "column " + (c + 1))
            .toList(),
        c ->
            c < count
                ? Role.PARAMETER
                : c < count + following.length ? following[c - count] : Role.UNUSED);
  }

  /** Names for parameters that have none. */
  static List<String> numbered(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(c -> "param" + c).toList();
  }

  /** Reads columns of known roles. One that holds text, or nothing, is not used. */
  static RawTable read(Source source, String format, List<String> names, IntFunction<Role> role) {
    try (TableReader table = TableReader.open(source.path())) {
      List<Cells> cells =
          IntStream.range(0, names.size())
              .mapToObj(c -> new Cells(c, names.get(c), role.apply(c), table.firstRow()))
              .toList();
      DoubleStream.Builder lines = DoubleStream.builder();
      long used = cells.stream().filter(column -> column.role.isQuantity()).count();
      if (source.head().header().isEmpty() && isNumberedHeader(table.firstRow()) && table.next()) {
        source.note(source.path() + ": the first row numbers the columns, and is left out");
      }
      long rows = 0;
      for (; table.next(); rows++) {
        if ((rows + 1) * used > Limits.CHAIN_VALUES) {
          throw table.error("more values than the limit of " + Limits.CHAIN_VALUES);
        }
        cells.forEach(column -> column.add(table));
        lines.add((double) table.line());
      }
      RawTable raw =
          new RawTable(
              source.path(), format, cells.stream().map(column -> column.finish(source)).toList());
      raw.setLines(lines.build().toArray());
      raw.laterRemarks.addAll(table.laterRemarks());
      raw.walkers = source.head().count("(?:n|num)?_?walkers");
      return raw;
    }
  }

  /** pandas heads unnamed columns 0, 1, 2 and so on. */
  static boolean isNumberedHeader(List<String> row) {
    List<String> cells = row.get(0).isEmpty() ? row.subList(1, row.size()) : row;
    return row.size() > 1
        && IntStream.range(0, cells.size()).allMatch(c -> cells.get(c).equals(String.valueOf(c)));
  }

  /** The values of one column, as they are read. */
  private static final class Cells {
    private final int index;
    private final String name;
    private final Role role;
    private final boolean text;
    private final boolean model;
    private final DoubleStream.Builder values = DoubleStream.builder();
    private final Map<String, Integer> labels = new LinkedHashMap<>();
    private boolean empty = true;

    Cells(int index, String name, Role role, List<String> firstRow) {
      String first = index < firstRow.size() ? firstRow.get(index) : "";
      this.index = index;
      this.name = name;
      this.role = role;
      this.model = ProductSpace.isIndex(name);
      this.text = !NumberText.isNumber(first) && word(first).isEmpty() && first.matches("\\p{L}.*");
    }

    /** What R and pandas write for no value, and for yes and no. */
    private static OptionalDouble word(String cell) {
      return cell.isEmpty() || cell.equals("NA")
          ? OptionalDouble.of(Double.NaN)
          : cell.equalsIgnoreCase("true")
              ? OptionalDouble.of(1)
              : cell.equalsIgnoreCase("false") ? OptionalDouble.of(0) : OptionalDouble.empty();
    }

    void add(TableReader table) {
      String cell = table.text(index);
      OptionalDouble word = word(cell);
      empty &= cell.isEmpty();
      if (role == Role.UNUSED) {
        values.add(NumberText.orNaN(cell));
      } else if (text
          && role != Role.WEIGHT
          && role != Role.LOG_WEIGHT
          && (!role.isQuantity() || !NumberText.isNumber(cell))) {
        boolean numbered = !role.isQuantity() || model;
        values.add(numbered ? labels.computeIfAbsent(cell, unused -> labels.size()) : 0);
      } else if (text) {
        throw table.error(
            name
                + " starts with the text '"
                + table.firstRow().get(index)
                + "', and must hold numbers");
      } else {
        values.add(word.isPresent() ? word.getAsDouble() : table.number(index, name));
      }
    }

    Column finish(Source source) {
      if (empty && (role == Role.WEIGHT || role == Role.LOG_WEIGHT)) {
        throw source.error(
            "the column '" + name + "' is empty; if there are no weights, skip it with --columns");
      }
      if (model && text && labels.size() > 1) {
        source.note(
            "%s: the column '%s' numbers the models as %s".formatted(source.path(), name, labels));
        return new Column(name, Role.MODEL, values.build().toArray());
      }
      boolean unusable = role.isQuantity() && (text || empty);
      if (unusable) {
        source.note(
            "%s: the column '%s' %s, and is left out"
                .formatted(source.path(), name, text ? "holds text" : "is empty"));
      }
      return new Column(name, unusable || empty ? Role.UNUSED : role, values.build().toArray());
    }
  }
}
