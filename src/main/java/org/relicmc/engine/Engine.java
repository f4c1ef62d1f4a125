package org.relicmc.engine;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.relicmc.cli.Caller;
import org.relicmc.cli.Main;

/**
 * Serves one Python process until its pipe closes. Requests are served at once, each by the thread
 * that read it, while another thread takes over the reading. So a short one waits for no thread to
 * wake, and a long one can be stopped.
 */
public final class Engine {
  /** How long stopped work may take to end, unless it is saving a checkpoint. */
  private static final long PATIENCE_MILLIS = 3000;

  /** How long the engine is idle before it gives memory back. */
  private static final long IDLE_MILLIS = 1000;

  private final DataInputStream in;
  private final OutputStream out;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Map<Integer, Call> calls = new ConcurrentHashMap<>();
  private final Map<Integer, ServedModel> models = new ConcurrentHashMap<>();
  private final long firstHeap = Runtime.getRuntime().totalMemory();
  private volatile long lastBusy;
  private volatile boolean leftGarbage;

  private Engine(InputStream in, OutputStream out) {
    this.in = new DataInputStream(new BufferedInputStream(in, 1 << 16));
    this.out = out;
  }

  /**
   * Reads requests from standard input. It answers on the pipe whose path is the one argument,
   * where nothing that the JVM prints can get between the messages, or else on standard output.
   */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    System.setProperty("java.awt.headless", "true");
    System.setOut(System.err);
    Engine engine =
        new Engine(
            new FileInputStream(FileDescriptor.in),
            arguments.length == 0
                ? new FileOutputStream(FileDescriptor.out)
                : new FileOutputStream(arguments[0], true));
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, fault) -> {
          Main.failed(fault, new PrintWriter(System.err, true, StandardCharsets.UTF_8));
          Runtime.getRuntime().halt(1);
        });
    engine.threads.execute(engine::listen);
    engine.collectWhenIdle();
  }

  /** Reads messages until one starts a call that may be long, and then serves that. */
  private void listen() {
    while (true) {
      Message message;
      try {
        message = Message.read(in);
      } catch (IOException e) {
        end();
        return;
      }
      switch (message.kind()) {
        case VALUES ->
            Optional.ofNullable(calls.get(message.call())).ifPresent(call -> call.deliver(message));
        case STOP -> threads.execute(() -> stop(message.call()));
        case DROP -> {
          models.remove(message.subject());
          leftGarbage = true;
        }
        default -> {
          Call call = new Call(message.call(), this::send);
          calls.put(message.call(), call);
          if (!isBrief(message)) {
            threads.execute(this::listen);
            serve(call, message);
            return;
          }
          serve(call, message);
        }
      }
    }
  }

  /** Whether a request is alone, and so brief that no other thread need read meanwhile. */
  private boolean isBrief(Message request) {
    ServedModel model =
        request.kind() == Message.Kind.QUESTION ? models.get(request.subject()) : null;
    return model != null && calls.size() == 1 && model.answersAtOnce(request);
  }

  private void serve(Call call, Message request) {
    Message answer;
    try {
      answer = call.cancellation().during(() -> answer(call, request));
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      StringWriter said = new StringWriter();
      answer = call.done(Main.failed(e, new PrintWriter(said)), said.toString());
    }
    calls.remove(request.call());
    lastBusy = System.nanoTime();
    send(answer);
  }

  private Message answer(Call call, Message request) {
    if (request.kind() == Message.Kind.QUESTION) {
      return Objects.requireNonNull(models.get(request.subject()), "no model")
          .answer(call, request);
    }
    leftGarbage = true;
    Order order = Order.parse(request.text());
    if (request.kind() == Message.Kind.OPEN) {
      ServedModel model = new ServedModel(order, call);
      String description = model.description();
      models.put(request.subject(), model);
      return call.done(0, description);
    }
    Caller caller =
        new Caller(
            order.catalogue(() -> call),
            order.directory(),
            order.showsProgress() ? Optional.of(call.progress()) : Optional.empty(),
            call.cancellation());
    StringWriter said = new StringWriter();
    PrintWriter silent = new PrintWriter(Writer.nullWriter());
    int code =
        Main.execute(caller, silent, new PrintWriter(said), order.words().toArray(new String[0]));
    return call.done(code, said.toString());
  }

  private void send(Message message) {
    byte[] bytes = message.encoded();
    synchronized (out) {
      try {
        out.write(bytes);
      } catch (IOException e) {
        // Python has gone, which the thread that reads finds too.
        calls.values().forEach(Call::stop);
      }
    }
  }

  /**
   * Stops a call. Work that does not notice is ended with the process, if no other call would be
   * lost; Python then starts another.
   */
  private void stop(int number) {
    Call call = calls.get(number);
    if (call == null) {
      send(new Message(Message.Kind.DONE, number, 1, ""));
      return;
    }
    call.stop();
    while (!await(() -> !calls.containsKey(number))) {
      if (calls.size() == 1 && !call.cancellation().isDeferred()) {
        Runtime.getRuntime().halt(1);
      }
    }
  }

  /** Ends the process, once every run has had a moment to save its checkpoint. */
  private void end() {
    calls.values().forEach(Call::stop);
    await(calls::isEmpty);
    Runtime.getRuntime().halt(0);
  }

  /** Waits a few seconds at most for a condition, and returns whether it came true. */
  private static boolean await(BooleanSupplier condition) {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(PATIENCE_MILLIS);
    while (!condition.getAsBoolean() && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
    }
    return condition.getAsBoolean();
  }

  /** Java collects only while it allocates, so an idle one would keep a large heap for good. */
  private void collectWhenIdle() throws InterruptedException {
    while (true) {
      Thread.sleep(IDLE_MILLIS);
      boolean idle =
          calls.isEmpty()
              && System.nanoTime() - lastBusy > TimeUnit.MILLISECONDS.toNanos(IDLE_MILLIS);
      long heap = Runtime.getRuntime().totalMemory();
      if (idle && leftGarbage && heap > firstHeap) {
        leftGarbage = false;
        System.gc();
      }
    }
  }
}
