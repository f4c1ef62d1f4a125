package org.relicmc.support;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets one thread stop another's work. The worker is interrupted, which {@link Workers} notices,
 * unless it has deferred that in order to save its state first.
 */
public final class Cancellation {
  private @Nullable Thread worker;
  private boolean deferred;
  private volatile boolean requested;

  /** Does some work on this thread, which is interrupted only while that lasts. */
  public <T> T during(Supplier<T> work) {
    try {
      attach(Thread.currentThread());
      return work.get();
    } finally {
      attach(null);
      Thread.interrupted();
    }
  }

  private synchronized void attach(@Nullable Thread thread) {
    worker = thread;
    interruptIfDue();
  }

  /** Asks the work to stop. */
  public synchronized void request() {
    requested = true;
    interruptIfDue();
  }

  public boolean requested() {
    return requested;
  }

  /** Throws {@link Stopped} if a stop was requested. */
  public void check() {
    if (requested) {
      throw new Stopped();
    }
  }

  /** Says whether the work polls {@link #requested} for now, and must not be interrupted. */
  public synchronized void defer(boolean polls) {
    deferred = polls;
    interruptIfDue();
  }

  public synchronized boolean isDeferred() {
    return deferred;
  }

  private void interruptIfDue() {
    if (requested && !deferred && worker != null) {
      worker.interrupt();
    }
  }
}
