package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.inference.density.Density2D;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.inference.diagnostics.EffectiveSize;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Vectors;

/**
 * Samples measured against a Gaussian forecast, on the variables' axes. A statistic that the
 * forecast cannot give is NaN.
 *
 * @param inside the share of the samples in the forecast's ellipsoid of each of {@link
 *     Density2D#MASSES}
 */
public record GaussianCheck(
    List<Width> parameters, List<Correlation> pairs, List<Estimate> inside) {
  /** With this many rows the Monte Carlo errors are far below the tolerances. */
  private static final int MOST_ROWS = 100_000;

  private static final double CORRELATION_TOLERANCE = 0.2;
  private static final double[] SHARE_TOLERANCES = {0.05, 0.03};

  /** A value with its Monte Carlo error. */
  public record Estimate(double value, double error) {
    static final Estimate UNKNOWN = new Estimate(Double.NaN, Double.NaN);

    /** Whether it misses the ideal by the tolerance and two Monte Carlo errors more. */
    boolean misses(double ideal, double tolerance) {
      return Math.abs(value - ideal) > tolerance + 2 * (Double.isNaN(error) ? 0 : error);
    }
  }

  /**
   * One variable.
   *
   * @param shift the sampled mean less the forecast's centre, in forecast σ
   */
  public record Width(
      Variable variable,
      double sampledSigma,
      double forecastSigma,
      Estimate sigmaRatio,
      Estimate shift) {
    boolean misses() {
      return sigmaRatio.misses(1, Forecast.WIDTH_TOLERANCE)
          || shift.misses(0, Forecast.SHIFT_TOLERANCE);
    }
  }

  /** The correlation of two variables. */
  public record Correlation(String first, String second, Estimate sampled, double forecast) {
    /** Compared in artanh, where 0.99 and 0.999 are as far apart as their ellipses look. */
    boolean misses() {
      double rho = sampled.value();
      return new Estimate(artanh(rho), sampled.error() / (1 - rho * rho))
          .misses(artanh(forecast), CORRELATION_TOLERANCE);
    }

    private static double artanh(double x) {
      return Math.log((1 + x) / (1 - x)) / 2;
    }
  }

  /** The sampled side of a check, which several forecasts can share. */
  record Sampled(
      List<Draws> columns, List<Estimate> means, List<Estimate> sigmas, Estimate[][] correlations) {
    static Sampled of(SampleSet samples, List<SampleSet.Column> chosen) {
      List<Draws> columns = chosen.stream().map(column -> onAxis(samples, column)).toList();
      int d = columns.size();
      Sampled sampled =
          new Sampled(columns, new ArrayList<>(), new ArrayList<>(), new Estimate[d][d]);
      List<double[]> standard = new ArrayList<>();
      for (int a = 0; a < d; a++) {
        Draws draws = columns.get(a);
        double mean = Vectors.mean(draws.values());
        double sigma = Math.sqrt(Vectors.variance(draws.values()));
        double[] z = Vectors.map(draws.values(), x -> (x - mean) / sigma);
        sampled.means.add(new Estimate(mean, EffectiveSize.errorOfMean(draws)));
        sampled.sigmas.add(
            new Estimate(
                sigma,
                sigma / 2 * EffectiveSize.errorOfMean(draws.with(Vectors.map(z, v -> v * v)))));
        for (int b = 0; b < a; b++) {
          double[] w = standard.get(b);
          double rho = ArrayMath.dot(z, w) / z.length;
          double[] influence =
              Vectors.of(z.length, i -> z[i] * w[i] - rho / 2 * (z[i] * z[i] + w[i] * w[i]));
          sampled.correlations[b][a] =
              new Estimate(rho, EffectiveSize.errorOfMean(draws.with(influence)));
        }
        standard.add(z);
      }
      return sampled;
    }
  }

  private static Draws onAxis(SampleSet samples, SampleSet.Column column) {
    Draws draws = samples.draws(column.values()).thinnedTo(MOST_ROWS);
    return column.variable().logarithmic() ? draws.with(ArrayMath.log(draws.values())) : draws;
  }

  static GaussianCheck of(Sampled sampled, Forecast forecast) {
    List<Width> parameters = new ArrayList<>();
    List<Correlation> pairs = new ArrayList<>();
    List<Variable> variables = forecast.variables();
    for (int a = 0; a < variables.size(); a++) {
      double sigma = forecast.sigma(a);
      Estimate mean = sampled.means().get(a);
      Estimate width = sampled.sigmas().get(a);
      parameters.add(
          new Width(
              variables.get(a),
              width.value(),
              sigma,
              new Estimate(width.value() / sigma, width.error() / sigma),
              Double.isNaN(forecast.centre()[a])
                  ? Estimate.UNKNOWN
                  : new Estimate(
                      (mean.value() - forecast.centre()[a]) / sigma, mean.error() / sigma)));
      for (int b = a + 1; b < variables.size(); b++) {
        pairs.add(
            new Correlation(
                variables.get(a).name(),
                variables.get(b).name(),
                sampled.correlations()[a][b],
                forecast.correlation(a, b)));
      }
    }
    return new GaussianCheck(parameters, pairs, sharesInside(sampled.columns(), forecast));
  }

  private static List<Estimate> sharesInside(List<Draws> columns, Forecast forecast) {
    int d = columns.size();
    Optional<Ellipsoid> shape =
        d == 0 ? Optional.empty() : Ellipsoid.of(forecast.centre(), forecast.covariance());
    if (shape.isEmpty()) {
      return Density2D.MASSES.stream().map(mass -> Estimate.UNKNOWN).toList();
    }
    double[] point = new double[d];
    double[] work = new double[d];
    double[] distances = new double[columns.get(0).values().length];
    for (int row = 0; row < distances.length; row++) {
      for (int a = 0; a < d; a++) {
        point[a] = columns.get(a).values()[row];
      }
      distances[row] = shape.get().squaredDistance(point, work);
    }
    return Density2D.MASSES.stream()
        .map(mass -> Normal.squaredRadius(mass, d))
        .map(limit -> Vectors.map(distances, distance -> distance <= limit ? 1 : 0))
        .map(
            within ->
                new Estimate(
                    Vectors.mean(within), EffectiveSize.errorOfMean(columns.get(0).with(within))))
        .toList();
  }

  /** Whether every statistic is known and within its tolerance. */
  public boolean agrees() {
    return parameters.stream().noneMatch(Width::misses)
        && pairs.stream().noneMatch(Correlation::misses)
        && IntStream.range(0, inside.size())
            .noneMatch(
                k ->
                    Double.isNaN(inside.get(k).value())
                        || inside.get(k).misses(Density2D.MASSES.get(k), SHARE_TOLERANCES[k]));
  }
}
