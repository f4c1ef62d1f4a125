package org.relicmc.analysis.detection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
import org.relicmc.analysis.Experiment;
import org.relicmc.data.DataSet;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Roots;
import org.relicmc.numerics.Vectors;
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

  private final double[] given;
  private final int index;
  private final boolean logarithmic;
  private final double start;
  private final double[] tried;

  /** A search along the parameter at one place, with the others at these values. */
  ThresholdSearch(Experiment experiment, int index, double[] values) {
    Parameter parameter = experiment.model().parameters().get(index);
    this.given = values;
    this.index = index;
    this.logarithmic = parameter.domain() != Parameter.Domain.REAL;
    double own = coordinate(values[index]);
    double centre = Double.isFinite(own) ? own : 0;
    this.start = centre;
    DoubleStream spread =
        DoubleStream.iterate(NEAREST, far -> far < FARTHEST, far -> far * GROWTH)
            .flatMap(far -> DoubleStream.of(centre - far, centre + far));
    this.tried =
        Stream.of(
                DoubleStream.of(centre),
                spread,
                parameter.unit() == Unit.HERTZ
                    ? acrossBands(experiment, values)
                    : DoubleStream.empty())
            .flatMapToDouble(part -> part)
            .sorted()
            .distinct()
            .toArray();
  }

  private static DoubleStream acrossBands(Experiment experiment, double[] values) {
    double step =
        experiment.signal().features(new Bounds(values, values)).stream()
            .mapToDouble(feature -> feature.logWidth() / 2)
            .filter(half -> half > 0)
            .reduce(WIDEST_LOG_STEP, Math::min);
    return experiment.dataSets().stream()
        .map(DataSet::band)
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
    return logarithmic ? Math.log(value) : value;
  }

  private double value(double coordinate) {
    return logarithmic ? Math.exp(coordinate) : coordinate;
  }

  /** How far a value is from the given one. */
  double distance(double value) {
    return Math.abs(coordinate(value) - start);
  }

  /** The ranges in ascending order. A ratio that is NaN counts as below 1. */
  List<DetectableRanges.Range> above(ToDoubleFunction<double[]> ratio) {
    DoubleUnaryOperator excess =
        x -> {
          double[] values = given.clone();
          values[index] = value(x);
          double found = ratio.applyAsDouble(values);
          return Math.log(found > 1e-300 ? found : 1e-300);
        };
    double[] heights = Vectors.map(tried, excess);
    TreeMap<Double, Double> known = new TreeMap<>();
    for (int i = 0; i < tried.length; i++) {
      known.put(tried[i], heights[i]);
      double sign = heights[i] > 0 ? 1 : -1;
      if (i > 0
          && i + 1 < tried.length
          && sign * heights[i] < Math.min(sign * heights[i - 1], sign * heights[i + 1]) - 1e-6) {
        UnivariatePointValuePair turn =
            new BrentOptimizer(1e-9, 1e-4 * (tried[i + 1] - tried[i - 1]))
                .optimize(
                    new MaxEval(1000),
                    new UnivariateObjectiveFunction(excess::applyAsDouble),
                    sign > 0 ? GoalType.MINIMIZE : GoalType.MAXIMIZE,
                    new SearchInterval(tried[i - 1], tried[i + 1], tried[i]));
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
