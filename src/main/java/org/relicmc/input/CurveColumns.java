package org.relicmc.input;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.input.Heading.Scale;
import org.relicmc.input.TableRows.Column;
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
        if (columns.has(role) && columns.isNumber(role)) {
          selectors.put(role, String.valueOf(columns.whole(role, 1, Limits.LINE_CHARACTERS)));
        } else if (columns.has(role)) {
          selectors.put(role, columns.text(role));
        }
      }
      for (String key : columns.keys()) {
        if (!roles.contains(key)) {
          throw columns.error(key, "no such column is read" + Suggestions.offer(key, roles));
        }
      }
    }
    List<String> logs =
        options.has("log10") ? options.choices("log10", roles, List.of()) : List.of();
    return new CurveColumns(quantity, further, selectors, logs);
  }

  private static List<String> roles(List<String> further) {
    return Stream.concat(further.stream(), Stream.of(FREQUENCY, VALUE)).toList();
  }

  /**
   * Finds the frequency, the value and then the further columns, and refuses a header that
   * contradicts the run. {@link TableRows#number} then gives plain values, and frequencies in Hz.
   */
  public List<Column> bind(DataFile file, TableRows table) {
    List<Heading> headings = Heading.of(table);
    Map<String, Integer> found = locate(file, headings);
    Description description = new Description(file, table);
    List<Column> columns = new ArrayList<>();
    for (String role : Stream.concat(Stream.of(FREQUENCY, VALUE), further.stream()).toList()) {
      int index = Objects.requireNonNull(found.get(role));
      Heading heading = headings.get(index);
      if (further.contains(role)) {
        double listed = logarithms.contains(role) ? 10 : 0;
        double base = heading.isLogarithmOf(role) ? base(file, role, heading) : listed;
        columns.add(new Column(Field.of(role), index, 1, base));
        continue;
      } else if (heading.isScaled() && heading.text().length() < 40) {
        throw file.error("the column '" + heading.text() + "' is scaled; give its plain values");
      } else if (role.equals(VALUE)) {
        checkQuantity(file, description, heading);
      } else {
        description.checkFrequency(heading);
      }
      double scale = role.equals(VALUE) ? 1 : hertz(file, heading);
      columns.add(new Column(Field.of(role), index, scale, base(file, role, heading)));
    }
    if (headings.size() > columns.size()
        || (!headings.get(columns.get(0).index()).isFrequency() && !table.header().isEmpty())
        || columns.stream().anyMatch(column -> column.base() > 0)) {
      file.note(
          file.name() + ": " + String.join(", ", columns.stream().map(this::describe).toList()));
    }
    return columns;
  }

  private String describe(Column column) {
    String role = column.field().name();
    String logarithm = column.base() == 0 ? "" : column.base() == 10 ? "log10 of " : "ln of ";
    String words =
        role.equals(VALUE) ? quantity.words : role.equals(FREQUENCY) ? "the frequency" : role;
    return "column " + (column.index() + 1) + " is " + logarithm + words;
  }

  private Map<String, Integer> locate(DataFile file, List<Heading> headings) {
    List<String> roles = roles(further);
    Map<String, Integer> found = new HashMap<>();
    selectors.forEach((role, text) -> found.put(role, selected(file, headings, role, text)));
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
        found.entrySet().stream().allMatch(e -> roles.indexOf(e.getKey()) == e.getValue());
    boolean settled = open.size() == 1 && (found.containsKey(FREQUENCY) || !selectors.isEmpty());
    boolean valueChosen = selectors.containsKey(VALUE) && further.isEmpty();
    if (open.equals(List.of(FREQUENCY)) && valueChosen && free.contains(0)) {
      found.put(FREQUENCY, 0);
    } else if (free.size() == open.size() && (inOrder || settled)) {
      IntStream.range(0, open.size()).forEach(k -> found.put(open.get(k), free.get(k)));
    } else if (!open.isEmpty()) {
      List<String> example = roles.stream().map(r -> r + ": " + (roles.indexOf(r) + 1)).toList();
      throw file.error(
          "it has %s, and nothing says which is the %s; give their places, as in 'columns: {%s}'"
              .formatted(
                  listed(headings), String.join(" or the ", open), String.join(", ", example)));
    }
    return found;
  }

  /** How many columns there are, with their headings unless all are empty or long. */
  private static String listed(List<Heading> headings) {
    List<String> texts = headings.stream().map(Heading::text).toList();
    boolean unhelpful = texts.stream().allMatch(text -> text.isEmpty() || text.length() > 40);
    return texts.size() + " column(s)" + (unhelpful ? "" : " (" + String.join(", ", texts) + ")");
  }

  private static int selected(DataFile file, List<Heading> headings, String role, String selector) {
    boolean position = selector.matches("\\d+");
    int[] matches =
        where(headings, c -> selector.equals(position ? "" + (c + 1) : headings.get(c).text()));
    if (matches.length == 0) {
      matches = where(headings, c -> Field.of(selector).matches(headings.get(c).text()));
    }
    if (matches.length != 1) {
      String count = matches.length == 0 ? "none" : "more than one";
      String given = "'columns' gives '" + selector + "' for the " + role;
      throw file.error(given + ", which is " + count + " of its " + listed(headings));
    }
    return matches[0];
  }

  private static int[] where(List<Heading> headings, IntPredicate test) {
    return IntStream.range(0, headings.size()).filter(test).toArray();
  }

  /** The one column whose heading names a role. The run's quantity wins over any other. */
  private OptionalInt named(String role, List<Heading> headings, Collection<Integer> taken) {
    Predicate<Heading> exact =
        heading -> heading.quantities().equals(Set.of(quantity)) && !heading.isSpread();
    List<Predicate<Heading>> tests =
        switch (role) {
          case FREQUENCY -> List.of(Heading::isFrequency);
          case VALUE ->
              List.of(exact, h -> (h.isValue() || !h.quantities().isEmpty()) && !h.isSpread());
          default -> List.of(heading -> Field.of(role).matches(heading.text()));
        };
    int[] totals = where(headings, c -> !taken.contains(c) && headings.get(c).isTotal());
    for (Predicate<Heading> test : tests) {
      int[] matches = where(headings, c -> !taken.contains(c) && test.test(headings.get(c)));
      // One of several unnamed curves, such as a component beside the total, could be the only
      // match.
      if (matches.length == 1
          && (!role.equals(VALUE) || IntStream.of(totals).allMatch(c -> c == matches[0]))) {
        return OptionalInt.of(matches[0]);
      }
    }
    return OptionalInt.empty();
  }

  /**
   * Refuses a heading that names another quantity. A comment is too loose for that, but may be all
   * that says what the file holds, so it draws a warning.
   */
  private void checkQuantity(DataFile file, Description description, Heading heading) {
    Set<CurveQuantity> stated = heading.quantities();
    if (!stated.isEmpty() && !stated.contains(quantity)) {
      CurveQuantity other = stated.iterator().next();
      throw file.error(
          "its header '%s' says that it holds %s, but the run takes it as %s; %s, or correct the header"
              .formatted(heading.text(), other.words, quantity.words, other.remedy));
    }
    description
        .otherThan(quantity, heading)
        .ifPresent(
            other ->
                file.warn(
                    "its comments or its name speak of %s, but the run takes it as %s; if it holds the former, %s"
                        .formatted(other.words, quantity.words, other.remedy)));
    if (quantity.isNoise() && description.isIntegrated(heading)) {
      file.warn(
          "it is described as a sensitivity that is already integrated over time or frequency, but"
              + " the run takes it as noise and integrates again, which makes every SNR far too"
              + " high; give the detector's noise spectrum");
    }
  }

  private static double hertz(DataFile file, Heading heading) {
    if (heading.isOtherAxis()) {
      String advice = "convert it to Hz, or correct the header";
      throw file.error("the column '" + heading.text() + "' is no frequency; " + advice);
    }
    String unit = heading.frequencyUnit();
    OptionalDouble size = Field.FREQUENCY.sizeOf(unit.isEmpty() ? "Hz" : unit);
    return size.orElseThrow(() -> file.error(Unit.HERTZ.unknown(unit, " for frequency")));
  }

  private double base(DataFile file, String role, Heading heading) {
    Scale scale = heading.scale();
    boolean listed = logarithms.contains(role);
    String header = "its header '" + heading.text() + "' ";
    if (listed && scale == Scale.LN) {
      throw file.error(header + "says ln, but the run's 'log10' lists the " + role);
    } else if (!listed && scale == Scale.SOME_LOG) {
      String advice = "list the " + role + " under 'log10', or write ln in the header";
      throw file.error(header + "could mean log10 or ln; " + advice);
    }
    return listed || scale == Scale.LOG10 ? 10 : scale == Scale.LN ? Math.E : 0;
  }
}
