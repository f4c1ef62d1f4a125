package org.relicmc.io.yaml;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/** Reads YAML or JSON into nodes. It builds no objects, and leaves every scalar as its text. */
public final class YamlReader {
  private final String source;
  private final boolean hasLines;
  private int mostNodes = Limits.YAML_NODES;
  private int mostAliases = Limits.YAML_ALIASES;
  private final LoaderOptions options = new LoaderOptions();
  private int nodes;

  private YamlReader(String source, boolean hasLines) {
    this.source = source;
    this.hasLines = hasLines;
  }

  public static Node read(Path path) {
    return text(path.toString(), TextFile.read(path));
  }

  /** Reads the text of a file, which need not be on disk. */
  public static Node text(String source, String text) {
    return new YamlReader(source, true).parse(text);
  }

  /** Reads the value of a command-line option. */
  public static Node option(String option, String text) {
    return new YamlReader(option, false).parse(text);
  }

  private Node parse(String text) {
    Node json = text.stripLeading().matches("(?s)\\{\\s*\".*") ? asJson(text) : null;
    if (json != null) {
      return json;
    }
    options.setNestingDepthLimit(Limits.YAML_DEPTH);
    options.setMaxAliasesForCollections(mostAliases);
    // JSON may be indented with tabs, which YAML forbids.
    String yaml = text.stripLeading().startsWith("{") ? text.replace('\t', ' ') : text;
    try {
      ParserImpl parser = new ParserImpl(new StreamReader(yaml), options);
      var root = new Composer(parser, new Resolver(), options).getSingleNode();
      return root == null ? new Node.Scalar(new Node.Location(source, 0), "") : convert(root, 0);
    } catch (MarkedYAMLException e) {
      String context =
          e.getContextMark() == null || !hasLines
              ? ""
              : " (" + e.getContext() + " from line " + (e.getContextMark().getLine() + 1) + ")";
      throw location(e.getProblemMark()).error("not valid YAML: " + e.getProblem() + context);
    } catch (YAMLException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw InputException.at(source, 0, "not valid YAML: " + e.getMessage());
    }
  }

  /** Null unless the text is JSON, some of whose escapes, such as \/, YAML 1.1 lacks. */
  private @Nullable Node asJson(String text) {
    try (JsonParser parser = new JsonFactory().createParser(text)) {
      parser.nextToken();
      Node root = convert(parser, 0);
      return parser.nextToken() == null ? root : null;
    } catch (IOException e) {
      return null;
    } finally {
      nodes = 0;
    }
  }

  private Node convert(JsonParser parser, int depth) throws IOException {
    Node.Location location = counted(location(parser), depth);
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      Node.Mapping mapping = new Node.Mapping(location);
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        Node.Location where = counted(location(parser), depth + 1);
        parser.nextToken();
        mapping.add(key, where, convert(parser, depth + 1));
      }
      return mapping;
    } else if (parser.currentToken() == JsonToken.START_ARRAY) {
      List<Node> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(convert(parser, depth + 1));
      }
      return new Node.Sequence(location, items);
    }
    return new Node.Scalar(
        location, parser.currentToken() == JsonToken.VALUE_NULL ? "" : parser.getText().strip());
  }

  private Node.Location location(JsonParser parser) {
    return new Node.Location(source, hasLines ? parser.currentTokenLocation().getLineNr() : 0);
  }

  private Node.Location counted(Node.Location location, int depth) {
    if (depth > Limits.YAML_DEPTH || ++nodes > mostNodes) {
      String cause = "with aliases expanded, it passes the limit of %s levels or %s values";
      throw location.error(cause.formatted(Limits.YAML_DEPTH, mostNodes));
    }
    return location;
  }

  private Node.Location location(@Nullable Mark mark) {
    return new Node.Location(source, hasLines && mark != null ? mark.getLine() + 1 : 0);
  }

  private Node convert(org.yaml.snakeyaml.nodes.Node node, int depth) {
    Node.Location location = counted(location(node.getStartMark()), depth);
    if (node instanceof ScalarNode scalar) {
      return new Node.Scalar(
          location, scalar.getTag().equals(Tag.NULL) ? "" : scalar.getValue().strip());
    } else if (node instanceof SequenceNode sequence) {
      List<Node> items = new ArrayList<>();
      sequence.getValue().forEach(item -> items.add(convert(item, depth + 1)));
      return new Node.Sequence(location, items);
    }
    Node.Mapping mapping = new Node.Mapping(location);
    List<Node> merged = new ArrayList<>();
    for (NodeTuple tuple : ((MappingNode) node).getValue()) {
      Node key = convert(tuple.getKeyNode(), depth + 1);
      Node value = convert(tuple.getValueNode(), depth + 1);
      if (!(key instanceof Node.Scalar name)) {
        throw key.location().error("a key must be a name");
      } else if (tuple.getKeyNode().getTag().equals(Tag.MERGE)) {
        merged.addAll(value instanceof Node.Sequence several ? several.items() : List.of(value));
      } else {
        mapping.add(name.text(), name.location(), value);
      }
    }
    for (Node base : merged) {
      if (!(base instanceof Node.Mapping inherited)) {
        throw base.location().error("'<<' needs a map");
      }
      for (var entry : inherited.entries().entrySet()) {
        if (!mapping.entries().containsKey(entry.getKey())) {
          mapping.put(entry.getKey(), entry.getValue().location(), entry.getValue());
        }
      }
    }
    return mapping;
  }

  /** Another program's YAML as maps, lists and text. Tags, such as Python's, are passed over. */
  public static Object tree(Path path) {
    YamlReader reader = new YamlReader(path.toString(), true);
    reader.options.setTagInspector(tag -> true);
    reader.mostNodes = (int) Limits.SETTINGS_BYTES;
    reader.mostAliases = reader.mostNodes;
    return plain(reader.parse(TextFile.read(path)));
  }

  private static Object plain(Node node) {
    if (node instanceof Node.Mapping mapping) {
      Map<String, Object> map = new LinkedHashMap<>();
      mapping.entries().forEach((name, value) -> map.put(name, plain(value)));
      return map;
    }
    return node instanceof Node.Sequence sequence
        ? sequence.items().stream().map(YamlReader::plain).toList()
        : ((Node.Scalar) node).text();
  }
}
