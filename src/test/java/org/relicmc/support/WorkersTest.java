package org.relicmc.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkersTest {
  @ParameterizedTest
  @CsvSource({"1, 5", "3, 0", "3, 1", "3, 500", "8, 2"})
  void everyTaskRunsOnceAndResultsKeepTheirOrder(int threads, int count) {
    AtomicInteger calls = new AtomicInteger();
    List<Integer> results =
        new Workers(threads)
            .map(
                count,
                i -> {
                  calls.incrementAndGet();
                  return -i;
                });
    assertThat(results).isEqualTo(IntStream.range(0, count).map(i -> -i).boxed().toList());
    assertThat(calls).hasValue(count);
  }

  @Test
  void aFailureIsThrownAsItIsOnceRunningTasksHaveEnded() {
    RuntimeException failure = new InputException("mine");
    CompletableFuture<Void> started = new CompletableFuture<>();
    CompletableFuture<Void> failing = new CompletableFuture<>();
    AtomicInteger finished = new AtomicInteger();
    assertThatThrownBy(
            () ->
                new Workers(2)
                    .forEach(
                        2,
                        i -> {
                          if (i == 0) {
                            started.join();
                            failing.complete(null);
                            throw failure;
                          }
                          started.complete(null);
                          failing.join();
                          LockSupport.parkNanos(20_000_000);
                          finished.incrementAndGet();
                        }))
        .isSameAs(failure);
    assertThat(finished).hasValue(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void eachOfTwoTasksMayUseTheWorkersToo(int threads) {
    Workers workers = new Workers(threads);
    assertThat(workers.both(() -> workers.map(3, i -> i), () -> "second"))
        .isEqualTo(new Workers.Both<>(List.of(0, 1, 2), "second"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void aTaskHasTheTurnsThatItAsksForOneAfterAnother(int threads) {
    int[] turns = new int[4];
    new Workers(threads).inTurns(turns.length, i -> ++turns[i] < 1000 * (i + 1));
    assertThat(turns).containsExactly(1000, 2000, 3000, 4000);
  }

  @Test
  void aFailureEndsTheTurnsOfTheOthers() {
    assertThatThrownBy(
            () ->
                new Workers(2)
                    .inTurns(
                        3,
                        i -> {
                          if (i == 2) {
                            throw new RunFailure("mine");
                          }
                          return true;
                        }))
        .hasMessage("mine");
  }

  /** The inner tasks end only by meeting, so the thread that had nothing left must join in. */
  @Test
  @Timeout(60)
  void aFreeThreadHelpsWithTheTasksOfAnother() {
    Workers workers = new Workers(2);
    for (int round = 0; round < 50; round++) {
      CountDownLatch met = new CountDownLatch(2);
      workers.beside(
          () ->
              workers.forEach(
                  2,
                  i -> {
                    met.countDown();
                    while (met.getCount() > 0) {
                      Thread.yield();
                    }
                  }),
          () -> "nothing");
      assertThat(met.getCount()).isZero();
    }
  }

  @Test
  void tasksWithinTasksTakeNoMoreThreads() {
    Workers workers = new Workers(3);
    AtomicInteger running = new AtomicInteger();
    AtomicInteger most = new AtomicInteger();
    workers.forEach(
        20,
        outer ->
            workers.forEach(
                10,
                inner -> {
                  most.accumulateAndGet(running.incrementAndGet(), Math::max);
                  LockSupport.parkNanos(200_000);
                  running.decrementAndGet();
                }));
    assertThat(most.get()).isBetween(1, 3);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anInterruptOfTheCallerStopsTheTurns(int threads) {
    Thread caller = Thread.currentThread();
    assertThatThrownBy(
            () ->
                new Workers(threads)
                    .inTurns(
                        2,
                        i -> {
                          caller.interrupt();
                          return true;
                        }))
        .isInstanceOf(Stopped.class);
    assertThat(Thread.interrupted()).isTrue();
  }
}
