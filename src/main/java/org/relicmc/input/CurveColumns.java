package org.relicmc.input;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.support.Limits;
import org.relicmc.support.Suggestions;
import org.relicmc.support.Unit;

/**
 * Which columns of a table hold a curve, and which of them hold logarithms: the keys {@code
 * columns} and {@code log10}, and what the table's header says where they are silent.
 *
 * @param further the names of columns beside the frequency and the value, such as the parameters of
 *     a family of curves; a table with no header has them first
 * @param selectors for some columns, a position from 1 or a name in the header
 * @param logarithms the columns that hold log10 of their quantity
 */
public record CurveColumns(
    CurveQuantity quantity,
    List<String> further,
    Map<String, String> selectors,
    List<String> logarithms) {
  /** The keys that this reads. */
  public static final List<String> KEYS = List.of("columns", "log10");

  private static final String FREQUENCY = "frequency";
  private static final String VALUE = "value";

  /** Reads the keys, both of which may be absent. */
  public static CurveColumns read(Options options, CurveQuantity quantity, List<String> further) {
    List<String> roles = roles(further);
    Map<String, String> selectors = new HashMap<>();
    if (options.has("columns")) {
      Options columns = options.optionalSection("columns");
      for (String role : roles) {
        if (columns.has(role)) {
          selectors.put(
              role,
              columns.isNumber(role)
                  ? String.valueOf(columns.whole(role, 1, Limits.LINE_CHARACTERS))
                  : columns.text(role));
        }
      }
      for (String key : columns.keys()) {
        if (!roles.contains(key)) {
          throw columns.error(key, "no such column is read" + Suggestions.offer(key, roles));
        }
      }
    }
    return new CurveColumns(
        quantity,
        further,
        selectors,
        options.has("log10") ? options.choices("log10", roles, List.of()) : List.of());
  }

  private static List<String> roles(List<String> further) {
    return Stream.concat(further.stream(), Stream.of(FREQUENCY, VALUE)).toList();
  }

  /**
   * Finds the frequency, the value and then the further columns, and refuses a header that
   * contradicts the run. {@link TableRows#number} then gives plain values, and frequencies in Hz.
   */
  public List<TableRows.Column> bind(DataFile file, TableRows table) {
    List<Heading> headings = Heading.of(table);
    Map<String, Integer> found = locate(file, headings);
    List<TableRows.Column> columns = new ArrayList<>();
    for (String role : Stream.concat(Stream.of(FREQUENCY, VALUE), further.stream()).toList()) {
      int index = Objects.requireNonNull(found.get(role));
      Heading heading = headings.get(index);
      if (further.contains(role)) {
        columns.add(
            new TableRows.Column(
                Field.of(role),
                index,
                1,
                heading.isLogarithmOf(role)
                    ? base(file, role, heading)
                    : logarithms.contains(role) ? 10 : 0));
        continue;
      } else if (heading.isScaled() && heading.text().length() < 40) {
        throw file.error("the column '" + heading.text() + "' is scaled; give its plain values");
      } else if (role.equals(VALUE)) {
        requireQuantity(file, heading);
        if (heading.quantities().isEmpty()) {
          noteRemarks(file, table);
        }
      }
      columns.add(
          new TableRows.Column(
              Field.of(role),
              index,
              role.equals(VALUE) ? 1 : hertz(file, heading),
              base(file, role, heading)));
    }
    if (headings.size() > columns.size()
        || (!headings.get(columns.get(0).index()).isFrequency() && !table.header().isEmpty())
        || columns.stream().anyMatch(column -> column.base() > 0)) {
      file.note(
          file.name()
              + ": "
              + columns.stream().map(this::describe).collect(Collectors.joining(", ")));
    }
    return columns;
  }

  private String describe(TableRows.Column column) {
    String role = column.field().name();
    return "column %s is %s%s"
        .formatted(
            column.index() + 1,
            column.base() == 0 ? "" : column.base() == 10 ? "log10 of " : "ln of ",
            role.equals(VALUE)
                ? quantity.words()
                : role.equals(FREQUENCY) ? "the frequency" : role);
  }

  private Map<String, Integer> locate(DataFile file, List<Heading> headings) {
    List<String> roles = roles(further);
    Map<String, Integer> found = new HashMap<>();
    selectors.forEach(
        (role, selector) -> found.put(role, selected(file, headings, role, selector)));
    if (new HashSet<>(found.values()).size() < found.size()) {
      throw file.error("'columns' names one column twice");
    }
    for (String role : roles) {
      if (!found.containsKey(role)) {
        named(role, headings, found.values()).ifPresent(index -> found.put(role, index));
      }
    }
    List<String> open = roles.stream().filter(role -> !found.containsKey(role)).toList();
    List<Integer> free =
        IntStream.range(0, headings.size()).filter(c -> !found.containsValue(c)).boxed().toList();
    boolean inOrder =
        found.entrySet().stream()
            .allMatch(entry -> roles.indexOf(entry.getKey()) == entry.getValue());
    boolean settled = open.size() == 1 && (found.containsKey(FREQUENCY) || !selectors.isEmpty());
    if (open.equals(List.of(FREQUENCY))
        && selectors.containsKey(VALUE)
        && further.isEmpty()
        && free.contains(0)) {
      found.put(FREQUENCY, 0);
    } else if (free.size() == open.size() && (inOrder || settled)) {
      IntStream.range(0, open.size()).forEach(k -> found.put(open.get(k), free.get(k)));
    } else if (!open.isEmpty()) {
      throw file.error(
          "it has %s column(s)%s, and nothing says which is the %s; give their places, as in 'columns: {%s}'"
              .formatted(
                  headings.size(),
                  listed(headings),
                  String.join(" or the ", open),
                  roles.stream()
                      .map(role -> role + ": " + (roles.indexOf(role) + 1))
                      .collect(Collectors.joining(", "))));
    }
    return found;
  }

  private static String listed(List<Heading> headings) {
    return headings.stream()
            .allMatch(heading -> heading.text().isEmpty() || heading.text().length() > 40)
        ? ""
        : headings.stream().map(Heading::text).collect(Collectors.joining(", ", " (", ")"));
  }

  private static int selected(DataFile file, List<Heading> headings, String role, String selector) {
    List<Integer> all = IntStream.range(0, headings.size()).boxed().toList();
    List<Integer> exact =
        all.stream()
            .filter(
                c ->
                    selector.matches("\\d+")
                        ? selector.equals(String.valueOf(c + 1))
                        : headings.get(c).text().equals(selector))
            .toList();
    List<Integer> matches =
        exact.isEmpty()
            ? all.stream().filter(c -> Field.of(selector).matches(headings.get(c).text())).toList()
            : exact;
    if (matches.size() != 1) {
      throw file.error(
          "'columns' gives '%s' for the %s, which is %s of its %s column(s)%s"
              .formatted(
                  selector,
                  role,
                  matches.isEmpty() ? "none" : "more than one",
                  headings.size(),
                  listed(headings)));
    }
    return matches.get(0);
  }

  /** The one column whose heading names a role. The run's own quantity wins over any other. */
  private OptionalInt named(String role, List<Heading> headings, Collection<Integer> taken) {
    List<Predicate<Heading>> tests =
        role.equals(FREQUENCY)
            ? List.of(Heading::isFrequency)
            : role.equals(VALUE)
                ? List.of(
                    heading -> heading.quantities().equals(Set.of(quantity)),
                    heading -> heading.isValue() || !heading.quantities().isEmpty())
                : List.of(heading -> Field.of(role).matches(heading.text()));
    for (Predicate<Heading> test : tests) {
      int[] matches =
          IntStream.range(0, headings.size())
              .filter(c -> !taken.contains(c) && test.test(headings.get(c)))
              .toArray();
      // One of several unnamed curves, such as a component beside the total, could be the only
      // match.
      if (matches.length == 1 && !(role.equals(VALUE) && hasRival(headings, taken, matches[0]))) {
        return OptionalInt.of(matches[0]);
      }
    }
    return OptionalInt.empty();
  }

  private static boolean hasRival(List<Heading> headings, Collection<Integer> taken, int index) {
    return IntStream.range(0, headings.size())
        .anyMatch(
            c ->
                c != index
                    && !taken.contains(c)
                    && headings.get(c).text().matches("(?i)(total|sum|combined)\\b.*"));
  }

  private void requireQuantity(DataFile file, Heading heading) {
    Set<CurveQuantity> stated = heading.quantities();
    if (!stated.isEmpty() && !stated.contains(quantity)) {
      CurveQuantity other = stated.iterator().next();
      throw file.error(
          "its header '%s' says that it holds %s, but the run takes it as %s; %s, or correct the header"
              .formatted(heading.text(), other.words(), quantity.words(), other.remedy()));
    }
  }

  /** A sentence is too loose to refuse a file for, but may be all that says what it holds. */
  private void noteRemarks(DataFile file, TableRows table) {
    List<CurveQuantity> spoken =
        table.remarks().stream()
            .flatMap(remark -> new Heading(remark).quantities().stream())
            .toList();
    if (!spoken.isEmpty() && !spoken.contains(quantity)) {
      file.note(
          "%s: its comments speak of %s, and the run takes it as %s; check that this is meant"
              .formatted(file.name(), spoken.get(0).words(), quantity.words()));
    }
  }

  private static double hertz(DataFile file, Heading heading) {
    if (heading.isOtherAxis()) {
      throw file.error(
          "the column '"
              + heading.text()
              + "' is no frequency; convert it to Hz, or correct the header");
    }
    String unit = heading.frequencyUnit();
    return unit.isEmpty()
        ? 1
        : Field.FREQUENCY
            .sizeOf(unit)
            .orElseThrow(() -> file.error(Unit.HERTZ.unknown(unit, " for frequency")));
  }

  private double base(DataFile file, String role, Heading heading) {
    Heading.Scale scale = heading.scale();
    if (logarithms.contains(role) ? scale == Heading.Scale.LN : scale == Heading.Scale.SOME_LOG) {
      throw file.error(
          scale == Heading.Scale.LN
              ? "its header '%s' says ln, but the run's 'log10' lists the %s"
                  .formatted(heading.text(), role)
              : "its header '%s' could mean log10 or ln; list the %s under 'log10', or write ln in the header"
                  .formatted(heading.text(), role));
    }
    return logarithms.contains(role) || scale == Heading.Scale.LOG10
        ? 10
        : scale == Heading.Scale.LN ? Math.E : 0;
  }
}
