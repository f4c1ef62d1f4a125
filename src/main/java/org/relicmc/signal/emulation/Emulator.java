package org.relicmc.signal.emulation;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.signal.Spectrum;

/**
 * One slow component as a function of the free parameters that it depends on. The prior is cut into
 * boxes, in each of which ln Ω is a polynomial. Once its training has ended it may be used from
 * several threads.
 */
final class Emulator {
  /** The draws from the prior among which the axes are tried. */
  private static final int TRIAL_DRAWS = 16;

  /** The most by which a curve reaches beyond the data in ln f, so that it can be slid. */
  private static final double WIDEST_MARGIN = 1.5;

  private static final int ATTEMPTS = 20;

  private final Signal exact;
  private final ParameterSpace space;
  private final JointPrior prior;
  private final UniformRandomProvider random;
  private final List<Axis> axes;
  private final Grid grid;
  private final Box root;
  private int calls;

  /**
   * Tries the axes, and fits a first box.
   *
   * @param exact the component alone, with no interpolation
   * @param hz the frequencies that the likelihood asks for
   * @param frequencies about how many of them to compute for each point
   */
  Emulator(
      Signal exact,
      ParameterSpace space,
      double[] hz,
      int frequencies,
      UniformRandomProvider random) {
    this.exact = exact;
    this.space = space;
    this.prior = new JointPrior(space);
    this.random = random;
    List<FreeParameter> free =
        space.free().stream().filter(one -> exact.dependsOn(one.index())).toList();
    Grid plain = Grid.over(hz, frequencies);
    List<double[]> draws =
        Stream.generate(() -> space.values(prior.draw(random))).limit(TRIAL_DRAWS).toList();
    AxisFinder finder =
        new AxisFinder(
            plain,
            values -> allowed(values) ? trace(plain, values, 0) : Optional.empty(),
            free.isEmpty() ? List.of() : draws);
    this.axes = free.stream().map(finder::axis).toList();
    this.grid =
        plain.with(
            Math.min(
                WIDEST_MARGIN, axes.stream().mapToDouble(axis -> Math.abs(axis.travel())).sum()),
            frequencies);
    this.root = new Box(new Bounds(new double[axes.size()], Vectors.filled(axes.size(), 1)));
    if (free.isEmpty()) {
      root.add(sample(draws.get(0), false));
    }
    refit(draws);
  }

  /** The free parameters that it depends on. */
  List<String> names() {
    return axes.stream().map(axis -> axis.parameter().name()).toList();
  }

  /** How often it has called the slow spectrum. */
  int calls() {
    return calls;
  }

  /** The fewest points that are spread across a box. With twice as many it can be split. */
  private int fewest() {
    return axes.isEmpty() ? 0 : 8 * (axes.size() + 1);
  }

  private boolean allowed(double[] values) {
    return prior.logDensity(space.coordinates(values)) > Double.NEGATIVE_INFINITY;
  }

  private Optional<Cubics> trace(Grid along, double[] values, double shift) {
    Cubics curve =
        along.trace(
            hz -> {
              calls++;
              return exact.omega(values, hz);
            },
            shift);
    boolean fails =
        IntStream.range(0, curve.nodes().length)
            .anyMatch(
                i -> Double.isNaN(curve.values()[3 * i]) && along.covers(curve.nodes()[i] + shift));
    return fails ? Optional.empty() : Optional.of(curve.withoutGaps());
  }

  /**
   * The fractions of the way along the axes, for the values of the parameters in {@link #names}.
   */
  double[] fractions(double[] arguments) {
    return Vectors.of(axes.size(), a -> axes.get(a).fraction(arguments[a]));
  }

  /** The shift of the positions by which the curve at some fractions is slid. */
  private double shift(double[] fractions) {
    double shift = 0;
    for (int a = 0; a < fractions.length; a++) {
      shift += axes.get(a).travel() * fractions[a];
    }
    return shift / grid.step();
  }

  /** Calls the slow spectrum at the values of all parameters. */
  Sample sample(double[] values, boolean posterior) {
    double[] fractions =
        fractions(Vectors.of(axes.size(), a -> values[axes.get(a).parameter().index()]));
    return new Sample(values, fractions, trace(grid, values, shift(fractions)), posterior);
  }

  /**
   * The values of all parameters at a sample, with those that it does not depend on from others.
   */
  double[] among(Sample sample, double[] others) {
    double[] values = others.clone();
    axes.forEach(
        axis -> values[axis.parameter().index()] = sample.values()[axis.parameter().index()]);
    return values;
  }

  void add(Sample sample) {
    root.leaf(sample.fractions()).add(sample);
  }

  /** Spreads points across a box until it has so many, more densely near its faces. */
  private void fill(Box box, int count, List<double[]> others) {
    for (; box.spread < count; box.spread++) {
      for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        double[] values = others.get(random.nextInt(others.size())).clone();
        for (int a = 0; a < axes.size(); a++) {
          double along = (1 - 0.999 * Math.cos(Math.PI * random.nextDouble())) / 2;
          double low = box.bounds.lower()[a];
          values[axes.get(a).parameter().index()] =
              axes.get(a).value(low + along * (box.bounds.upper()[a] - low));
        }
        if (allowed(values)) {
          box.add(sample(values, false));
          break;
        }
      }
    }
  }

  /**
   * Gives a box more points, or else splits it. The parameters of no axis are taken from some
   * draws.
   */
  void refine(Box box, List<double[]> others) {
    if (box.spread < 2 * fewest()) {
      fill(box, 2 * fewest(), others);
    } else {
      box.split(Objects.requireNonNull(box.fit).roughestAxis());
    }
  }

  /** Fits each box that has changed, once it has enough points. */
  void refit(List<double[]> others) {
    for (Box box : root.leaves().filter(leaf -> leaf.stale).toList()) {
      fill(box, fewest() * 3 / 4, others);
      List<Sample> usable =
          box.samples.stream().filter(sample -> sample.curve().isPresent()).toList();
      if (usable.size() > (box.fit == null ? 0 : 2 * axes.size())) {
        double[] ends =
            Vectors.of(
                2,
                end ->
                    shift(
                        Vectors.of(
                            axes.size(),
                            a ->
                                ((axes.get(a).travel() > 0) == (end == 0)
                                        ? box.bounds.upper()
                                        : box.bounds.lower())
                                    [a])));
        List<double[]> ranges = grid.ranges();
        box.fit =
            new BoxFit(
                box.bounds,
                usable,
                ranges.get(0)[0] / grid.step() - ends[0],
                ranges.get(ranges.size() - 1)[1] / grid.step() - ends[1]);
      }
      box.stale = false;
    }
  }

  /** The boxes that have a fit of their own, which more points could improve. */
  List<Box> fitted() {
    return root.leaves()
        .filter(box -> !axes.isEmpty() && box.fit != null && box.fit.covers(box.bounds))
        .toList();
  }

  /**
   * The emulated curve at some fractions of the way along the axes; empty where the spectrum fails.
   */
  Optional<Cubics> curve(double[] fractions) {
    Box box = root.leaf(fractions);
    return box.fit == null || box.failsAround(fractions)
        ? Optional.empty()
        : Optional.of(box.fit.at(fractions));
  }

  /**
   * Ω at frequencies in Hz for the values of the parameters in {@link #names}, from a source of
   * curves.
   */
  Spectrum.Evaluator at(double[] hz, Function<double[], Optional<Cubics>> curves) {
    double[] positions = grid.positions(hz);
    return (arguments, out) -> {
      double[] fractions = fractions(arguments);
      curves
          .apply(fractions)
          .ifPresentOrElse(
              curve -> curve.omega(positions, shift(fractions), out),
              () -> Arrays.fill(out, Double.NaN));
    };
  }
}
