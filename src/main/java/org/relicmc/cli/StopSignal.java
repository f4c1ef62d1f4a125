package org.relicmc.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.relicmc.support.Cancellation;
import org.relicmc.support.Stopped;

/**
 * While open, SIGTERM, Ctrl-C and the caller's cancellation only ask the work to stop, and the JVM
 * waits until it has.
 */
final class StopSignal implements AutoCloseable {
  private static final long PATIENCE_SECONDS = 60;

  private final CountDownLatch finished = new CountDownLatch(1);
  private final Thread hook = new Thread(this::await);
  private final Cancellation cancellation;
  private volatile boolean requested;

  StopSignal(Cancellation cancellation) {
    this.cancellation = cancellation;
    cancellation.defer(true);
    Runtime.getRuntime().addShutdownHook(hook);
  }

  private void await() {
    requested = true;
    try {
      finished.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  boolean requested() {
    return requested || cancellation.requested();
  }

  /** Says that the work is safe, so that the JVM need wait no longer. */
  void release() {
    finished.countDown();
    cancellation.defer(false);
  }

  @Override
  public void close() {
    release();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      throw new Stopped();
    }
  }
}
