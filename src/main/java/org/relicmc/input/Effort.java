package org.relicmc.input;

import java.util.function.BiFunction;
import org.relicmc.support.Workers;

/**
 * What a long reading may use.
 *
 * @param meters gives a meter for a task of so many steps
 */
public record Effort(Workers workers, BiFunction<String, Long, Meter> meters) {
  public static final Effort PLAIN = new Effort(Workers.ONE, (task, steps) -> done -> {});

  /** Shows how far a task has come. */
  @FunctionalInterface
  public interface Meter extends AutoCloseable {
    void show(long done);

    @Override
    default void close() {}
  }
}
