package org.relicmc.analysis.detection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;
import org.apache.commons.math3.util.FastMath;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.detection.DetectableRanges.Range;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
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
  private final boolean userDefined;

  /** If not 0, the coordinate is asinh(value / scale): a logarithm that allows either sign. */
  private final double scale;

  private final double start;
  private final double[] tried;

  /** A search along one parameter from its true value or a stand-in, the others at the truth. */
  ThresholdSearch(Experiment experiment, String name, Truth truth) {
    this.model = truth.model();
    this.index = model.indexOf(name);
    Parameter parameter = model.parameters().get(index);
    this.given = truth.values().orStandIns(model.parameters());
    this.logarithmic = parameter.domain() != Parameter.Domain.REAL;
    this.userDefined = model.signal().dependingOn(index).filter(Signal::userDefined).isPresent();
    double size = Math.abs(given[index]);
    this.scale = userDefined && (size < 0.01 || size > 100) ? 1e-3 * size : 0;
    Parameter.Span span = parameter.span();
    this.start = Double.isFinite(coordinate(given[index])) ? coordinate(given[index]) : 0;

    DoubleStream.Builder trials = DoubleStream.builder().add(start);
    for (double far = NEAREST; far < FARTHEST; far *= GROWTH) {
      trials.add(start - far).add(start + far);
    }
    // Any parameter of a user's spectrum may carry a feature into the band and out again.
    if (userDefined && parameter.domain() != Parameter.Domain.AMPLITUDE) {
      evenSteps(start - EVEN_REACH, start + EVEN_REACH).forEach(trials);
    }
    if (Double.isFinite(span.low())) {
      evenSteps(coordinate(span.low()), coordinate(span.high())).forEach(trials);
    }
    if (parameter.unit() == Unit.HERTZ) {
      addAcrossBands(experiment, trials);
    }
    this.tried = trials.build().filter(x -> span.contains(value(x))).sorted().distinct().toArray();
  }

  private static DoubleStream evenSteps(double low, double high) {
    return Arrays.stream(Vectors.linear(low, high, EVEN_STEPS + 1));
  }

  private void addAcrossBands(Experiment experiment, DoubleConsumer trials) {
    double step =
        experiment.features(model.signal(), new Bounds(given, given)).stream()
            .mapToDouble(feature -> feature.logWidth() / 2)
            .filter(half -> half > 0)
            .reduce(WIDEST_LOG_STEP, Math::min);
    for (Band band : experiment.bands()) {
      double low = Math.log(band.lowHz()) - 20 * step;
      double high = Math.log(band.highHz()) + 20 * step;
      int count = (int) Math.min(MOST_STEPS_IN_BAND, (high - low) / step + 2);
      Arrays.stream(Vectors.linear(low, high, count)).forEach(trials);
    }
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

  /** The trials across the span in which the ratio is a number, with the edges of that span. */
  private double[] whereDefined(DoublePredicate defined) {
    int first = 0;
    int last = tried.length - 1;
    while (first < last && !defined.test(tried[first])) {
      first++;
    }
    while (last > first && !defined.test(tried[last])) {
      last--;
    }
    double low = edge(defined, tried[first], tried[Math.max(0, first - 1)]);
    double high = edge(defined, tried[last], tried[Math.min(tried.length - 1, last + 1)]);
    DoubleStream inside = Arrays.stream(tried, first, last + 1);
    return DoubleStream.concat(inside, DoubleStream.of(low, high)).sorted().distinct().toArray();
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
  List<Range> above(ToDoubleFunction<Truth> ratio) {
    DoubleUnaryOperator excess =
        x -> {
          double found = ratio.applyAsDouble(at(x));
          return Math.log(found > 1e-300 ? found : 1e-300);
        };
    double[] trials =
        userDefined ? whereDefined(x -> !Double.isNaN(ratio.applyAsDouble(at(x)))) : tried;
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
    List<Range> ranges = new ArrayList<>();
    double low = Double.NEGATIVE_INFINITY;
    Map.Entry<Double, Double> before = known.firstEntry();
    for (Map.Entry<Double, Double> point : known.entrySet()) {
      if ((point.getValue() > 0) != (before.getValue() > 0)) {
        double root = value(Roots.between(excess, before.getKey(), point.getKey()));
        if (point.getValue() > 0) {
          low = root;
        } else {
          ranges.add(new Range(low, root));
        }
      }
      before = point;
    }
    if (before.getValue() > 0) {
      ranges.add(new Range(low, Double.POSITIVE_INFINITY));
    }
    return ranges;
  }
}
