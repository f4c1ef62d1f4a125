package org.relicmc.engine;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.PriorWideLikelihood;
import org.relicmc.analysis.RoughDraws;
import org.relicmc.api.Points;
import org.relicmc.api.Session;
import org.relicmc.input.Effort;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.io.text.Json;
import org.relicmc.model.Truth;
import org.relicmc.signal.Signal;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.Stopped;
import org.relicmc.support.Suggestions;
import org.relicmc.support.Workers;

/** The {@link Session} behind a {@code Model} in Python. It answers one call at a time. */
final class ServedModel {
  /** The points that one thread takes at a time, when each is quick. */
  private static final int BATCH = 512;

  private final Session session;
  private final Points checked;
  private final Workers workers;
  private final boolean callsPython;
  private final ReentrantLock turn = new ReentrantLock(true);
  private volatile Call current;
  private volatile @Nullable PriorWideLikelihood likelihood;

  /** Reads a run. With no seed in it the seed is 1, so that every process sees the same data. */
  ServedModel(Order order, Call call) {
    this.current = call;
    this.callsPython = order.hasFunctions();
    Workers all = new Workers(Runtime.getRuntime().availableProcessors());
    this.workers = callsPython ? Workers.ONE : all;
    List<String> words = order.words();
    Effort effort = new Effort(all, Effort.PLAIN.meters());
    RunFile.Request request =
        new RunFile.Request(
            words.subList(1, words.size()),
            () -> 1,
            false,
            effort,
            order.catalogue(() -> current),
            order.directory());
    this.session = Session.of(RunFile.read(Path.of(words.get(0)), request));
    this.checked = new Points(session.file(), session.experiment());
  }

  /** The names, priors and warnings of the model, and the identity of its settings, as JSON. */
  String description() {
    return text(
        new Json()
            .put("parameters", PriorJson.of(session.experiment().hypothesis()))
            .put("independent", PriorJson.isIndependent(session.experiment().space()))
            .put("fixed", session.experiment().hypothesis().fixed().byName())
            .put("identity", session.settings().identity())
            .put("warnings", session.warnings()));
  }

  private static String text(Json json) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      json.writeTo(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toString(StandardCharsets.UTF_8);
  }

  /** Whether a question is one of a sampler's, at one point, and needs nothing of Python. */
  boolean answersAtOnce(Message question) {
    return question.matrix().length == 1
        && switch (question.text()) {
          case "log_prior", "prior_transform" -> true;
          case "log_likelihood" -> likelihood != null && !callsPython;
          default -> false;
        };
  }

  /** Answers a question, with a row for each of its points. */
  Message answer(Call call, Message question) {
    try {
      turn.lockInterruptibly();
    } catch (InterruptedException e) {
      throw new Stopped();
    }
    try {
      current = call;
      return answer(question.text(), question.vector(), question.matrix());
    } catch (IllegalArgumentException e) {
      // This is how a session refuses a point.
      throw new InputException(String.valueOf(e.getMessage()));
    } finally {
      turn.unlock();
    }
  }

  private Message answer(String question, double[] hz, double[][] points) {
    if (question.startsWith("omega ")) {
      Signal signal = components(question.substring("omega ".length()));
      return current.done(inBatches(points, BATCH, batch -> checked.omega(signal, hz, batch)), "");
    }
    return switch (question) {
      case "log_likelihood" -> logLikelihood(points);
      case "log_prior" -> each(points, BATCH, point -> new double[] {session.logPrior(point)});
      case "prior_transform" -> each(points, BATCH, session::priorTransform);
      case "fisher" ->
          each(
              points,
              1,
              point ->
                  Arrays.stream(session.fisher(point)).flatMapToDouble(Arrays::stream).toArray());
      case "snr" -> each(points, 1, point -> new double[] {session.snr(point)});
      case "rough_draws" ->
          current.done(RoughDraws.of(session.experiment(), session.observations()), "");
      default -> throw new IllegalStateException("no such question: " + question);
    };
  }

  /** The whole signal, its background, or the component of some name. */
  private Signal components(String name) {
    Signal signal = session.experiment().signal();
    Map<String, Signal> named = new LinkedHashMap<>();
    named.put("total", signal);
    named.put("background", signal.sought());
    signal.parts().forEach(part -> named.put(part.name(), signal.only(part)));
    Signal found = named.get(name);
    if (found == null) {
      throw new InputException(
          "the signal has no component '" + name + "'" + Suggestions.offer(name, named.keySet()));
    }
    return found;
  }

  /**
   * ln L, which is −∞ where the spectrum fails. The text then says why, of the first such point.
   */
  private Message logLikelihood(double[][] points) {
    Experiment experiment = session.experiment();
    if (likelihood == null) {
      // Nothing is known of how smooth a function is, and finding out would take many calls.
      boolean compress = experiment.compress() && !callsPython;
      likelihood = new PriorWideLikelihood(experiment, session.observations(), compress);
    }
    PriorWideLikelihood prepared = likelihood;
    double[][] rows =
        inBatches(points, BATCH, batch -> column(prepared.atEach(checked.values(batch))));
    String fault = "";
    for (int p = 0; p < rows.length; p++) {
      if (Double.isNaN(rows[p][0])) {
        rows[p][0] = Double.NEGATIVE_INFINITY;
        fault = fault.isEmpty() ? fault(points[p]) : fault;
      }
    }
    return current.done(rows, fault);
  }

  private String fault(double[] point) {
    Experiment experiment = session.experiment();
    Truth truth = Truth.of(experiment.model(), checked.values(point));
    return experiment
        .fault(truth, Limits.FREQUENCIES)
        .orElse("the likelihood has no value at " + Arrays.toString(point));
  }

  private static double[][] column(double[] values) {
    double[][] rows = new double[values.length][1];
    for (int p = 0; p < rows.length; p++) {
      rows[p][0] = values[p];
    }
    return rows;
  }

  private Message each(double[][] points, int batchSize, UnaryOperator<double[]> ofPoint) {
    UnaryOperator<double[][]> ofBatch =
        batch -> Arrays.stream(batch).map(ofPoint).toArray(double[][]::new);
    return current.done(inBatches(points, batchSize, ofBatch), "");
  }

  /** Shares the points among the threads. A call that is stopped ends between two batches. */
  private double[][] inBatches(double[][] points, int size, UnaryOperator<double[][]> ofBatch) {
    if (points.length <= size) {
      return ofBatch.apply(points);
    }
    double[][] rows = new double[points.length][];
    workers.forEach(
        (points.length + size - 1) / size,
        b -> {
          int end = Math.min(points.length, (b + 1) * size);
          double[][] done = ofBatch.apply(Arrays.copyOfRange(points, b * size, end));
          System.arraycopy(done, 0, rows, b * size, done.length);
        });
    return rows;
  }
}
