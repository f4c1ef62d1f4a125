package org.relicmc.io.runfile;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.data.DataKinds;
import org.relicmc.detector.Detectors;
import org.relicmc.formula.Expression;
import org.relicmc.input.CurveColumns;
import org.relicmc.input.CurveFamily;
import org.relicmc.input.CurveQuantity;
import org.relicmc.input.DataFile;
import org.relicmc.input.Options;
import org.relicmc.input.SeriesSource;
import org.relicmc.io.folder.Provenance;
import org.relicmc.io.series.SeriesFiles;
import org.relicmc.io.table.CurveFile;
import org.relicmc.io.table.FamilyFile;
import org.relicmc.io.table.TableFile;
import org.relicmc.numerics.Curve;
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

  /** FILE:DATASET, where the colon of a Windows drive does not count. */
  private static final Pattern INSIDE_HDF = Pattern.compile("(.{2,}):([^:]+)");

  private final RunFileContext context;
  private final Node.Mapping node;
  private final String path;
  private final Set<String> asked = new LinkedHashSet<>();

  /** The keys that were read or looked for, any of which a mistyped one may have been meant as. */
  private final Set<String> offered = new LinkedHashSet<>();

  private final Map<String, Object> resolved = new LinkedHashMap<>();
  private final List<Section> children = new ArrayList<>();
  private final List<String> facts = new ArrayList<>();

  /** A setting that a stored run may lack; see {@link #implied}. */
  record Implied(Object value) {}

  Section(Node node, String path, RunFileContext context) {
    if (node instanceof Node.Scalar scalar && scalar.text().isEmpty() && !path.isEmpty()) {
      this.node = new Node.Mapping(node.place());
    } else if (node instanceof Node.Mapping mapping) {
      this.node = mapping;
    } else {
      throw node.place()
          .error(
              (path.isEmpty() ? "a run file" : "'" + path + "'")
                  + " must be a map of keys to values");
    }
    this.path = path;
    this.context = context;
  }

  Map<String, Object> resolved() {
    return resolved;
  }

  @Override
  public Set<String> keys() {
    return node.entries().keySet();
  }

  <T> T keep(String key, T value) {
    asked.add(key);
    offered.add(key);
    resolved.put(key, value);
    return value;
  }

  @Override
  public boolean has(String key) {
    offered.add(key);
    return keys().contains(key);
  }

  private boolean ask(String key) {
    asked.add(key);
    return has(key);
  }

  /** The value of a required key. */
  Node node(String key) {
    if (!ask(key)) {
      Optional<String> typo =
          Suggestions.nearest(
              key,
              keys().stream().filter(k -> !asked.contains(k) && !CONDITIONAL.contains(k)).toList());
      throw typo.isPresent()
          ? unknown(typo.get())
          : node.place().error("the key '" + qualified(key) + "' is missing");
    }
    return Objects.requireNonNull(node.entries().get(key));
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

  /** The items of a list, or a single value as a list of one. */
  private List<Node> items(String key) {
    List<Node> items =
        node(key) instanceof Node.Sequence sequence ? sequence.items() : List.of(node(key));
    if (items.isEmpty()) {
      throw error(key, "the list is empty");
    }
    return items;
  }

  private double quantity(String key, Node value, Unit unit) {
    return QuantityText.parse(scalar(key, value).text(), unit, cause -> error(key, cause));
  }

  @Override
  public double number(String key, Unit unit) {
    return keep(key, quantity(key, node(key), unit));
  }

  @Override
  public double number(String key, double fallback) {
    return ask(key) ? number(key) : keep(key, fallback);
  }

  @Override
  public double positive(String key, Unit unit) {
    double value = quantity(key, node(key), unit);
    if (!(value > 0)) {
      throw error(key, "it must be above 0");
    }
    return keep(key, value);
  }

  @Override
  public double positive(String key, Unit unit, double fallback) {
    return ask(key) ? positive(key, unit) : keep(key, fallback);
  }

  @Override
  public OptionalDouble optionalPositive(String key, Unit unit) {
    return ask(key) ? OptionalDouble.of(positive(key, unit)) : OptionalDouble.empty();
  }

  @Override
  public long whole(String key, long least, long most) {
    double number = quantity(key, node(key), Unit.NONE);
    String text = scalar(key).text();
    BigDecimal value =
        text.matches("-?\\d{1,30}") ? new BigDecimal(text) : BigDecimal.valueOf(number);
    if (number != Math.rint(number)
        || value.compareTo(BigDecimal.valueOf(least)) < 0
        || value.compareTo(BigDecimal.valueOf(most)) > 0) {
      throw error(key, "it must be a whole number from " + least + " to " + most + ", not " + text);
    }
    return keep(key, value.longValue());
  }

  @Override
  public long whole(String key, long least, long most, long fallback) {
    return ask(key) ? whole(key, least, most) : keep(key, fallback);
  }

  @Override
  public double[] frequencies(String key, int count, String form) {
    List<Node> items = items(key);
    if (items.size() != count) {
      throw error(key, "expected " + form);
    }
    return keep(key, Vectors.of(count, i -> quantity(key, items.get(i), Unit.HERTZ)));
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
  public String choice(String key, Collection<String> choices, @Nullable String fallback) {
    String chosen = fallback != null && !ask(key) ? fallback : chosen(key, node(key), choices);
    if (fallback == null) {
      facts.add(key + ": " + chosen);
    }
    return keep(key, chosen);
  }

  private String chosen(String key, Node value, Collection<String> choices) {
    String text = scalar(key, value).text();
    if (!choices.contains(text)) {
      throw error(key, "unknown value '" + text + "'" + Suggestions.offer(text, choices));
    }
    return text;
  }

  @Override
  public List<String> choices(String key, Collection<String> choices, List<String> fallback) {
    List<String> chosen =
        !fallback.isEmpty() && !has(key)
            ? fallback
            : items(key).stream().map(item -> chosen(key, item, choices)).toList();
    if (new HashSet<>(chosen).size() < chosen.size()) {
      throw error(key, "a name is there twice");
    }
    return keep(key, chosen);
  }

  @Override
  public String identifier(String key) {
    if (!ask(key)) {
      return "";
    } else if (!scalar(key).text().matches("[A-Za-z0-9]+(_[A-Za-z0-9]+){0,5}")
        || scalar(key).text().length() > 40) {
      throw error(key, "use up to 40 letters, digits and single underscores");
    }
    return keep(key, scalar(key).text());
  }

  @Override
  public String text(String key) {
    return keep(key, scalar(key).text());
  }

  @Override
  public DataFile file(String key) {
    Path file = context.locate(scalar(key));
    return new TableFile(
        file, context.notes::add, columns -> keep(key, InputFile.of(file, columns)));
  }

  @Override
  public SeriesSource series(String key) {
    List<Path> paths = new ArrayList<>();
    List<String> members = new ArrayList<>();
    for (Node item : items(key)) {
      Node.Scalar name = scalar(key, item);
      Matcher inside = INSIDE_HDF.matcher(name.text());
      boolean split = inside.matches() && !context.exists(name);
      paths.add(context.locate(split ? new Node.Scalar(name.place(), inside.group(1)) : name));
      members.add(split ? inside.group(2) : "");
    }
    if (context.effort.workers().threads() > 1) {
      paths.forEach(Provenance::prepare);
    }
    int count = paths.size();
    return new SeriesSource(
        IntStream.range(0, count)
            .mapToObj(i -> SeriesFiles.open(paths.get(i), members.get(i), context.notes::add))
            .toList(),
        context.notes::add,
        columns -> {
          List<InputFile> files =
              IntStream.range(0, count)
                  .mapToObj(i -> InputFile.of(paths.get(i), columns).inside(members.get(i)))
                  .toList();
          keep(key, count == 1 ? files.get(0) : files);
        },
        context.effort);
  }

  @Override
  public List<String> texts(String key) {
    return keep(key, items(key).stream().map(item -> scalar(key, item).text()).toList());
  }

  @Override
  public List<double[]> ranges(String key, Unit unit) {
    if (!ask(key)) {
      return List.of();
    }
    List<double[]> ranges = new ArrayList<>();
    for (Node item : items(key).get(0) instanceof Node.Sequence ? items(key) : List.of(node(key))) {
      if (!(item instanceof Node.Sequence ends) || ends.items().size() != 2) {
        throw error(key, "expected [from, to], or a list of those");
      }
      double[] range = Vectors.of(2, i -> quantity(key, ends.items().get(i), unit));
      if (!(range[0] < range[1])) {
        throw error(
            key,
            "a range must end after it starts, and [%s, %s] does not"
                .formatted(Numbers.exact(range[0]), Numbers.exact(range[1])));
      }
      ranges.add(range);
    }
    return keep(key, ranges);
  }

  @Override
  public List<Curve> curves(String key, CurveQuantity quantity) {
    CurveColumns chosen = CurveColumns.read(this, quantity, List.of());
    List<Curve> curves = new ArrayList<>();
    List<InputFile> files = new ArrayList<>();
    for (Node item : items(key)) {
      Path file = context.locate(scalar(key, item));
      curves.add(
          CurveFile.read(
              new TableFile(
                  file,
                  context.notes::add,
                  columns ->
                      files.add(InputFile.of(file, columns).carried(context.isIncluded(item)))),
              chosen));
    }
    keep(key, files.size() == 1 ? files.get(0) : files);
    return curves;
  }

  @Override
  public CurveFamily family(String key, CurveQuantity quantity, List<String> parameters) {
    Path file = context.locate(scalar(key));
    return FamilyFile.read(
        new TableFile(
            file,
            context.notes::add,
            columns -> keep(key, InputFile.of(file, columns).carried(true))),
        CurveColumns.read(this, quantity, parameters));
  }

  @Override
  public List<String> words(String key) {
    return choices(key, texts(key), List.of());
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
        child(qualified(key), ask(key) ? node(key) : new Node.Mapping(node.place()), "");
    keep(key, child.resolved);
    return child;
  }

  /** One map or a list of them. */
  List<Section> sections(String key, String shorthand) {
    List<Node> items = items(key);
    if (items.size() > Limits.DATA_SETS) {
      throw error(key, "more items than the limit of " + Limits.DATA_SETS);
    }
    List<Section> sections =
        IntStream.range(0, items.size())
            .mapToObj(
                i ->
                    child(
                        qualified(key) + (items.size() > 1 ? "." + i : ""),
                        items.get(i),
                        shorthand))
            .toList();
    keep(
        key,
        sections.size() == 1
            ? sections.get(0).resolved
            : sections.stream().map(Section::resolved).toList());
    return sections;
  }

  private Section child(String name, Node value, String shorthand) {
    Node map = value;
    if (value instanceof Node.Scalar && !shorthand.isEmpty()) {
      map =
          new Node.Mapping(
              value.place(), Map.of(shorthand, value), Map.of(shorthand, value.place()));
    }
    Section child = new Section(map, name, context);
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
  public boolean flag(String key, boolean fallback) {
    String word = ask(key) ? scalar(key).text().toLowerCase(Locale.ROOT) : String.valueOf(fallback);
    if (!List.of("true", "yes", "false", "no").contains(word)) {
      throw error(key, "expected true or false, found '" + word + "'");
    }
    return keep(key, word.equals("true") || word.equals("yes"));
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
    return placeOf(key)
        .error("unknown key '" + qualified(key) + "'" + Suggestions.offer(key, offered));
  }

  Node.Place placeOf(String key) {
    return node.keyPlaces().getOrDefault(key, node.place());
  }

  private String qualified(String key) {
    return path.isEmpty() ? key : path + "." + key;
  }

  @Override
  public InputException error(String key, String cause) {
    return placeOf(key).error(qualified(key) + ": " + cause);
  }

  @Override
  public void warn(String message) {
    context.warnings.add(message);
  }
}
