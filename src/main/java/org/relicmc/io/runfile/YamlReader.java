package org.relicmc.io.runfile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
final class YamlReader {
  private final String source;
  private final boolean hasLines;
  private int nodes;

  private YamlReader(String source, boolean hasLines) {
    this.source = source;
    this.hasLines = hasLines;
  }

  static Node read(Path path) {
    return new YamlReader(path.toString(), true).parse(TextFile.read(path));
  }

  /** Reads the value of a command-line option. */
  static Node option(String option, String text) {
    return new YamlReader(option, false).parse(text);
  }

  private Node parse(String text) {
    LoaderOptions options = new LoaderOptions();
    options.setNestingDepthLimit(Limits.YAML_DEPTH);
    options.setMaxAliasesForCollections(Limits.YAML_ALIASES);
    // JSON may be indented with tabs, which YAML forbids.
    String yaml = text.stripLeading().startsWith("{") ? text.replace('\t', ' ') : text;
    try {
      var root =
          new Composer(new ParserImpl(new StreamReader(yaml), options), new Resolver(), options)
              .getSingleNode();
      return root == null ? new Node.Scalar(new Node.Place(source, 0), "") : convert(root, 0);
    } catch (MarkedYAMLException e) {
      String context =
          e.getContextMark() == null || !hasLines
              ? ""
              : " (" + e.getContext() + " from line " + (e.getContextMark().getLine() + 1) + ")";
      throw place(e.getProblemMark()).error("not valid YAML: " + e.getProblem() + context);
    } catch (YAMLException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw InputException.at(source, 0, "not valid YAML: " + e.getMessage());
    }
  }

  private Node.Place place(@Nullable Mark mark) {
    return new Node.Place(source, hasLines && mark != null ? mark.getLine() + 1 : 0);
  }

  private Node convert(org.yaml.snakeyaml.nodes.Node node, int depth) {
    Node.Place place = place(node.getStartMark());
    if (depth > Limits.YAML_DEPTH || ++nodes > Limits.YAML_NODES) {
      throw place.error(
          "with aliases expanded, it passes the limit of %s levels or %s values"
              .formatted(Limits.YAML_DEPTH, Limits.YAML_NODES));
    } else if (node instanceof ScalarNode scalar) {
      return new Node.Scalar(
          place, scalar.getTag().equals(Tag.NULL) ? "" : scalar.getValue().strip());
    } else if (node instanceof SequenceNode sequence) {
      return new Node.Sequence(
          place,
          new ArrayList<>(
              sequence.getValue().stream().map(item -> convert(item, depth + 1)).toList()));
    }
    Node.Mapping mapping = new Node.Mapping(place);
    List<Node> merged = new ArrayList<>();
    for (NodeTuple tuple : ((MappingNode) node).getValue()) {
      Node key = convert(tuple.getKeyNode(), depth + 1);
      Node value = convert(tuple.getValueNode(), depth + 1);
      if (!(key instanceof Node.Scalar name)) {
        throw key.place().error("a key must be a name");
      } else if (tuple.getKeyNode().getTag().equals(Tag.MERGE)) {
        merged.addAll(value instanceof Node.Sequence several ? several.items() : List.of(value));
      } else {
        mapping.add(name.text(), name.place(), value);
      }
    }
    for (Node base : merged) {
      if (!(base instanceof Node.Mapping inherited)) {
        throw base.place().error("'<<' needs a map");
      }
      for (var entry : inherited.entries().entrySet()) {
        if (!mapping.entries().containsKey(entry.getKey())) {
          mapping.put(entry.getKey(), entry.getValue().place(), entry.getValue());
        }
      }
    }
    return mapping;
  }
}
