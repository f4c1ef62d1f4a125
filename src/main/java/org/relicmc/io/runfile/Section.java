package org.relicmc.io.runfile;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relicmc.data.DataKinds;
import org.relicmc.detector.Detectors;
import org.relicmc.formula.Expression;
import org.relicmc.input.KeyFiles;
import org.relicmc.input.Options;
import org.relicmc.io.yaml.Node;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.SignalModels;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.NumberText;
import org.relicmc.support.Numbers;
import org.relicmc.support.Suggestions;
import org.relicmc.support.Unit;

/**
 * One map of a run file. It records each value that is read, defaults included, which gives the
 * resolved settings; and at the end it refuses any key that was not.
 */
final class Section implements Options {

  /** Keys that belong to some models and not to others. */
  private static final Set<String> CONDITIONAL =
      Stream.of(SignalModels.KEYS, Detectors.KEYS, DataKinds.KEYS)
          .flatMap(Set::stream)
          .collect(Collectors.toSet());

  private static final Pattern WITH_UNIT = Pattern.compile("(.*?[\\d.])\\s*(\\p{L}+(?:-arcmin)?)");

  private final RunFileContext context;
  private final Node.Mapping node;
  private final String path;
  private final Set<String> asked = new LinkedHashSet<>();

  /** The keys that were read or looked for, any of which a mistyped one may have been meant as. */
  private final Set<String> offered = new LinkedHashSet<>();

  private final Set<String> optionalNumbers = new LinkedHashSet<>();
  private final Map<String, Object> resolved = new LinkedHashMap<>();
  private final List<Section> children = new ArrayList<>();
  private final List<String> facts = new ArrayList<>();

  /** A setting that a stored run may lack; see {@link #implied}. */
  record Implied(Object value) {}

  Section(Node node, String path, RunFileContext context) {
    if (node instanceof Node.Scalar scalar && scalar.text().isEmpty() && !path.isEmpty()) {
      this.node = new Node.Mapping(node.location());
    } else if (node instanceof Node.Mapping mapping) {
      this.node = mapping;
    } else {
      String name = path.isEmpty() ? "a run file" : "'" + path + "'";
      throw node.location().error(name + " must be a map of keys to values");
    }
    this.path = path;
    this.context = context;
  }

  /** Whether a key sets a number, whether it was given or left out. */
  boolean takesNumber(String key) {
    Object value = resolved.get(key);
    return optionalNumbers.contains(key)
        || (value instanceof Implied implied ? implied.value : value) instanceof Number;
  }

  @Override
  public OptionalDouble optionalPositive(String key, Unit unit) {
    optionalNumbers.add(key);
    return Options.super.optionalPositive(key, unit);
  }

  /**
   * Some of its keys, to be read afresh. What is read of the copy is not recorded in the settings.
   */
  Section copy(Predicate<String> kept) {
    return new Section(node.keeping(kept), path, context);
  }

  /**
   * A {@link #copy} in which the map under one key, if there is one, has the keys of another in
   * place of its own. An empty value removes a key.
   */
  Section replacing(String key, String shorthand, Section changes) {
    Section copy = copy(name -> true);
    if (keys().contains(key)) {
      Section old = new Section(node(key).under(shorthand), qualified(key), context);
      copy.node.put(key, node.locationOf(key), old.node.changedBy(changes.node));
    }
    return copy;
  }

  /**
   * Takes what some other maps have read of this one's keys as read here. An empty value needs no
   * reader.
   */
  void adopt(List<Section> readers) {
    node.entries()
        .forEach(
            (key, value) -> {
              if (value.isEmpty()) {
                keep(key, "");
              }
            });
    for (Section reader : readers) {
      offered.addAll(reader.offered);
      reader.facts.stream().filter(fact -> !facts.contains(fact)).forEach(facts::add);
      reader.resolved.forEach(
          (key, value) -> {
            if (keys().contains(key) && !asked.contains(key)) {
              keep(key, value instanceof Implied implied ? implied.value : value);
            }
          });
      reader.children.stream()
          .filter(
              child ->
                  keys().stream().anyMatch(key -> child.path.startsWith(reader.qualified(key))))
          .forEach(children::add);
    }
  }

  /** The maps that its keys hold. */
  List<Section> children() {
    return children;
  }

  Map<String, Object> resolved() {
    return resolved;
  }

  @Override
  public Set<String> keys() {
    return node.entries().keySet();
  }

  @Override
  public <T> T keep(String key, T value) {
    asked.add(key);
    offered.add(key);
    resolved.put(key, value);
    return value;
  }

  /** Keeps some items, and a list of one as its only item. */
  void keepEach(String key, List<?> items) {
    keep(key, items.size() == 1 ? items.get(0) : items);
  }

  @Override
  public boolean has(String key) {
    offered.add(key);
    return keys().contains(key);
  }

  /** The value of a required key. */
  private Node node(String key) {
    asked.add(key);
    if (!has(key)) {
      throw missing(key);
    }
    return Objects.requireNonNull(node.entries().get(key));
  }

  /**
   * The error for a required key that is absent. It blames any unread key that is spelled alike.
   */
  InputException missing(String key) {
    List<String> unread =
        keys().stream().filter(k -> !asked.contains(k) && !CONDITIONAL.contains(k)).toList();
    Optional<String> typo = Suggestions.nearest(key, unread);
    String hint =
        context.defined.contains(key) ? "; it is no parameter, so 'define' cannot set it" : "";
    return typo.isPresent()
        ? unknown(typo.get())
        : node.location().error("the key '" + qualified(key) + "' is missing" + hint);
  }

  /** The text of a key, if it is a single value, without counting it as read. */
  String peek(String key) {
    return node.entries().get(key) instanceof Node.Scalar scalar ? scalar.text() : "";
  }

  Node.Scalar scalar(String key) {
    return scalar(key, node(key));
  }

  private Node.Scalar scalar(String key, Node value) {
    if (value instanceof Node.Scalar scalar && !scalar.text().isEmpty()) {
      return scalar;
    }
    throw error(key, value instanceof Node.Scalar ? "it has no value" : "expected a single value");
  }

  /** The single values of a list, or one value as a list of one. */
  List<Node.Scalar> scalars(String key) {
    return items(key).stream().map(item -> scalar(key, item)).toList();
  }

  /** The items of a list, or a single value as a list of one. */
  private List<Node> items(String key) {
    List<Node> items =
        node(key) instanceof Node.Sequence sequence ? sequence.items() : List.of(node(key));
    require(!items.isEmpty(), key, "the list is empty");
    return items;
  }

  /** A finite number or a fraction, with any unit after it, in SI units. */
  private double quantity(String key, Node value, Unit unit) {
    String given = scalar(key, value).text();
    String text = given.replace("_", "");
    Matcher withUnit = WITH_UNIT.matcher(text);
    double size = 1;
    if (unit != Unit.NONE && withUnit.matches()) {
      text = withUnit.group(1);
      String name = withUnit.group(2);
      size = unit.size(name).orElseThrow(() -> error(key, unit.unknown(name, "")));
    }
    double number = size * Expression.number(text);
    String rule = unit == Unit.NONE && withUnit.matches() ? " with no unit" : "";
    String cause = "expected a finite number" + rule + ", found '" + given + "'";
    require(Double.isFinite(number), key, cause);
    return number;
  }

  @Override
  public double number(String key, Unit unit) {
    return keep(key, quantity(key, node(key), unit));
  }

  @Override
  public double[] numbers(String key, Unit unit, int count, String form) {
    List<Node> items = items(key);
    require(items.size() == count, key, "expected " + form);
    return keep(key, Vectors.of(count, i -> quantity(key, items.get(i), unit)));
  }

  @Override
  public double[][] matrix(String key) {
    List<double[]> rows = new ArrayList<>();
    for (Node item : items(key)) {
      if (!(item instanceof Node.Sequence row)) {
        throw error(key, "expected a list of rows, such as [[1, 0.2], [0.2, 4]]");
      }
      rows.add(row.items().stream().mapToDouble(cell -> quantity(key, cell, Unit.NONE)).toArray());
    }
    return keep(key, rows).toArray(new double[0][]);
  }

  @Override
  public boolean isMap(String key) {
    return has(key) && node(key) instanceof Node.Mapping;
  }

  @Override
  public boolean isNumber(String key) {
    return has(key)
        && node(key) instanceof Node.Scalar scalar
        && (NumberText.isNumber(scalar.text()) || !Double.isNaN(Expression.number(scalar.text())));
  }

  @Override
  public String text(String key) {
    return keep(key, scalar(key).text());
  }

  @Override
  public List<String> texts(String key) {
    return keep(key, scalars(key).stream().map(Node.Scalar::text).toList());
  }

  @Override
  public List<double[]> ranges(String key, Unit unit) {
    if (!has(key)) {
      return List.of();
    }
    List<double[]> ranges = new ArrayList<>();
    for (Node item : items(key).get(0) instanceof Node.Sequence ? items(key) : List.of(node(key))) {
      if (!(item instanceof Node.Sequence ends) || ends.items().size() != 2) {
        throw error(key, "expected [from, to], or a list of those");
      }
      double[] range = Vectors.of(2, i -> quantity(key, ends.items().get(i), unit));
      String written = "[" + Numbers.exact(range[0]) + ", " + Numbers.exact(range[1]) + "]";
      String cause = "a range must end after it starts, and " + written + " does not";
      require(range[0] < range[1], key, cause);
      ranges.add(range);
    }
    return keep(key, ranges);
  }

  @Override
  public KeyFiles files(String key) {
    return new SectionFiles(this, key, context);
  }

  @Override
  public Section section(String key, String shorthand) {
    Section child = child(qualified(key), node(key), shorthand);
    keep(key, child.resolved);
    return child;
  }

  @Override
  public Section optionalSection(String key) {
    Section child =
        child(qualified(key), has(key) ? node(key) : new Node.Mapping(node.location()), "");
    keep(key, child.resolved);
    return child;
  }

  /** One map or a list of them. */
  List<Section> sections(String key, String shorthand) {
    List<Node> items = items(key);
    require(
        items.size() <= Limits.DATA_SETS, key, "more items than the limit of " + Limits.DATA_SETS);
    List<Section> sections = new ArrayList<>();
    for (Node item : items) {
      String index = items.size() > 1 ? "." + sections.size() : "";
      sections.add(child(qualified(key) + index, item, shorthand));
    }
    keepEach(key, sections.stream().map(Section::resolved).toList());
    return sections;
  }

  private Section child(String name, Node value, String shorthand) {
    Section child = new Section(value.under(shorthand), name, context);
    children.add(child);
    return child;
  }

  @Override
  public List<Options> wordsOrMaps(String key, String shorthand) {
    List<Options> maps = new ArrayList<>();
    List<Object> written = new ArrayList<>();
    for (Node item : items(key)) {
      Section child = child(qualified(key) + "." + maps.size(), item, shorthand);
      maps.add(child);
      written.add(item instanceof Node.Scalar word ? word.text() : child.resolved);
    }
    keep(key, written);
    return maps;
  }

  @Override
  public void implied(String key) {
    resolved.computeIfPresent(key, (unused, value) -> new Implied(value));
  }

  @Override
  public void explain(String fact) {
    facts.add(fact);
  }

  /** Refuses any key, here or below, that nothing has read. */
  void finish() {
    refuseUnread();
    children.forEach(Section::finish);
  }

  /** Refuses any key of this map that nothing has read. */
  void refuseUnread() {
    for (String key : keys()) {
      if (!asked.contains(key)) {
        throw CONDITIONAL.contains(key) && !facts.isEmpty()
            ? error(key, "this key has no effect with " + String.join(", ", facts))
            : unknown(key);
      }
    }
  }

  private InputException unknown(String key) {
    return node.locationOf(key)
        .error("unknown key '" + qualified(key) + "'" + Suggestions.offer(key, offered));
  }

  private String qualified(String key) {
    return path.isEmpty() ? key : path + "." + key;
  }

  @Override
  public InputException error(String key, String cause) {
    return node.locationOf(key).error(qualified(key) + ": " + cause);
  }

  @Override
  public void warn(String message) {
    context.warnings.add(message);
  }

  /** Tells the user how the keys were understood, where that is no fault. */
  void note(String sentence) {
    context.notes.add(sentence);
  }
}
