package org.relicmc.config;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.config.data.CurveFile;
import org.relicmc.config.text.NumberText;
import org.relicmc.support.Curve;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Options;
import org.relicmc.support.Suggestions;
import org.relicmc.support.Unit;
import org.relicmc.support.Vectors;

/**
 * One map of a run file. It records each value that is read, defaults included, which gives the
 * resolved settings; and at the end it refuses any key that was not.
 */
final class Section implements Options {
  private static final Pattern QUANTITY = Pattern.compile("(.*?[\\d.])\\s*(\\p{L}+)");

  /** Keys that belong to some models and not to others. */
  private static final Set<String> CONDITIONAL =
      Set.of(
          "detector",
          "duration",
          "periods",
          "band",
          "segment_width",
          "draw",
          "filter",
          "channels",
          "hubble",
          "calibration_error",
          "template",
          "alpha",
          "reference_frequency",
          "frequencies",
          "pair",
          "overlap",
          "arm_length",
          "sites",
          "asd",
          "sensitivity",
          "position_noise",
          "acceleration_noise",
          "noise_suffix",
          "transfer",
          "pivot",
          "scalar_amplitude",
          "tilt",
          "cutoff_frequency",
          "lowest_frequency",
          "band_frequency",
          "cleaning_time",
          "file",
          "quantity");

  final Reading reading;
  private final Node.Mapping node;
  private final String path;
  private final Set<String> asked = new LinkedHashSet<>();
  private final Map<String, Object> resolved = new LinkedHashMap<>();
  private final List<Section> children = new ArrayList<>();
  private final List<String> context = new ArrayList<>();

  Section(Node node, String path, Reading reading) {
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
    this.reading = reading;
  }

  Map<String, Object> resolved() {
    return resolved;
  }

  Set<String> keys() {
    return node.entries().keySet();
  }

  <T> T keep(String key, T value) {
    asked.add(key);
    resolved.put(key, value);
    return value;
  }

  @Override
  public boolean has(String key) {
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
    String text = scalar(key, value).text().replace("_", "");
    Matcher withUnit = QUANTITY.matcher(text);
    double size = 1;
    if (unit != Unit.NONE && withUnit.matches()) {
      text = withUnit.group(1);
      size =
          unit.size(withUnit.group(2))
              .orElseThrow(
                  () ->
                      error(
                          key,
                          "unknown unit '"
                              + withUnit.group(2)
                              + "'; use one of "
                              + String.join(", ", unit.spellings().keySet())));
    }
    // A comma could be a decimal mark or separate thousands.
    double number =
        text.contains(",") ? Double.NaN : NumberText.parse(text).orElse(Double.NaN) * size;
    if (!Double.isFinite(number)) {
      throw error(key, "expected a finite number, found '" + scalar(key, value).text() + "'");
    }
    return number;
  }

  double number(String key) {
    return keep(key, quantity(key, node(key), Unit.NONE));
  }

  double number(String key, double fallback) {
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
    return ask(key) ? positive(key, unit) : Double.isNaN(fallback) ? fallback : keep(key, fallback);
  }

  long whole(String key, long least, long most) {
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

  long whole(String key, long least, long most, long fallback) {
    return ask(key) ? whole(key, least, most) : keep(key, fallback);
  }

  /** A list of exactly so many frequencies. */
  double[] frequencies(String key, int count, String form) {
    List<Node> items = items(key);
    if (items.size() != count) {
      throw error(key, "expected " + form);
    }
    return keep(key, Vectors.of(count, i -> quantity(key, items.get(i), Unit.HERTZ)));
  }

  boolean isMap(String key) {
    return has(key) && node(key) instanceof Node.Mapping;
  }

  @Override
  public boolean isNumber(String key) {
    return has(key)
        && node(key) instanceof Node.Scalar scalar
        && NumberText.isNumber(scalar.text());
  }

  @Override
  public String choice(String key, Collection<String> choices, @Nullable String fallback) {
    String chosen = fallback != null && !ask(key) ? fallback : chosen(key, node(key), choices);
    if (fallback == null) {
      context.add(key + ": " + chosen);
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
  public List<String> choices(String key, Collection<String> choices) {
    List<String> chosen = items(key).stream().map(item -> chosen(key, item, choices)).toList();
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

  Path path(String key) {
    return reading.locate(scalar(key));
  }

  @Override
  public List<Curve> curves(String key) {
    List<Curve> curves = new ArrayList<>();
    List<InputFile> files = new ArrayList<>();
    for (Node item : items(key)) {
      Path file = reading.locate(scalar(key, item));
      Curve curve = CurveFile.read(file, reading.notes::add);
      curves.add(curve);
      files.add(InputFile.of(file, List.of(curve.frequencyHz(), curve.value())));
    }
    keep(key, files.size() == 1 ? files.get(0) : files);
    return curves;
  }

  /** A required map. A bare word stands for a map with that word under {@code shorthand}. */
  Section section(String key, String shorthand) {
    Section child = child(qualified(key), node(key), shorthand);
    keep(key, child.resolved);
    return child;
  }

  /** A map that may be absent, and is then empty. */
  Section optionalSection(String key) {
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
    Section child = new Section(map, name, reading);
    children.add(child);
    return child;
  }

  /** Notes a fact about this map that helps to explain why a key has no effect. */
  void explain(String fact) {
    context.add(fact);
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
        throw CONDITIONAL.contains(key) && !context.isEmpty()
            ? error(key, "this key has no effect with " + String.join(", ", context))
            : unknown(key);
      }
    }
  }

  private InputException unknown(String key) {
    return placeOf(key)
        .error("unknown key '" + qualified(key) + "'" + Suggestions.offer(key, asked));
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
    reading.warnings.add(message);
  }
}
