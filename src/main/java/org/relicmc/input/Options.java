package org.relicmc.input;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.relicmc.support.InputException;
import org.relicmc.support.Suggestions;
import org.relicmc.support.Unit;

/**
 * The keys that a user gave one signal, detector or data set. Each reads its keys through this,
 * which gives it units, errors with line numbers, and an entry in the resolved settings. A key that
 * nobody reads is an error.
 */
public interface Options {

  Set<String> keys();

  boolean has(String key);

  /** Whether the key holds a number rather than a word. */
  boolean isNumber(String key);

  boolean isMap(String key);

  /** Counts a key as read, and enters its value in the resolved settings. Returns the value. */
  <T> T keep(String key, T value);

  /** A required single value. */
  String text(String key);

  /** One or more words, which may repeat. */
  List<String> texts(String key);

  /**
   * A list of exactly so many quantities, in SI units; {@code form} shows the user how to write it.
   */
  double[] numbers(String key, Unit unit, int count, String form);

  /** A list of exactly so many frequencies, in Hz; {@code form} shows the user how to write it. */
  default double[] frequencies(String key, int count, String form) {
    return numbers(key, Unit.HERTZ, count, form);
  }

  /** Ranges in SI units, each written [from, to]; none if the key is absent. */
  List<double[]> ranges(String key, Unit unit);

  /** A list of rows of plain numbers. */
  double[][] matrix(String key);

  /** The file or files that a required key names. */
  KeyFiles files(String key);

  /** A required map. A bare word stands for a map with that word under {@code shorthand}. */
  Options section(String key, String shorthand);

  /** A map that may be absent, and is then empty. */
  Options optionalSection(String key);

  /**
   * A required list of maps, among which a bare word stands for a map with that word under {@code
   * shorthand}. Unlike a map, the word is recorded as it was written.
   */
  List<Options> wordsOrMaps(String key, String shorthand);

  /**
   * Says that the value just read for a key is the one that runs had before the key existed. It
   * then makes no difference between this run and a stored one that lacks the key.
   */
  void implied(String key);

  /** Notes a fact about this map that helps to explain why a key has no effect. */
  void explain(String fact);

  /** An error that points at the key's line. */
  InputException error(String key, String cause);

  void warn(String message);

  /** Throws an error at the key's line unless a condition holds. */
  default void require(boolean condition, String key, String cause) {
    if (!condition) {
      throw error(key, cause);
    }
  }

  /** A required quantity, in SI units. */
  double number(String key, Unit unit);

  default double number(String key) {
    return number(key, Unit.NONE);
  }

  default double number(String key, double fallback) {
    return has(key) ? number(key) : keep(key, fallback);
  }

  /** A required positive quantity, in SI units. */
  default double positive(String key, Unit unit) {
    double value = number(key, unit);
    require(value > 0, key, "it must be above 0");
    return value;
  }

  default double positive(String key, Unit unit, double fallback) {
    return has(key) ? positive(key, unit) : keep(key, fallback);
  }

  default OptionalDouble optionalPositive(String key, Unit unit) {
    return has(key) ? OptionalDouble.of(positive(key, unit)) : OptionalDouble.empty();
  }

  default long whole(String key, long least, long most) {
    double number = number(key);
    String text = text(key);
    BigDecimal value =
        text.matches("-?\\d{1,30}") ? new BigDecimal(text) : BigDecimal.valueOf(number);
    boolean within =
        value.compareTo(BigDecimal.valueOf(least)) >= 0
            && value.compareTo(BigDecimal.valueOf(most)) <= 0;
    String rule = "it must be a whole number from " + least + " to " + most;
    require(within && number == Math.rint(number), key, rule + ", not " + text);
    return keep(key, value.longValue());
  }

  default long whole(String key, long least, long most, long fallback) {
    return has(key) ? whole(key, least, most) : keep(key, fallback);
  }

  /** One of the choices; with no fallback the key is required. */
  default String choice(String key, Collection<String> choices, @Nullable String fallback) {
    String chosen = fallback != null && !has(key) ? fallback : among(choices, key, text(key));
    if (fallback == null) {
      explain(key + ": " + chosen);
    }
    return keep(key, chosen);
  }

  /** One or more of the choices, each at most once; with an empty fallback the key is required. */
  default List<String> choices(String key, Collection<String> choices, List<String> fallback) {
    if (!fallback.isEmpty() && !has(key)) {
      return keep(key, fallback);
    }
    texts(key).forEach(text -> among(choices, key, text));
    return words(key);
  }

  private String among(Collection<String> choices, String key, String text) {
    if (!choices.contains(text)) {
      throw error(key, "unknown value '" + text + "'" + Suggestions.offer(text, choices));
    }
    return text;
  }

  /** One or more distinct words. */
  default List<String> words(String key) {
    List<String> words = texts(key);
    require(Set.copyOf(words).size() == words.size(), key, "a name is there twice");
    return words;
  }

  /** true or false. */
  default boolean flag(String key, boolean fallback) {
    String word = has(key) ? text(key).toLowerCase(Locale.ROOT) : String.valueOf(fallback);
    require(word.matches("true|yes|false|no"), key, "expected true or false, found '" + word + "'");
    return keep(key, word.matches("true|yes"));
  }

  /** An optional name made of letters, digits and underscores; empty when absent. */
  default String identifier(String key) {
    String name = has(key) ? text(key) : "";
    boolean valid = name.matches("([A-Za-z0-9]+(_[A-Za-z0-9]+){0,5})?") && name.length() <= 40;
    require(valid, key, "use up to 40 letters, digits and single underscores");
    return name;
  }
}
