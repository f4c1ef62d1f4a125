package org.relicmc.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Runs independent tasks, no more than so many at once, with tasks within tasks counted too. Unlike
 * a parallel stream, it waits for the tasks that are running when one fails, and throws that task's
 * exception.
 */
public final class Workers {
  public static final Workers ONE = new Workers(1);

  /** The pool's threads end when they have been idle for a while, and keep no program alive. */
  private static final ExecutorService POOL = Executors.newCachedThreadPool(Workers::daemon);

  private final int threads;

  /** A running task holds one permit, and releases it while it waits for tasks that it started. */
  private final Semaphore permits;

  private final Set<Thread> holders = ConcurrentHashMap.newKeySet();

  public Workers(int threads) {
    this.threads = threads;
    this.permits = new Semaphore(threads, true);
  }

  private static Thread daemon(Runnable loop) {
    Thread thread = new Thread(loop, "relicmc worker");
    thread.setDaemon(true);
    return thread;
  }

  public int threads() {
    return threads;
  }

  /** Runs tasks 0 to {@code count - 1}. */
  public void forEach(int count, IntConsumer task) {
    inTurns(
        count,
        i -> {
          task.accept(i);
          return false;
        });
  }

  /**
   * Gives tasks 0 to {@code count - 1} turns, for as long as each asks for another. Short turns let
   * all the threads finish together.
   */
  public void inTurns(int count, IntPredicate turn) {
    Batch batch = new Batch(count, turn);
    if (threads == 1 || count < 2) {
      while (batch.open()) {
        batch.next();
      }
    } else {
      runInParallel(batch, Math.min(threads, count) - 1);
    }
    batch.rethrow();
  }

  private void runInParallel(Batch batch, int helpers) {
    boolean nested = holders.contains(Thread.currentThread());
    if (nested) {
      release();
    }
    CompletableFuture<?>[] started = new CompletableFuture<?>[helpers];
    Arrays.setAll(started, unused -> CompletableFuture.runAsync(() -> serve(batch), POOL));
    serve(batch);
    CompletableFuture.allOf(started).join();
    if (nested) {
      acquire();
    }
  }

  private void serve(Batch batch) {
    while (batch.open()) {
      acquire();
      batch.next();
      release();
    }
  }

  private void acquire() {
    permits.acquireUninterruptibly();
    holders.add(Thread.currentThread());
  }

  private void release() {
    holders.remove(Thread.currentThread());
    permits.release();
  }

  /** Some tasks, of which those that wait for a turn stand in a queue. */
  private static final class Batch {
    private final IntPredicate turn;
    private final Queue<Integer> waiting;
    private final Thread caller = Thread.currentThread();
    private final Map<Integer, Throwable> failures = new ConcurrentSkipListMap<>();

    Batch(int count, IntPredicate turn) {
      this.turn = turn;
      this.waiting = new ConcurrentLinkedQueue<>(IntStream.range(0, count).boxed().toList());
    }

    boolean open() {
      return !waiting.isEmpty() && failures.isEmpty() && !caller.isInterrupted();
    }

    void next() {
      Integer task = open() ? waiting.poll() : null;
      if (task == null) {
        return;
      }
      try {
        if (turn.test(task)) {
          waiting.add(task);
        }
      } catch (RuntimeException | Error e) {
        failures.put(task, e);
      }
    }

    /**
     * Throws the failure of the first task that failed, or else says that the caller was
     * interrupted.
     */
    void rethrow() {
      for (Throwable first : failures.values()) {
        if (first instanceof Error error) {
          throw error;
        }
        throw (RuntimeException) first;
      }
      if (!waiting.isEmpty()) {
        throw new Stopped();
      }
    }
  }

  /** The results of tasks 0 to {@code count - 1}, in that order. */
  public <T> List<T> map(int count, IntFunction<T> task) {
    Map<Integer, T> results = new ConcurrentSkipListMap<>();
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
    B ofSecond = beside(() -> ofFirst.add(first.get()), second);
    return new Both<>(ofFirst.get(0), ofSecond);
  }

  /** Does two tasks, at once if there is a second thread, and returns the second's result. */
  public <T> T beside(Runnable first, Supplier<T> second) {
    List<T> result = new ArrayList<>();
    List<Runnable> tasks = List.of(first, () -> result.add(second.get()));
    forEach(2, i -> tasks.get(i).run());
    return result.get(0);
  }
}
