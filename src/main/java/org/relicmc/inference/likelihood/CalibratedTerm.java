package org.relicmc.inference.likelihood;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.relicmc.analysis.campaign.Calibration;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Vectors;

/**
 * Data of unit variance, seen once, whose means share an unknown factor N(1, ε) that is integrated
 * out. With a = Σ μ² and b = Σ μ m, ln L relative to a zero mean is ½ [(ε² b² + 2b − a)/(1 + ε² a)
 * − ln(1 + ε² a)]. In this form no two large terms cancel, however large a is.
 */
public record CalibratedTerm(double[] abscissa, Residuals fit, double error, double[] unit)
    implements LikelihoodTerm, SmoothSum {
  @Override
  public double[][] weights() {
    double[] gain = fit.model().gain();
    return new double[][] {
      Vectors.map(gain, g -> g * g), Vectors.of(gain.length, i -> gain[i] * fit.data().mean()[i])
    };
  }

  @Override
  public double[][] scales(double[] reference) {
    double[] ones = Vectors.filled(size(), 1);
    return new double[][] {ones, ones};
  }

  @Override
  public Terms terms(int[] rows, double[][] weights) {
    return new ModelTerms(fit.model(), rows) {
      @Override
      public void accumulate(int from, int to, double[] sums) {
        double a = 0;
        double b = 0;
        for (int j = from; j < to; j++) {
          a += weights[0][j] * shape[j] * shape[j];
          b += weights[1][j] * shape[j];
        }
        sums[0] += a;
        sums[1] += b;
      }
    };
  }

  @Override
  public double logLikelihood(double[] sums) {
    double a = sums[0];
    double b = sums[1];
    double spread = error * error * a;
    double gain = (error * error * b * b + 2 * b - a) / (1 + spread);
    return a < 0 ? Double.NaN : 0.5 * (gain - Math.log1p(spread));
  }

  @Override
  public LogLikelihood evaluator() {
    return CompressedSum.whole(this).likelihood();
  }

  @Override
  public double normalisation() {
    return -0.5 * ArrayMath.dot(fit.data().mean(), fit.data().mean())
        - size() * Normal.LOG_ROOT_TWO_PI
        - Vectors.sum(Vectors.map(unit, Math::log));
  }

  @Override
  public int size() {
    return abscissa.length;
  }

  @Override
  public Optional<Curvature> curvature() {
    return Optional.of(
        error == 0
            ? new GaussianLikelihood(fit.model(), fit.data())
            : new CalibratedCurvature(fit, error));
  }

  @Override
  public Optional<SmoothSum> compressible() {
    return Optional.of(this);
  }

  /**
   * The factor's error adds ε² μ μᵀ to the covariance of the residuals. Their part along μ is
   * shrunk by √(1 + ε² μ·μ), which leaves them independent and of unit variance.
   */
  @Override
  public List<ResidualSeries> residualsAt(double[] values) {
    ResidualSeries plain = fit.at(values).get(0);
    double[] mean = GaussianData.expected(fit.model(), 1, values).mean();
    double power = ArrayMath.dot(mean, mean);
    if (error == 0 || power == 0) {
      return List.of(plain);
    }
    double removed = (1 - 1 / Math.sqrt(1 + error * error * power)) / power;
    UnaryOperator<double[]> whitened =
        x -> {
          double along = removed * ArrayMath.dot(x, mean);
          return Vectors.of(x.length, i -> x[i] - along * mean[i]);
        };
    return List.of(
        new ResidualSeries(
            plain.name(),
            plain.kind(),
            plain.axis(),
            plain.positions(),
            whitened.apply(plain.residuals()),
            plain.weights(),
            plain.counts(),
            plain.skewness(),
            index -> whitened.apply(plain.slope().apply(index))));
  }

  @Override
  public Optional<Residuals> residuals() {
    return Optional.of(fit);
  }

  @Override
  public Optional<Calibration> calibration(double[] values) {
    if (error == 0) {
      return Optional.empty();
    }
    double factor = new CalibratedCurvature(fit, error).factor(values);
    return Optional.of(new Calibration(factor, Math.abs(factor - 1) / error));
  }
}
