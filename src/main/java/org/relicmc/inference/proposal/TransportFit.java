package org.relicmc.inference.proposal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;

/**
 * Fits a {@link TriangularMap} to points: the order of the coordinates, and each one's warp, shift
 * and scale.
 */
final class TransportFit {
  private static final double NONE = Double.POSITIVE_INFINITY;
  private static final int ANY_DEGREE = Integer.MAX_VALUE;

  /** With more coordinates left than this, their order is not reconsidered after each choice. */
  private static final int MOST_REORDERED = 12;

  private final Regression regression;
  private final List<Warp> inputs;
  private final List<List<Output>> outputs = new ArrayList<>();

  /** A coordinate under one warp, with the mean of ln of the warp's slope. */
  private record Output(
      Warp warp, double[] values, Regression.Response response, double logSlope) {}

  /** A layer, with the mean of ln of the Gaussian density that it gives its coordinate. */
  private record Scored(TriangularMap.Layer layer, double score) {}

  private TransportFit(WeightedPoints sample, Bounds bounds, int candidates) {
    int d = sample.dimension();
    this.inputs = IntStream.range(0, d).mapToObj(a -> inputWarp(sample.column(a))).toList();
    this.regression =
        new Regression(
            new WeightedPoints(
                Arrays.stream(sample.points())
                    .map(x -> Vectors.of(d, a -> TriangularMap.input(inputs.get(a), x[a])))
                    .toArray(double[][]::new),
                sample.weights()),
            candidates,
            sample.effectiveSize());
    BitSet every = new BitSet();
    every.set(0, d);
    for (int a = 0; a < d; a++) {
      double[] x = sample.column(a);
      // A logit makes a flat density logistic, and this softness makes that nearly Gaussian.
      outputs.add(
          Stream.of(
                  Warp.of(x, -NONE, NONE, NONE),
                  Warp.of(x, -NONE, NONE, 0.4),
                  Warp.of(x, bounds.lower()[a], bounds.upper()[a], 1.5))
              .map(
                  warp -> {
                    double[] values = Vectors.map(x, warp::apply);
                    return new Output(
                        warp,
                        values,
                        regression.response(values, every, ANY_DEGREE),
                        regression.mean(Vectors.map(x, v -> Math.log(warp.slope(v)))));
                  })
              .toList());
    }
  }

  /** Heavy tails are drawn in, or a few far points would decide every polynomial. */
  private static Warp inputWarp(double[] values) {
    Warp plain = Warp.of(values, -NONE, NONE, NONE);
    long far = Arrays.stream(values).filter(x -> Math.abs(plain.apply(x)) > 8).count();
    return far > values.length / 200 ? Warp.of(values, -NONE, NONE, 1) : plain;
  }

  /**
   * The better of the given order, and of one that puts last whatever the others explain best by a
   * curve.
   */
  static Optional<Transport> of(WeightedPoints sample, Bounds bounds, int candidates) {
    TransportFit fit = new TransportFit(sample, bounds, candidates);
    return Stream.of(IntStream.range(0, sample.dimension()).boxed().toList(), fit.order())
        .distinct()
        .map(fit::layers)
        .filter(layers -> Double.isFinite(total(layers)))
        .max(Comparator.comparingDouble(TransportFit::total))
        .map(layers -> new TriangularMap(layers.stream().map(Scored::layer).toList()));
  }

  private static double total(List<Scored> layers) {
    return layers.stream().mapToDouble(Scored::score).sum();
  }

  private List<Integer> order() {
    List<Integer> left = new ArrayList<>(IntStream.range(0, inputs.size()).boxed().toList());
    Deque<Integer> order = new ArrayDeque<>();
    while (left.size() > 1) {
      if (order.isEmpty() || left.size() <= MOST_REORDERED) {
        Map<Integer, Double> gains =
            left.stream().collect(Collectors.toMap(a -> a, a -> gain(a, left)));
        left.sort(Comparator.comparing(gains::get));
      }
      order.addFirst(left.remove(left.size() - 1));
    }
    order.addFirst(left.get(0));
    return List.copyOf(order);
  }

  /** How much better than by a plane the others explain a coordinate. */
  private double gain(int coordinate, List<Integer> all) {
    BitSet others = new BitSet();
    all.stream().filter(a -> a != coordinate).forEach(others::set);
    Output plain = outputs.get(coordinate).get(0);
    return layer(coordinate, plain, others, ANY_DEGREE, 1).score
        - layer(coordinate, plain, others, 1, 0).score;
  }

  private List<Scored> layers(List<Integer> order) {
    BitSet earlier = new BitSet();
    List<Scored> layers = new ArrayList<>();
    for (int a : order) {
      Comparator<Scored> byScore = Comparator.comparingDouble(Scored::score);
      List<Scored> tried =
          outputs.get(a).stream().map(output -> layer(a, output, earlier, ANY_DEGREE, 2)).toList();
      Scored best = Collections.max(tried, byScore);
      // Where the scale varies much, the terms that plain least squares chooses may be noise.
      boolean varies = tried.stream().anyMatch(one -> one.layer.logScale().terms().length > 1);
      layers.add(
          Stream.concat(
                  Stream.of(best),
                  outputs.get(a).stream()
                      .filter(output -> varies || output.warp.equals(best.layer.output()))
                      .map(output -> layer(a, output, earlier, 0, 2)))
              .max(byScore)
              .orElseThrow());
      earlier.set(a);
    }
    return layers;
  }

  /**
   * A shift of at most some degree, and then in each round a scale and, but for the last, the shift
   * again.
   */
  private Scored layer(int coordinate, Output output, BitSet given, int degree, int rounds) {
    int[] terms = regression.choose(output.response, given, Math.min(1, degree), degree);
    double[] shift = regression.solve(terms, output.response);
    double[] squares = squares(output, terms, shift);
    int[] scaleTerms = {0};
    double[] scale = {Math.log(regression.mean(squares)) / 2};
    for (int round = 0; round < rounds; round++) {
      if (round > 0 && scaleTerms.length == 1) {
        break;
      } else if (round > 0) {
        shift =
            regression.solve(
                terms,
                output.response,
                Vectors.map(regression.fitted(scaleTerms, scale), s -> Math.exp(-s)));
        squares = squares(output, terms, shift);
      }
      // Outliers cannot pull a regression on ln of the residuals' sizes far. Their mean square then
      // sets the level.
      Regression.Response sizes =
          regression.response(Vectors.map(squares, square -> Math.log(square) / 2), given, 2);
      scaleTerms = regression.choose(sizes, given, 0, 2);
      scale = regression.solve(scaleTerms, sizes);
      scale[0] +=
          Math.log(regression.mean(standardised(squares, regression.fitted(scaleTerms, scale))))
              / 2;
    }
    double score =
        output.logSlope
            - regression.mean(regression.fitted(scaleTerms, scale))
            - regression.price(terms.length + scaleTerms.length);
    return new Scored(
        new TriangularMap.Layer(
            coordinate,
            inputs.get(coordinate),
            output.warp,
            regression.polynomial(terms, shift),
            regression.polynomial(scaleTerms, scale)),
        score);
  }

  private double[] squares(Output output, int[] terms, double[] shift) {
    double[] fitted = regression.fitted(terms, shift);
    return Vectors.of(fitted.length, i -> Math.pow(output.values[i] - fitted[i], 2) + 1e-30);
  }

  private static double[] standardised(double[] squares, double[] logScale) {
    double[] ratios = Vectors.map(logScale, s -> -2 * s);
    ArrayMath.exp(ratios);
    Arrays.setAll(ratios, i -> ratios[i] * squares[i]);
    return ratios;
  }
}
