package org.relicmc.support;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The keys that a user gave one model. A signal or detector reads its own keys through this, so
 * adding one needs no change to the run-file reader. A key that nobody reads is an error.
 */
public interface Options {
  boolean has(String key);

  /** A required positive quantity, in SI units. */
  double positive(String key, Unit unit);

  /** An optional positive quantity, in SI units. */
  double positive(String key, Unit unit, double fallback);

  /** Whether the key holds a number rather than a word. */
  boolean isNumber(String key);

  /** One of the choices; with no fallback the key is required. */
  String choice(String key, Collection<String> choices, @Nullable String fallback);

  /** One or more of the choices, each at most once. */
  List<String> choices(String key, Collection<String> choices);

  /** An optional name made of letters, digits and underscores; empty when absent. */
  String identifier(String key);

  /** The two-column files that the key names, in order. */
  List<Curve> curves(String key);

  /** An error that points at the key's line. */
  InputException error(String key, String cause);

  void warn(String message);
}
