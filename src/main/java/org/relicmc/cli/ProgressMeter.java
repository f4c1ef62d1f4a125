package org.relicmc.cli;

import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.relicmc.input.Effort;

/**
 * A progress bar with the time left. It shows only where the console draws one, and not for brief
 * work.
 */
final class ProgressMeter implements Effort.Meter {
  private static final int WIDTH = 78;
  private static final long DELAY_NANOS = 500_000_000;

  private final Console console;
  private final long total;
  private final long started = System.nanoTime();
  private @Nullable ProgressBar bar;
  private String task;

  ProgressMeter(Console console, String task, long total) {
    this.console = console;
    this.task = task;
    this.total = total;
  }

  @Override
  public synchronized void show(long done) {
    show(task, done);
  }

  /** Shows the count so far. A new task starts a new estimate of the time left. */
  synchronized void show(String name, long done) {
    if (!console.showsProgress() || System.nanoTime() - started < DELAY_NANOS) {
      return;
    } else if (bar == null || !name.equals(task)) {
      close();
      task = name;
      bar =
          new ProgressBarBuilder()
              .setTaskName(name)
              .setInitialMax(total)
              .startsFrom(Math.min(total, done), java.time.Duration.ZERO)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(250)
              .continuousUpdate()
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
              .build();
    }
    bar.stepTo(Math.min(total, done));
  }

  private void draw(String line) {
    console.progress().ifPresent(writer -> writer.append('\r').append(line).flush());
  }

  @Override
  public synchronized void close() {
    if (bar != null) {
      bar.close();
      bar = null;
      draw(" ".repeat(WIDTH) + "\r");
    }
  }
}
