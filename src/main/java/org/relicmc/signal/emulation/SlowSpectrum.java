package org.relicmc.signal.emulation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.Options;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.PointKey;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Spectrum;
import org.relicmc.signal.StepLadder;
import org.relicmc.signal.user.NamedFunction;

/**
 * A spectrum that its user calls slow. Asked for many frequencies, it computes a few hundred of
 * them and interpolates the rest. A search or a sampler is given an {@link Emulation} in its place.
 */
public final class SlowSpectrum implements Spectrum {
  private static final String KEY = "emulate";
  private static final int USUAL_CALLS = 8000;
  private static final int USUAL_FREQUENCIES = 256;

  /** Results for so many points are remembered, since several reports ask for the same ones. */
  private static final int MOST_REMEMBERED = 256;

  private final Spectrum exact;
  private final Bounds given;
  private final int calls;
  private final int frequencies;
  private final Map<List<PointKey>, Consumer<double[]>> remembered = new ConcurrentHashMap<>();

  private SlowSpectrum(Spectrum exact, Bounds given, int calls, int frequencies) {
    this.given = given;
    this.exact = exact;
    this.calls = calls;
    this.frequencies = frequencies;
  }

  /**
   * Reads the key {@code emulate}, and returns a spectrum as it is if that is false or absent.
   *
   * @param given the ranges of its parameters, which no derivative leaves
   */
  public static Spectrum ifAsked(Options options, Spectrum exact, Bounds given) {
    if (!options.isMap(KEY)) {
      return options.flag(KEY, false)
          ? new SlowSpectrum(exact, given, USUAL_CALLS, USUAL_FREQUENCIES)
          : exact;
    }
    Options keys = options.optionalSection(KEY);
    return new SlowSpectrum(
        exact,
        given,
        (int) keys.whole("calls", 100, 1_000_000, USUAL_CALLS),
        (int) keys.whole("frequencies", 16, 16_384, USUAL_FREQUENCIES));
  }

  /** The spectrum with no interpolation. */
  Spectrum exact() {
    return exact;
  }

  /** The calls after which the training of an emulator gives up. */
  int calls() {
    return calls;
  }

  /** The frequencies of the first call for a point. */
  int frequencies() {
    return frequencies;
  }

  @Override
  public List<Parameter> parameters() {
    return exact.parameters();
  }

  @Override
  public Optional<String> fault(double[] values, double[] hz) {
    return exact.fault(values, Vectors.select(hz, Vectors.evenRows(hz.length, frequencies)));
  }

  @Override
  public Optional<NamedFunction> function() {
    return exact
        .function()
        .map(one -> new NamedFunction(one.name(), one.function(), one.abscissae(), true));
  }

  @Override
  public List<Refinement> refinements(Bounds bounds) {
    return List.of(new Refinement(this, exact, "raise emulate.frequencies from " + frequencies));
  }

  @Override
  public Evaluator at(double[] hz) {
    Function<double[], Consumer<double[]>> writer =
        hz.length > frequencies ? thinned(hz) : whole(hz);
    PointKey grid = new PointKey(hz);
    return new Evaluator() {
      @Override
      public void omega(double[] values, double[] out) {
        if (remembered.size() > MOST_REMEMBERED) {
          remembered.clear();
        }
        List<PointKey> key = List.of(grid, new PointKey(values.clone()));
        Consumer<double[]> known = remembered.get(key);
        if (known == null) {
          known = writer.apply(values);
          remembered.put(key, known);
        }
        known.accept(out);
      }

      @Override
      public void derivative(
          double[] values, int index, Parameter parameter, double[] omega, double[] out) {
        BatchEvaluator each =
            (points, rows) ->
                IntStream.range(0, points.size()).forEach(p -> omega(points.get(p), rows.get(p)));
        new StepLadder(each, values, index, omega, given).slope(out);
      }
    };
  }

  private double[] exactly(double[] hz, double[] values) {
    double[] omega = new double[hz.length];
    exact.at(hz).omega(values, omega);
    return omega;
  }

  /** For some values, what writes Ω from a call at every frequency. */
  private Function<double[], Consumer<double[]>> whole(double[] hz) {
    return values -> {
      double[] omega = exactly(hz, values);
      return out -> System.arraycopy(omega, 0, out, 0, out.length);
    };
  }

  /** For some values, what writes Ω from calls at some of the frequencies. */
  private Function<double[], Consumer<double[]>> thinned(double[] hz) {
    double[] positions = Vectors.map(hz, Math::log);
    double[] sortedHz = Arrays.stream(hz).sorted().toArray();
    double[] sorted = Vectors.map(sortedHz, Math::log);
    int last = sorted.length - 1;
    double[] first = evenlyAmong(sorted, 0, last, frequencies);
    if (first.length < 5) {
      return whole(hz);
    }
    Tracer.Divider divider =
        (low, high) ->
            Arrays.stream(
                    evenlyAmong(
                        sorted,
                        Arrays.binarySearch(sorted, low),
                        Arrays.binarySearch(sorted, high),
                        Tracer.PARTS + 1))
                .filter(node -> node > low && node < high)
                .toArray();
    return values -> {
      Cubics curve =
          Tracer.trace(
              first,
              nodes ->
                  Vectors.map(
                      exactly(
                          Vectors.map(nodes, node -> sortedHz[Arrays.binarySearch(sorted, node)]),
                          values),
                      Cubics::log),
              divider);
      return out -> curve.omega(positions, 0, out);
    };
  }

  /**
   * Up to so many of the ascending positions from one index to another, evenly spread and with both
   * ends.
   */
  private static double[] evenlyAmong(double[] sorted, int from, int to, int count) {
    if (to - from < count) {
      return Arrays.stream(sorted, from, to + 1).distinct().toArray();
    }
    return Arrays.stream(Vectors.linear(sorted[from], sorted[to], count))
        .map(
            wanted -> {
              int found = Arrays.binarySearch(sorted, from, to + 1, wanted);
              int above = Math.min(to, -found - 1);
              return found >= 0
                  ? wanted
                  : sorted[above] - wanted < wanted - sorted[above - 1]
                      ? sorted[above]
                      : sorted[above - 1];
            })
        .distinct()
        .toArray();
  }
}
