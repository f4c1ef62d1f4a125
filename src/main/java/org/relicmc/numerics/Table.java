package org.relicmc.numerics;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Named columns of equal length, in the order they were added. */
public final class Table {
  private final Map<String, double[]> columns = new LinkedHashMap<>();
  private final Map<String, String> meanings = new LinkedHashMap<>();
  private final Map<String, String> statements = new LinkedHashMap<>();

  /** Adds a fact about the whole table, which its file records in a comment. */
  public Table stating(String key, String value) {
    statements.put(key, value);
    return this;
  }

  public Map<String, String> statements() {
    return Collections.unmodifiableMap(statements);
  }

  public Table with(String name, double[] values) {
    columns.put(name, values);
    return this;
  }

  /** Adds a column with a statement of its unit and convention. */
  public Table with(String name, String meaning, double[] values) {
    meanings.put(name, meaning);
    return with(name, values);
  }

  public List<String> names() {
    return List.copyOf(columns.keySet());
  }

  public Map<String, String> meanings() {
    return Collections.unmodifiableMap(meanings);
  }

  public boolean has(String name) {
    return columns.containsKey(name);
  }

  public double[] column(String name) {
    return Objects.requireNonNull(columns.get(name), name);
  }

  public int rows() {
    return columns.isEmpty() ? 0 : columns.values().iterator().next().length;
  }
}
