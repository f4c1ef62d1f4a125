package org.relicmc.io.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.relicmc.support.InputException;

/** A JSON object whose keys keep their order. It is written strictly: NaN and ±∞ become null. */
public final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          // Python writes NaN and Infinity.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
          .build();

  private final Map<String, @Nullable Object> entries = new LinkedHashMap<>();

  /** Adds a number, boolean, string, array of doubles, list, map, another object, or null. */
  public Json put(String key, @Nullable Object value) {
    entries.put(key, value);
    return this;
  }

  /** An object with a value for each name. */
  public static Json byName(List<String> names, IntFunction<?> value) {
    Json json = new Json();
    for (int i = 0; i < names.size(); i++) {
      json.put(names.get(i), value.apply(i));
    }
    return json;
  }

  public static Json byName(List<String> names, double[] values) {
    return byName(names, i -> values[i]);
  }

  public static Json byName(List<String> names, double[][] matrix) {
    return byName(names, i -> byName(names, matrix[i]));
  }

  public void writeTo(OutputStream out) throws IOException {
    write(this, out);
  }

  /** Writes any value that {@link #put} accepts. */
  public static void write(Object value, OutputStream out) throws IOException {
    try (JsonGenerator generator = FACTORY.createGenerator(out)) {
      Separators separators =
          Separators.createDefaultInstance()
              .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
              .withObjectEmptySeparator("")
              .withArrayEmptySeparator("");
      generator.setPrettyPrinter(
          new DefaultPrettyPrinter(separators).withObjectIndenter(new DefaultIndenter("  ", "\n")));
      emit(value, generator);
      generator.writeRaw('\n');
    }
  }

  private static void emit(@Nullable Object value, JsonGenerator out) throws IOException {
    if (value == null || (value instanceof Double number && !Double.isFinite(number))) {
      out.writeNull();
    } else if (value instanceof Json json) {
      emit(json.entries, out);
    } else if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        out.writeFieldName(entry.getKey().toString());
        emit(entry.getValue(), out);
      }
      out.writeEndObject();
    } else if (value instanceof double[] numbers) {
      out.writeStartArray();
      for (double number : numbers) {
        emit(number, out);
      }
      out.writeEndArray();
    } else if (value instanceof Object[] items) {
      emit(Arrays.asList(items), out);
    } else if (value instanceof Collection<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        emit(item, out);
      }
      out.writeEndArray();
    } else {
      out.writeObject(value);
    }
  }

  /** Reads a user's file as maps, lists and text, and says where it is not valid JSON. */
  public static Object readInput(Path path) {
    try {
      return read(path);
    } catch (JsonProcessingException e) {
      throw InputException.at(
          path,
          e.getLocation() == null ? 0 : e.getLocation().getLineNr(),
          "not valid JSON: " + e.getOriginalMessage());
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
  }

  /** Parses JSON text into maps, lists and the text of every other value. */
  public static Object parse(String text) throws IOException {
    try (JsonParser parser = FACTORY.createParser(text)) {
      parser.nextToken();
      return value(parser);
    }
  }

  /** A parser for a file that is too large to hold as text. */
  public static JsonParser parser(InputStream in) throws IOException {
    return FACTORY.createParser(in);
  }

  /** What lies under some keys of what was read; an empty string if nothing does. */
  public static Object at(Object root, String... keys) {
    Object value = root;
    for (String key : keys) {
      value = value instanceof Map<?, ?> map ? Objects.requireNonNullElse(map.get(key), "") : "";
    }
    return value;
  }

  /** The text of the single value under some keys of what was read; empty if there is none. */
  public static String text(Object root, String... keys) {
    return at(root, keys) instanceof String text ? text : "";
  }

  /** Reads a file as maps, lists and the text of every other value. */
  public static Object read(Path path) throws IOException {
    try (JsonParser parser = FACTORY.createParser(Files.readAllBytes(path))) {
      parser.nextToken();
      return value(parser);
    }
  }

  /** The value at which a parser stands, in the form of {@link #read}. */
  public static Object value(JsonParser parser) throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      Map<String, Object> map = new LinkedHashMap<>();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        parser.nextToken();
        map.put(key, value(parser));
      }
      return map;
    } else if (parser.currentToken() == JsonToken.START_ARRAY) {
      List<Object> list = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        list.add(value(parser));
      }
      return list;
    }
    return Objects.toString(parser.getText(), "");
  }
}
