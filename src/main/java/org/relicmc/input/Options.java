package org.relicmc.input;

import java.util.Collection;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.relicmc.numerics.Curve;
import org.relicmc.support.InputException;
import org.relicmc.support.Unit;

/**
 * The keys that a user gave one signal, detector or data set. Each reads its own keys through this,
 * which gives it units, errors with line numbers, and its place in the resolved settings. A key
 * that nobody reads is an error.
 */
public interface Options {
  Set<String> keys();

  boolean has(String key);

  /** Whether the key holds a number rather than a word. */
  boolean isNumber(String key);

  boolean isMap(String key);

  String text(String key);

  default double number(String key) {
    return number(key, Unit.NONE);
  }

  /** A required quantity, in SI units. */
  double number(String key, Unit unit);

  double number(String key, double fallback);

  /** A required positive quantity, in SI units. */
  double positive(String key, Unit unit);

  double positive(String key, Unit unit, double fallback);

  OptionalDouble optionalPositive(String key, Unit unit);

  long whole(String key, long least, long most);

  long whole(String key, long least, long most, long fallback);

  /** A list of exactly so many frequencies; {@code form} shows the user how to write it. */
  double[] frequencies(String key, int count, String form);

  /** One of the choices; with no fallback the key is required. */
  String choice(String key, Collection<String> choices, @Nullable String fallback);

  /** One or more of the choices, each at most once; with an empty fallback the key is required. */
  List<String> choices(String key, Collection<String> choices, List<String> fallback);

  /** true or false. */
  boolean flag(String key, boolean fallback);

  /** An optional name made of letters, digits and underscores; empty when absent. */
  String identifier(String key);

  /**
   * The curves in the files that the key names, in order. It reads {@link CurveColumns#KEYS} too.
   */
  List<Curve> curves(String key, CurveQuantity quantity);

  /** The curves in the one file that the key names, which has a column for each parameter. */
  CurveFamily family(String key, CurveQuantity quantity, List<String> parameters);

  /** One or more distinct words. */
  List<String> words(String key);

  DataFile file(String key);

  /** One or more files of a time series, each of which may be written FILE:DATASET. */
  SeriesSource series(String key);

  /** One or more words, which may repeat. */
  List<String> texts(String key);

  /** Ranges, each written [from, to]; none if the key is absent. */
  List<double[]> ranges(String key, Unit unit);

  /** A required map. A bare word stands for a map with that word under {@code shorthand}. */
  Options section(String key, String shorthand);

  /**
   * A required list of maps, among which a bare word stands for a map with that word under {@code
   * shorthand}. Unlike a map, the word is recorded as it was written.
   */
  List<Options> wordsOrMaps(String key, String shorthand);

  /** A map that may be absent, and is then empty. */
  Options optionalSection(String key);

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
}
