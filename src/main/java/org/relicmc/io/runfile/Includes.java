package org.relicmc.io.runfile;

import org.relicmc.support.Limits;

/** Replaces each signal component that names a file by the keys in that file. */
final class Includes {
  private static final String KEY = "include";
  private static final String SIGNAL = "signal";

  private Includes() {}

  static void expand(Node.Mapping root, RunFileContext context) {
    Node signal = root.entries().get(SIGNAL);
    if (signal instanceof Node.Sequence list && list.items().size() <= Limits.DATA_SETS) {
      list.items().replaceAll(item -> expanded(item, context));
    } else if (signal != null) {
      root.entries().put(SIGNAL, expanded(signal, context));
    }
  }

  private static Node expanded(Node item, RunFileContext context) {
    if (item instanceof Node.Scalar name && name.text().matches(".*[./\\\\].*")) {
      return read(name, context);
    } else if (item instanceof Node.Mapping own && own.entries().containsKey(KEY)) {
      if (!(own.entries().remove(KEY) instanceof Node.Scalar name)) {
        throw own.place().error("'include' takes the name of one file");
      }
      Node.Mapping component = read(name, context);
      own.entries()
          .forEach(
              (key, value) ->
                  component.put(key, own.keyPlaces().getOrDefault(key, own.place()), value));
      return component;
    }
    return item;
  }

  private static Node.Mapping read(Node.Scalar name, RunFileContext context) {
    Node node = context.readComponent(name);
    if (!(node instanceof Node.Mapping component)
        || !component.entries().containsKey("model")
        || component.entries().containsKey(KEY)) {
      throw node.place()
          .error(
              "an included file holds one signal component: a map with the key 'model', which"
                  + " includes no other file");
    }
    return component;
  }
}
