package org.relicmc.input;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.relicmc.inference.sampler.Progress;
import org.relicmc.support.Workers;

/**
 * What long work may use.
 *
 * @param meters gives a meter for a task of so many steps
 */
public record Effort(Workers workers, BiFunction<String, Long, Meter> meters) {
  public static final Effort PLAIN = new Effort(Workers.ONE, (task, steps) -> done -> {});

  /**
   * The results of tasks 0 to {@code count - 1}, in that order, with a meter of how many are done.
   */
  public <T> List<T> map(String name, int count, IntFunction<T> task) {
    AtomicLong done = new AtomicLong();
    try (Meter meter = meters.apply(name, (long) count)) {
      return workers.map(
          count,
          index -> {
            T result = task.apply(index);
            meter.show(done.incrementAndGet());
            return result;
          });
    }
  }

  /** Shows how far a task has come. */
  @FunctionalInterface
  public interface Meter extends AutoCloseable {
    void show(long done);

    /** Shows how far one phase of the task has come, in its own count. */
    default void show(Progress phase) {}

    @Override
    default void close() {}
  }
}
