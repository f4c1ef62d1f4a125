package org.relicmc.engine;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.relicmc.support.Cancellation;
import org.relicmc.support.Stopped;

/** One request of Python's while it is served. Any thread may call back through it. */
final class Call {
  private final int number;
  private final Consumer<Message> python;
  private final Cancellation cancellation = new Cancellation();
  private final Map<Integer, CompletableFuture<double[][]>> awaited = new ConcurrentHashMap<>();
  private final AtomicInteger tickets = new AtomicInteger();

  /** Takes the request's number, and what sends a message to Python. */
  Call(int number, Consumer<Message> python) {
    this.number = number;
    this.python = python;
  }

  Cancellation cancellation() {
    return cancellation;
  }

  /**
   * Has the Python thread that made this call evaluate a function, and waits for the values.
   *
   * @throws Stopped if Python ends the call instead, as it does when the function raises
   */
  double[][] evaluate(String function, double[] abscissae, double[][] points) {
    int ticket = tickets.incrementAndGet();
    CompletableFuture<double[][]> values = new CompletableFuture<>();
    awaited.put(ticket, values);
    try {
      cancellation.check();
      python.accept(
          new Message(Message.Kind.EVALUATE, number, ticket, function, abscissae, points));
      return values.join();
    } catch (CancellationException e) {
      throw new Stopped();
    } finally {
      awaited.remove(ticket);
    }
  }

  /** Hands a function's values to the thread that waits for them. */
  void deliver(Message values) {
    CompletableFuture<double[][]> waiting = awaited.get(values.subject());
    if (waiting != null) {
      waiting.complete(values.matrix());
    }
  }

  /** Asks the work to end, and wakes the threads that wait for a function. */
  void stop() {
    cancellation.request();
    awaited.values().forEach(waiting -> waiting.cancel(false));
  }

  /** A writer whose text Python shows as progress, at each flush. */
  PrintWriter progress() {
    return new PrintWriter(
        new StringWriter() {
          @Override
          public void flush() {
            python.accept(new Message(Message.Kind.PROGRESS, number, 0, toString()));
            getBuffer().setLength(0);
          }
        });
  }

  /** The message that ends this call with an exit code and some text. */
  Message done(int code, String text) {
    return new Message(Message.Kind.DONE, number, code, text);
  }

  /** The message that ends this call with rows of numbers and some text. */
  Message done(double[][] rows, String text) {
    return new Message(Message.Kind.DONE, number, 0, text, new double[0], rows);
  }
}
