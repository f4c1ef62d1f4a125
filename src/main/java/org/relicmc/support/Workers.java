package org.relicmc.support;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Runs independent tasks on a JDK thread pool. Unlike a parallel stream, it waits for the tasks
 * that are running when one fails, and throws that task's own exception.
 */
public record Workers(int threads) {
  public static final Workers ONE = new Workers(1);

  /** Runs tasks 0 to {@code count - 1}. */
  public void forEach(int count, IntConsumer task) {
    if (threads == 1 || count < 2) {
      IntStream.range(0, count).forEach(task);
      return;
    }
    ExecutorService pool = Executors.newFixedThreadPool(Math.min(threads, count));
    try {
      AtomicInteger next = new AtomicInteger();
      Callable<Object> loop =
          Executors.callable(
              () -> {
                try {
                  IntStream.generate(next::getAndIncrement).takeWhile(i -> i < count).forEach(task);
                } finally {
                  next.set(count);
                }
              });
      for (Future<Object> result :
          pool.invokeAll(Collections.nCopies(Math.min(threads, count), loop))) {
        result.get();
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException own ? own : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Stopped();
    } finally {
      pool.shutdown();
    }
  }

  /** The results of tasks 0 to {@code count - 1}, in that order. */
  public <T> List<T> map(int count, IntFunction<T> task) {
    Map<Integer, T> results = Collections.synchronizedMap(new TreeMap<>());
    forEach(count, i -> results.put(i, task.apply(i)));
    return List.copyOf(results.values());
  }
}
