package org.relicmc.inference.fisher;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.PriorBlock;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * The Gaussian priors of a space as measurements, so that a fit and its Fisher matrix count them.
 */
public final class GaussianPriors implements LikelihoodTerm, Curvature {
  private final List<Block> blocks = new ArrayList<>();

  /** A Gaussian block, with the index of each of its parameters among all the values. */
  private record Block(int[] indices, PriorBlock.GaussianForm form) {
    double[] offset(double[] values) {
      return Vectors.of(indices.length, k -> values[indices[k]] - form.mean()[k]);
    }
  }

  public GaussianPriors(ParameterSpace space) {
    List<String> names = space.names();
    for (PriorBlock block : space.blocks()) {
      int[] indices =
          block.names().stream()
              .mapToInt(name -> space.free().get(names.indexOf(name)).index())
              .toArray();
      block.gaussian().ifPresent(form -> blocks.add(new Block(indices, form)));
    }
  }

  /** Whether the space has no Gaussian prior. */
  public boolean isEmpty() {
    return blocks.isEmpty();
  }

  /** Whether the parameter at this index among all the values has a Gaussian prior. */
  public boolean measures(int index) {
    return blocks.stream()
        .flatMapToInt(block -> Arrays.stream(block.indices))
        .anyMatch(i -> i == index);
  }

  @Override
  public double at(double[] values) {
    double sum = 0;
    for (Block block : blocks) {
      double[] offset = block.offset(values);
      sum -= ArrayMath.dot(offset, Matrices.times(block.form.precision(), offset)) / 2;
    }
    return sum;
  }

  /**
   * The free parameters may be only some of the space's. The others are then held at their values.
   */
  @Override
  public void addDerivatives(
      List<FreeParameter> free, double[] values, double[] score, double[][] fisher) {
    List<Integer> indices = free.stream().map(FreeParameter::index).toList();
    double[] jacobian = Vectors.of(free.size(), a -> free.get(a).jacobian(values[indices.get(a)]));
    for (Block block : blocks) {
      double[][] precision = block.form.precision();
      double[] pull = Matrices.times(precision, block.offset(values));
      int[] rows = Arrays.stream(block.indices).map(indices::indexOf).toArray();
      int[] moving = IntStream.range(0, rows.length).filter(k -> rows[k] >= 0).toArray();
      for (int j : moving) {
        score[rows[j]] -= jacobian[rows[j]] * pull[j];
        for (int k : moving) {
          fisher[rows[j]][rows[k]] += jacobian[rows[j]] * jacobian[rows[k]] * precision[j][k];
        }
      }
    }
  }

  @Override
  public LogLikelihood evaluator() {
    return this;
  }

  @Override
  public Optional<Curvature> curvature() {
    return Optional.of(this);
  }
}
