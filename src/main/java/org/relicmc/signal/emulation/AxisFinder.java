package org.relicmc.signal.emulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Prior;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * Finds by trial the {@link Axis} along which a spectrum changes most simply. Above all it finds a
 * parameter that slides the spectrum along ln f, as a peak's frequency or a temperature does. With
 * that slide taken out, a narrow peak or an edge stays at one position, and is easy to interpolate.
 */
final class AxisFinder {
  private static final int TRIED_POINTS = 3;

  /** The fraction of its prior by which a parameter is moved. */
  private static final double NUDGE = 0.02;

  /** The powers of a parameter, or of its exponential, to which a frequency may be proportional. */
  private static final double[] POWERS = {1, 0.5, 2, 1 / 3.0, 0.25, 2 / 3.0, 1.5, 3};

  /** A slide must leave less than this fraction of the change in the curve's bends. */
  private static final double MOST_LEFT = 0.3;

  /** Where ln Ω is so far below its greatest value, a curve counts as flat. */
  private static final double DEPTH = 12;

  private final Grid grid;
  private final Function<double[], Optional<Cubics>> trace;
  private final double[] positions;
  private final List<Trial> bases;

  /** The values of all parameters, with their curve. */
  private record Trial(double[] values, Cubics curve) {}

  /** Takes some draws from the prior, and what gives the curve for values that have one. */
  AxisFinder(Grid grid, Function<double[], Optional<Cubics>> trace, List<double[]> draws) {
    this.grid = grid;
    this.trace = trace;
    this.positions = Arrays.stream(Cubics.thirds(grid.nodes(0))).filter(at -> inside(at)).toArray();
    // A feature may lie outside the band for most of the prior.
    this.bases =
        draws.stream().flatMap(values -> tried(values).stream()).toList().stream()
            .sorted(
                Comparator.comparingDouble(
                    trial -> -Vectors.sum(Vectors.map(bends(trial.curve, 0), Math::abs))))
            .limit(TRIED_POINTS)
            .toList();
  }

  private boolean inside(double position) {
    return grid.covers(position - 1) && grid.covers(position + 1);
  }

  private Optional<Trial> tried(double[] values) {
    return trace.apply(values).map(curve -> new Trial(values, curve));
  }

  private Optional<Trial> moved(Trial base, FreeParameter parameter, double value) {
    double[] values = base.values.clone();
    values[parameter.index()] = value;
    return tried(values);
  }

  /** ln Ω less its greatest value, and no lower than the depth, at the positions plus an offset. */
  private double[] shape(Cubics curve, double offset) {
    double top = Vectors.max(curve.values());
    return Vectors.map(
        curve.at(Vectors.map(positions, at -> at + offset)), y -> Math.max(-DEPTH, y - top));
  }

  /** The second differences of the shape, at the positions plus an offset. */
  private double[] bends(Cubics curve, double offset) {
    double[] bends = shape(curve, offset - 1);
    ArrayMath.addScaled(-2, shape(curve, offset), bends);
    ArrayMath.addScaled(1, shape(curve, offset + 1), bends);
    return bends;
  }

  Axis axis(FreeParameter parameter) {
    Prior prior = parameter.prior();
    List<Trial[]> pairs = new ArrayList<>();
    for (Trial base : bases) {
      double value = base.values[parameter.index()];
      double towards = value < prior.quantile(0.5) ? prior.quantile(0.99) : prior.quantile(0.01);
      double nudged =
          prior.logarithmic()
              ? value * Math.pow(towards / value, NUDGE)
              : value + NUDGE * (towards - value);
      moved(base, parameter, nudged).ifPresent(other -> pairs.add(new Trial[] {base, other}));
    }
    Axis best = Axis.of(parameter, prior.logarithmic(), 0);
    double least = MOST_LEFT * mismatch(pairs, best);
    for (Axis candidate : slides(parameter)) {
      double mismatch = mismatch(pairs, candidate);
      if (mismatch < least && least > 1e-6) {
        least = Math.max(mismatch, 2e-6);
        best = candidate;
      }
    }
    return best.rate() != 0 || prior.logarithmic() || prior.minimum() < 0
        ? best
        : straighter(parameter);
  }

  private static List<Axis> slides(FreeParameter parameter) {
    List<Axis> slides = new ArrayList<>();
    for (double size : POWERS) {
      for (double power : new double[] {size, -size}) {
        if (parameter.prior().minimum() >= 0) {
          slides.add(Axis.of(parameter, true, power));
        }
        slides.add(Axis.of(parameter, false, power));
        slides.add(Axis.of(parameter, false, power * Math.log(10)));
      }
    }
    return slides;
  }

  /**
   * The change in the bends that a slide leaves, as a fraction of the bends that it keeps in view.
   */
  private double mismatch(List<Trial[]> pairs, Axis axis) {
    int index = axis.parameter().index();
    double change = 0;
    double seen = 0;
    double all = 0;
    for (Trial[] pair : pairs) {
      double offset =
          axis.travel()
              / grid.step()
              * (axis.fraction(pair[1].values[index]) - axis.fraction(pair[0].values[index]));
      double[] before = bends(pair[0].curve, 0);
      double[] after = bends(pair[1].curve, offset);
      for (int i = 0; i < before.length; i++) {
        all += Math.abs(before[i]);
        if (inside(positions[i] + offset)) {
          change += Math.abs(after[i] - before[i]);
          seen += Math.abs(before[i]);
        }
      }
    }
    return seen < all / 4 ? Double.POSITIVE_INFINITY : change / (seen + 1e-6);
  }

  /** Of a positive parameter's value and its logarithm, the one in which ln Ω is nearer a line. */
  private Axis straighter(FreeParameter parameter) {
    List<double[]> curves = new ArrayList<>();
    double[] values = Vectors.map(new double[] {0.05, 0.4, 0.95}, parameter.prior()::quantile);
    for (int k = 0; k < values.length && !bases.isEmpty(); k++) {
      moved(bases.get(0), parameter, values[k])
          .ifPresent(trial -> curves.add(trial.curve.at(positions)));
    }
    ToDoubleFunction<Axis> departure =
        axis -> {
          double[] at = Vectors.map(values, axis::fraction);
          double along = (at[1] - at[0]) / (at[2] - at[0]);
          double least = Vectors.max(curves.get(1)) - DEPTH;
          return IntStream.range(0, positions.length)
              .filter(i -> curves.get(1)[i] > least)
              .mapToDouble(
                  i ->
                      Math.abs(
                          (1 - along) * curves.get(0)[i]
                              + along * curves.get(2)[i]
                              - curves.get(1)[i]))
              .sum();
        };
    Axis linear = Axis.of(parameter, false, 0);
    Axis logarithmic = Axis.of(parameter, true, 0);
    return curves.size() == 3
            && departure.applyAsDouble(logarithmic) < departure.applyAsDouble(linear)
        ? logarithmic
        : linear;
  }
}
