package org.relicmc.inference.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import org.relicmc.inference.likelihood.ResidualSeries.Axis;
import org.relicmc.inference.likelihood.ResidualSeries.Kind;
import org.relicmc.numerics.Vectors;

/**
 * Data that a Gaussian likelihood describes, with their model and what is needed to judge the fit.
 *
 * @param positions where each datum lies, positive and ascending
 * @param statedErrors whether each datum is one estimate with a stated error, and has no scatter
 * @param name what was measured, such as a channel; it may be empty
 * @param law the true distribution of one draw
 */
public record Residuals(
    GaussianModel model,
    GaussianData data,
    double[] positions,
    boolean statedErrors,
    String name,
    Axis axis,
    Law law) {
  /** With fewer draws than this in all, their scatter says nothing that their mean does not. */
  private static final double LEAST_DRAWS = 4;

  /** How one draw of a datum departs from a Gaussian. */
  @FunctionalInterface
  public interface Law {
    Law GAUSSIAN = (datum, mean, out) -> Arrays.fill(out, 0);

    /**
     * Writes the third to sixth cumulants of a datum's draw, each over that power of its σ.
     *
     * @param mean the model's mean over that σ
     */
    void cumulants(int datum, double mean, double[] out);
  }

  /** Truly Gaussian data with no name, at frequencies in Hz. */
  public Residuals(
      GaussianModel model, GaussianData data, double[] positions, boolean statedErrors) {
    this(model, data, positions, statedErrors, "", Axis.FREQUENCY, Law.GAUSSIAN);
  }

  /** A copy whose positions lie on another axis. */
  public Residuals along(Axis other) {
    return new Residuals(model, data, positions, statedErrors, name, other, law);
  }

  /** For each datum, its mean squared residual over its variance, less 1. */
  public double[] misfit(double[] values) {
    return new GaussianLikelihood(model, data).misfit(values);
  }

  /**
   * The standardised residuals at these values of all parameters: of the means unless the model
   * holds them at 0, and of the variances unless the errors are stated.
   */
  public List<ResidualSeries> at(double[] values) {
    Moments moments = new Moments(values);
    if (statedErrors) {
      double[] counts = Vectors.filled(data.size(), Double.POSITIVE_INFINITY);
      return List.of(moments.means(name, Kind.ESTIMATE, counts, new double[counts.length]));
    } else if (Arrays.stream(model.gain()).allMatch(gain -> gain == 0)) {
      return List.of(
          ResidualSeries.ofPowers(
              name, axis, positions, misfit(values), data.count(), moments::logVarianceSlope));
    }
    return moments.meansAndVariances();
  }

  /** The model's moments at some values, with their derivatives by the parameter last asked for. */
  private final class Moments {
    private final int size = data.size();
    private final GaussianModel.Evaluator evaluator = model.evaluator();
    private final double[] gain = model.gain();
    private final double[] shape = new double[size];
    private final double[] variance = new double[size];
    private final double[] shapeSlope = new double[size];
    private final double[] varianceSlope = new double[size];
    private final double[] values;

    /** One over the σ of each datum's sample mean. */
    private final double[] precision;

    private int differentiated = -1;

    Moments(double[] values) {
      this.values = values.clone();
      evaluator.evaluate(this.values, shape, variance);
      precision = Vectors.of(size, i -> Math.sqrt(data.count()[i] / variance[i]));
    }

    private void differentiate(int index) {
      if (index != differentiated) {
        evaluator.differentiate(values, index, shapeSlope, varianceSlope);
        differentiated = index;
      }
    }

    double[] logVarianceSlope(int index) {
      differentiate(index);
      return Vectors.of(size, i -> varianceSlope[i] / variance[i]);
    }

    double[] meanSlope(int index) {
      differentiate(index);
      return Vectors.of(size, i -> gain[i] * shapeSlope[i] * precision[i]);
    }

    ResidualSeries means(String title, Kind kind, double[] counts, double[] skewness) {
      double[] residuals =
          Vectors.of(size, i -> (data.mean()[i] - gain[i] * shape[i]) * precision[i]);
      double[] weights = Vectors.of(size, i -> gain[i] * precision[i]);
      return new ResidualSeries(
          title, kind, axis, positions, residuals, weights, counts, skewness, this::meanSlope);
    }

    /**
     * For a standardised draw z of skewness γ, the variance's residual is the mean of z² − 1 − γ z,
     * which is uncorrelated with z. Both series get its counts, since with few draws it is still a
     * function of z.
     */
    List<ResidualSeries> meansAndVariances() {
      double[] roots = Vectors.map(data.count(), Math::sqrt);
      double[] gamma = new double[size];
      double[] weights = new double[size];
      double[] skewness = new double[size];
      double[] cumulants = new double[4];
      for (int i = 0; i < size; i++) {
        law.cumulants(i, gain[i] * shape[i] / Math.sqrt(variance[i]), cumulants);
        double g = cumulants[0];
        double second = 2 + cumulants[1] - g * g;
        double third =
            8
                + 12 * cumulants[1]
                + cumulants[3]
                - 3 * g * cumulants[2]
                + g * g * (3 * cumulants[1] - g * g - 8);
        gamma[i] = g;
        weights[i] = roots[i] / Math.sqrt(second);
        skewness[i] = third / (second * Math.sqrt(second) * roots[i]);
      }
      double[] counts =
          Vectors.of(size, i -> Math.min(data.count()[i], 8 / (skewness[i] * skewness[i])));
      ResidualSeries means =
          means("mean", Kind.MEAN, counts, Vectors.of(size, i -> gamma[i] / roots[i]));
      if (Vectors.sum(data.count()) < LEAST_DRAWS) {
        return List.of(means);
      }
      BinaryOperator<double[]> combined =
          (ofSquare, ofMean) ->
              Vectors.of(size, i -> weights[i] * (ofSquare[i] - gamma[i] * ofMean[i] / roots[i]));
      double[] residuals = combined.apply(misfit(values), means.residuals());
      IntFunction<double[]> slope =
          index -> combined.apply(logVarianceSlope(index), meanSlope(index));
      return List.of(
          means,
          new ResidualSeries(
              "variance",
              Kind.POWER,
              axis,
              positions,
              residuals,
              weights,
              counts,
              skewness,
              slope));
    }
  }
}
