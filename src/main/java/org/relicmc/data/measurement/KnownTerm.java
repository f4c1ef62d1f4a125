package org.relicmc.data.measurement;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.likelihood.ResidualSeries;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Covariances;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Defined;

/**
 * The likelihood of what is known of some quantities. Its Fisher matrix is Jᵀ C⁻¹ J, where J holds
 * their derivatives by the parameters, and C is their covariance.
 */
record KnownTerm(Knowledge known, List<Defined> quantities) implements LikelihoodTerm {
  /** The step of a difference, as a fraction of the value, and for ln of a density of its σ. */
  private static final double STEP = 1e-5;

  private static final double DENSITY_STEP = 1e-3;

  @Override
  public LogLikelihood evaluator() {
    return new Evaluator();
  }

  @Override
  public Optional<Curvature> curvature() {
    return Optional.of(new Evaluator());
  }

  /** Only a Gaussian has residuals of a known law. */
  @Override
  public List<ResidualSeries> residualsAt(double[] values) {
    if (!(known instanceof Knowledge.Estimate)) {
      return List.of();
    }
    Evaluator evaluator = new Evaluator();
    int d = quantities.size();
    double[] whitened = new double[d];
    known.shape().squaredDistance(evaluator.quantities(values), whitened);
    return List.of(
        new ResidualSeries(
            "",
            ResidualSeries.Kind.ESTIMATE,
            ResidualSeries.Axis.INDEX,
            Vectors.of(d, k -> k + 1),
            Vectors.times(-1, whitened),
            Vectors.filled(d, 1),
            Vectors.filled(d, Double.POSITIVE_INFINITY),
            new double[d],
            index -> evaluator.whitened(evaluator.slopes(values, index, 0))));
  }

  /** The quantities and ln L, for one thread. */
  final class Evaluator implements Curvature {
    private final List<ToDoubleFunction<double[]>> functions =
        quantities.stream().map(quantity -> quantity.derived().function().get()).toList();
    private final List<double[]> whitening = List.of(Covariances.whitening(known.shape()));

    double[] quantities(double[] values) {
      return Vectors.of(functions.size(), k -> functions.get(k).applyAsDouble(values));
    }

    @Override
    public double at(double[] values) {
      return known.logLikelihood(quantities(values));
    }

    private double[] whitened(double[] change) {
      return ArrayMath.combine(change, whitening);
    }

    /**
     * The derivative of each quantity by the value at an index. The step follows a scale, where the
     * value is too near 0 to give one.
     */
    private double[] slopes(double[] values, int index, double scale) {
      if (quantities.stream()
          .flatMapToInt(quantity -> Arrays.stream(quantity.inputs()))
          .noneMatch(input -> input == index)) {
        return new double[functions.size()];
      }
      double size = Math.max(Math.abs(values[index]), scale);
      double step = STEP * (size > 0 ? size : 1);
      double[][] ends = new double[2][];
      for (int side = 0; side < 2; side++) {
        double[] moved = values.clone();
        moved[index] += (2 * side - 1) * step;
        ends[side] = quantities(moved);
      }
      double[] here = quantities(values);
      return Vectors.of(here.length, k -> difference(ends[0][k], here[k], ends[1][k]) / step);
    }

    @Override
    public void addDerivatives(
        List<FreeParameter> free, double[] values, double[] score, double[][] fisher) {
      double[] pull = pull(quantities(values));
      double[][] slopes = new double[free.size()][];
      for (int a = 0; a < slopes.length; a++) {
        FreeParameter p = free.get(a);
        double scale =
            p.logarithmic() || p.prior().minimum() >= 0
                ? 0
                : p.prior().quantile(0.51) - p.prior().quantile(0.49);
        slopes[a] =
            whitened(
                Vectors.times(p.jacobian(values[p.index()]), slopes(values, p.index(), scale)));
        score[a] += ArrayMath.dot(pull, slopes[a]);
      }
      for (int a = 0; a < slopes.length; a++) {
        for (int b = 0; b < slopes.length; b++) {
          fisher[a][b] += ArrayMath.dot(slopes[a], slopes[b]);
        }
      }
    }

    /** The gradient of ln L by the whitened quantities. */
    private double[] pull(double[] here) {
      double middle = known.logLikelihood(here);
      return Vectors.of(
          here.length,
          k -> {
            double[] ends =
                Vectors.of(
                    2,
                    side -> {
                      double[] moved = new double[here.length];
                      moved[k] = (2 * side - 1) * DENSITY_STEP;
                      known.shape().colourAbout(here, moved);
                      return known.logLikelihood(moved);
                    });
            return difference(ends[0], middle, ends[1]) / DENSITY_STEP;
          });
    }
  }

  /** The change over one step: a central difference, or a one-sided one beside a bound. */
  private static double difference(double before, double here, double after) {
    double central = (after - before) / 2;
    double oneSided = Double.isFinite(after) ? after - here : here - before;
    return Double.isFinite(central) ? central : Double.isFinite(oneSided) ? oneSided : 0;
  }
}
