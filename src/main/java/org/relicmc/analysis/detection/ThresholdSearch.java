package org.relicmc.analysis.detection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;
import org.apache.commons.math3.util.FastMath;
import org.relicmc.analysis.Experiment;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Roots;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.support.Unit;

/**
 * Finds every range of one parameter in which a ratio is above 1. It tries values that spread out
 * from the given one and, for a frequency, values all across the data's bands. Between them it
 * follows each peak or dip that could cross.
 */
final class ThresholdSearch {
  private static final double NEAREST = 1e-3;
  private static final double FARTHEST = 200;
  private static final double GROWTH = 1.4;
  private static final double WIDEST_LOG_STEP = 0.1;
  private static final int MOST_STEPS_IN_BAND = 20_000;
  private static final double EVEN_REACH = 12;
  private static final int EVEN_STEPS = 400;

  private final Model model;
  private final double[] given;
  private final int index;
  private final boolean logarithmic;
  private final boolean opaque;

  /**
   * If not 0, the coordinate is asinh of the value over this: a logarithm that allows either sign.
   */
  private final double scale;

  private final double start;
  private final double[] tried;

  /**
   * A search along one parameter, with the others as a truth has them. It starts from its true
   * value, or a stand-in.
   */
  ThresholdSearch(Experiment experiment, String name, Truth truth) {
    this.model = truth.model();
    this.index = model.indexOf(name);
    Parameter parameter = model.parameters().get(index);
    double[] values = truth.values().orStandIns(model.parameters());
    this.given = values;
    this.logarithmic = parameter.domain() != Parameter.Domain.REAL;
    this.opaque = model.signal().owner(index).filter(Signal::opaque).isPresent();
    double size = Math.abs(values[index]);
    this.scale = opaque && (size < 0.01 || size > 100) ? 1e-3 * size : 0;
    Parameter.Span span = parameter.span();
    double centre = Double.isFinite(coordinate(values[index])) ? coordinate(values[index]) : 0;
    this.start = centre;
    DoubleStream spread =
        DoubleStream.iterate(NEAREST, far -> far < FARTHEST, far -> far * GROWTH)
            .flatMap(far -> DoubleStream.of(centre - far, centre + far));
    this.tried =
        Stream.of(
                DoubleStream.of(centre),
                spread,
                // Any parameter of a user's spectrum may carry a feature into the band and out
                // again.
                opaque && parameter.domain() != Parameter.Domain.AMPLITUDE
                    ? Arrays.stream(
                        Vectors.linear(centre - EVEN_REACH, centre + EVEN_REACH, EVEN_STEPS + 1))
                    : DoubleStream.empty(),
                Double.isFinite(span.low())
                    ? Arrays.stream(
                        Vectors.linear(
                            coordinate(span.low()), coordinate(span.high()), EVEN_STEPS + 1))
                    : DoubleStream.empty(),
                parameter.unit() == Unit.HERTZ
                    ? acrossBands(experiment, model.signal(), values)
                    : DoubleStream.empty())
            .flatMapToDouble(part -> part)
            .filter(x -> span.contains(value(x)))
            .sorted()
            .distinct()
            .toArray();
  }

  private static DoubleStream acrossBands(Experiment experiment, Signal signal, double[] values) {
    double step =
        experiment.features(signal, new Bounds(values, values)).stream()
            .mapToDouble(feature -> feature.logWidth() / 2)
            .filter(half -> half > 0)
            .reduce(WIDEST_LOG_STEP, Math::min);
    return experiment.bands().stream()
        .flatMapToDouble(
            band -> {
              double low = Math.log(band.lowHz()) - 20 * step;
              double high = Math.log(band.highHz()) + 20 * step;
              return Arrays.stream(
                  Vectors.linear(
                      low, high, (int) Math.min(MOST_STEPS_IN_BAND, (high - low) / step + 2)));
            });
  }

  private double coordinate(double value) {
    return logarithmic ? Math.log(value) : scale > 0 ? FastMath.asinh(value / scale) : value;
  }

  private double value(double coordinate) {
    return logarithmic
        ? Math.exp(coordinate)
        : scale > 0 ? scale * Math.sinh(coordinate) : coordinate;
  }

  /** How far a value is from the given one. */
  double distance(double value) {
    return Math.abs(coordinate(value) - start);
  }

  /**
   * The trials from the first to the last at which the ratio is a number, and out to where it stops
   * being one.
   */
  private double[] whereDefined(DoublePredicate defined) {
    int first = 0;
    int last = tried.length - 1;
    while (first < last && !defined.test(tried[first])) {
      first++;
    }
    while (last > first && !defined.test(tried[last])) {
      last--;
    }
    return DoubleStream.concat(
            Arrays.stream(tried, first, last + 1),
            DoubleStream.of(
                edge(defined, tried[first], tried[Math.max(0, first - 1)]),
                edge(defined, tried[last], tried[Math.min(tried.length - 1, last + 1)])))
        .sorted()
        .distinct()
        .toArray();
  }

  private static double edge(DoublePredicate defined, double inside, double outside) {
    double edge = inside;
    double step = outside - inside;
    for (int halving = 0; halving < 20 && step != 0; halving++) {
      step /= 2;
      edge += defined.test(edge + step) ? step : 0;
    }
    return edge;
  }

  private Truth at(double coordinate) {
    double[] values = given.clone();
    values[index] = value(coordinate);
    return Truth.of(model, values);
  }

  /**
   * The ranges in ascending order. A ratio that is NaN counts as below 1, except that a range which
   * lasts as far as a user's spectrum exists is open.
   */
  List<DetectableRanges.Range> above(ToDoubleFunction<Truth> ratio) {
    DoubleUnaryOperator excess =
        x -> {
          double found = ratio.applyAsDouble(at(x));
          return Math.log(found > 1e-300 ? found : 1e-300);
        };
    double[] trials = opaque ? whereDefined(x -> !Double.isNaN(ratio.applyAsDouble(at(x)))) : tried;
    double[] heights = Vectors.map(trials, excess);
    TreeMap<Double, Double> known = new TreeMap<>();
    for (int i = 0; i < trials.length; i++) {
      known.put(trials[i], heights[i]);
      double sign = heights[i] > 0 ? 1 : -1;
      if (i > 0
          && i + 1 < trials.length
          && sign * heights[i] < Math.min(sign * heights[i - 1], sign * heights[i + 1]) - 1e-6) {
        UnivariatePointValuePair turn =
            new BrentOptimizer(1e-9, 1e-4 * (trials[i + 1] - trials[i - 1]))
                .optimize(
                    new MaxEval(1000),
                    new UnivariateObjectiveFunction(excess::applyAsDouble),
                    sign > 0 ? GoalType.MINIMIZE : GoalType.MAXIMIZE,
                    new SearchInterval(trials[i - 1], trials[i + 1], trials[i]));
        known.put(turn.getPoint(), turn.getValue());
      }
    }
    List<DetectableRanges.Range> ranges = new ArrayList<>();
    double low = Double.NEGATIVE_INFINITY;
    Map.Entry<Double, Double> before = known.firstEntry();
    for (Map.Entry<Double, Double> point : known.entrySet()) {
      if ((point.getValue() > 0) != (before.getValue() > 0)) {
        double root = value(Roots.between(excess, before.getKey(), point.getKey()));
        if (point.getValue() > 0) {
          low = root;
        } else {
          ranges.add(new DetectableRanges.Range(low, root));
        }
      }
      before = point;
    }
    if (before.getValue() > 0) {
      ranges.add(new DetectableRanges.Range(low, Double.POSITIVE_INFINITY));
    }
    return ranges;
  }
}
