package org.relicmc.cli;

import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.relicmc.inference.sampler.Progress;
import org.relicmc.input.Effort;

/**
 * A progress bar with the time left. It shows only where the console draws one, and not for brief
 * work.
 */
final class ProgressMeter implements Effort.Meter {
  private static final int WIDTH = 78;
  private static final long DELAY_NANOS = 500_000_000;

  private final Console console;
  private final Progress usual;
  private final long started = System.nanoTime();
  private @Nullable ProgressBar bar;

  ProgressMeter(Console console, String task, long total) {
    this.console = console;
    this.usual = new Progress(task, 0, total);
  }

  @Override
  public synchronized void show(long done) {
    show(new Progress(usual.task(), done, usual.total()));
  }

  /** A new phase or total starts a new estimate of the time left. */
  @Override
  public synchronized void show(Progress progress) {
    if (!console.showsProgress() || System.nanoTime() - started < DELAY_NANOS) {
      return;
    }
    long done =
        progress.total() == Progress.OPEN
            ? progress.done()
            : Math.min(progress.total(), progress.done());
    if (bar == null
        || !progress.task().equals(bar.getTaskName())
        || (progress.total() != Progress.OPEN && progress.total() != bar.getMax())) {
      close();
      bar =
          new ProgressBarBuilder()
              .setTaskName(progress.task())
              .setInitialMax(progress.total())
              .startsFrom(done, java.time.Duration.ZERO)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(250)
              .continuousUpdate()
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
              .build();
    }
    bar.stepTo(done);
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
