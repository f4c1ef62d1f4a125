package org.relicmc.inference.prior;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Moments;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/**
 * The free parameters among all of a model's, with their prior as independent blocks that hold each
 * once. {@code fixed} has a value for every parameter; those of the free ones are ignored.
 *
 * @param members for each block, the index among the free parameters of each of its parameters
 */
public record ParameterSpace(
    List<FreeParameter> free,
    double[] fixed,
    List<Constraint> constraints,
    List<PriorBlock> blocks,
    int[][] members) {
  private static final int CORRELATION_DRAWS = 1 << 14;

  /** A space whose blocks find their parameters by name. */
  public ParameterSpace(
      List<FreeParameter> free,
      double[] fixed,
      List<Constraint> constraints,
      List<PriorBlock> blocks) {
    this(free, fixed, constraints, blocks, membersOf(free, blocks));
  }

  /** A space whose parameters have independent priors. */
  public ParameterSpace(List<FreeParameter> free, double[] fixed, List<Constraint> constraints) {
    this(
        free,
        fixed,
        constraints,
        free.stream().<PriorBlock>map(p -> new PriorBlock.Single(p.name(), p.prior())).toList());
  }

  /** The space in which those of some parameters that are in a block are free, in their order. */
  public static ParameterSpace of(
      List<Parameter> parameters,
      List<PriorBlock> blocks,
      Values fixed,
      List<Constraint> constraints) {
    List<FreeParameter> free = new ArrayList<>();
    for (int i = 0; i < parameters.size(); i++) {
      String name = parameters.get(i).name();
      boolean positive = parameters.get(i).domain() != Parameter.Domain.REAL;
      for (PriorBlock block : blocks) {
        if (block.names().contains(name)) {
          Prior prior = block.marginal(block.names().indexOf(name));
          boolean logarithmic = positive || prior.logarithmic();
          free.add(
              new FreeParameter(name, i, positive ? prior.positivePart() : prior, logarithmic));
        }
      }
    }
    return new ParameterSpace(List.copyOf(free), fixed.orStandIns(parameters), constraints, blocks);
  }

  private static int[][] membersOf(List<FreeParameter> free, List<PriorBlock> blocks) {
    List<String> names = free.stream().map(FreeParameter::name).toList();
    return blocks.stream()
        .map(block -> block.names().stream().mapToInt(names::indexOf).toArray())
        .toArray(int[][]::new);
  }

  public int dimension() {
    return free.size();
  }

  public List<String> names() {
    return free.stream().map(FreeParameter::name).toList();
  }

  /** The values of all parameters at these coordinates of the free ones. */
  public double[] values(double[] coordinates) {
    return withFree(a -> free.get(a).value(coordinates[a]));
  }

  /** The values of all parameters, from those of the free ones. */
  public double[] withFree(IntToDoubleFunction value) {
    double[] values = fixed.clone();
    for (int a = 0; a < free.size(); a++) {
      values[free.get(a).index()] = value.applyAsDouble(a);
    }
    return values;
  }

  /**
   * The entry for two free parameters of the inverse covariance of the Gaussian priors, in their
   * own units; 0 if they share none.
   */
  public double precision(String first, String second) {
    for (PriorBlock block : blocks) {
      int a = block.names().indexOf(first);
      int b = block.names().indexOf(second);
      if (a >= 0 && b >= 0) {
        return block.gaussian().map(form -> form.precision()[a][b]).orElse(0.0);
      }
    }
    return 0;
  }

  /**
   * The correlations that the prior gives the free parameters, from some fixed draws of each joint
   * block.
   */
  public double[][] priorCorrelation() {
    double[][] correlation = Matrices.of(dimension(), (a, b) -> a == b ? 1 : 0);
    for (int b = 0; b < members.length; b++) {
      int size = members[b].length;
      double[][] within = size > 1 ? correlationOf(blocks.get(b)) : new double[][] {{1}};
      for (int j = 0; j < size; j++) {
        for (int k = 0; k < size; k++) {
          correlation[members[b][j]][members[b][k]] = within[j][k];
        }
      }
    }
    return correlation;
  }

  private static double[][] correlationOf(PriorBlock block) {
    UniformRandomProvider random = new Seed(0).stream();
    double[][] draws =
        Stream.generate(() -> block.fromUnitCube(uniform(block.names().size(), random)))
            .limit(CORRELATION_DRAWS)
            .toArray(double[][]::new);
    return Matrices.correlation(Moments.of(draws, Vectors.filled(draws.length, 1)).covariance());
  }

  /** The standard deviation of each coordinate's prior. */
  public double[] priorSigmas() {
    return free.stream().mapToDouble(p -> p.priorSigma(p.logarithmic())).toArray();
  }

  public double[] coordinates(double[] values) {
    return Vectors.of(dimension(), a -> free.get(a).coordinate(values[free.get(a).index()]));
  }

  /** The range of each parameter's value: the central 99.8% of its prior, or its fixed value. */
  public Bounds ranges() {
    double[] low = withFree(a -> free.get(a).prior().quantile(0.001));
    return new Bounds(low, withFree(a -> free.get(a).prior().quantile(0.999)));
  }

  /** The bounds of the coordinates. */
  public Bounds bounds() {
    return new Bounds(
        free.stream().mapToDouble(p -> p.coordinate(p.prior().minimum())).toArray(),
        free.stream().mapToDouble(p -> p.coordinate(p.prior().maximum())).toArray());
  }

  /** The names of the priors and constraints that exclude these values. */
  public List<String> excluding(double[] values) {
    List<String> names = new ArrayList<>();
    for (FreeParameter p : free) {
      if (!(values[p.index()] >= p.prior().minimum() && values[p.index()] <= p.prior().maximum())) {
        names.add(p.name());
      }
    }
    constraints.stream()
        .filter(c -> !c.allows(c.function().get().applyAsDouble(values)))
        .forEach(c -> names.add(c.name()));
    return names;
  }

  /** ln of the prior's density at these values of the free parameters, ignoring the constraints. */
  public double logDensity(double[] values) {
    return IntStream.range(0, members.length)
        .mapToDouble(b -> blocks.get(b).logDensity(Vectors.select(values, members[b])))
        .sum();
  }

  /** The free parameters' values for a point of the unit cube, ignoring the constraints. */
  public double[] fromUnitCube(double[] cube) {
    double[] values = new double[cube.length];
    for (int b = 0; b < members.length; b++) {
      double[] drawn = blocks.get(b).fromUnitCube(Vectors.select(cube, members[b]));
      for (int k = 0; k < drawn.length; k++) {
        values[members[b][k]] = drawn[k];
      }
    }
    return values;
  }

  /** Coordinates drawn from the priors, ignoring the constraints. */
  public double[] drawUnconstrained(UniformRandomProvider random) {
    double[] values = fromUnitCube(uniform(dimension(), random));
    return Vectors.of(values.length, a -> free.get(a).coordinate(values[a]));
  }

  /** A random point strictly inside the unit cube. */
  static double[] uniform(int dimension, UniformRandomProvider random) {
    return Vectors.of(dimension, a -> ((random.nextLong() >>> 12) + 0.5) * 0x1p-52);
  }
}
