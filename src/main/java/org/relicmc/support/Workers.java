package org.relicmc.support;

import java.util.ArrayList;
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
import java.util.function.Supplier;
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

  /** The results of two tasks. */
  public record Both<A, B>(A first, B second) {}

  /**
   * Does two tasks in turn or, given a second thread, at once. Either may use these workers too.
   */
  public <A, B> Both<A, B> both(Supplier<A> first, Supplier<B> second) {
    List<A> ofFirst = new ArrayList<>();
    List<B> ofSecond = new ArrayList<>();
    forEach(
        2,
        i -> {
          if (i == 0) {
            ofFirst.add(first.get());
          } else {
            ofSecond.add(second.get());
          }
        });
    return new Both<>(ofFirst.get(0), ofSecond.get(0));
  }

  /** The same where the first has no result. */
  public <T> T beside(Runnable first, Supplier<T> second) {
    return both(
            () -> {
              first.run();
              return true;
            },
            second)
        .second();
  }
}
