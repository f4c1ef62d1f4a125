package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.SampleSet.Column;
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
 * @param inside the fraction of samples in the ellipsoid of each of {@link Density2D#MASSES}
 */
public record GaussianCheck(
    List<Width> parameters, List<Correlation> pairs, List<Estimate> inside) {
  /** With this many rows the Monte Carlo errors are far below the tolerances. */
  private static final int MOST_ROWS = 100_000;

  private static final double CORRELATION_TOLERANCE = 0.2;
  private static final double[] MASS_TOLERANCES = {0.05, 0.03};

  /** A value with its Monte Carlo error. */
  public record Estimate(double value, double error) {
    static final Estimate UNKNOWN = new Estimate(Double.NaN, Double.NaN);

    /** Whether it misses the ideal by the tolerance and two Monte Carlo errors more. */
    boolean misses(double ideal, double tolerance) {
      return Math.abs(value - ideal) > tolerance + 2 * (Double.isNaN(error) ? 0 : error);
    }
  }

  /** One variable. Its shift is the sampled mean less the forecast's centre, in forecast σ. */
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
    static Sampled of(SampleSet samples, List<Column> chosen) {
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
        double varianceError = EffectiveSize.errorOfMean(draws.with(Vectors.map(z, v -> v * v)));
        sampled.sigmas.add(new Estimate(sigma, sigma / 2 * varianceError));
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

  private static Draws onAxis(SampleSet samples, Column column) {
    Draws draws = samples.draws(column.values()).thinnedTo(MOST_ROWS);
    return column.variable().logarithmic() ? draws.with(ArrayMath.log(draws.values())) : draws;
  }

  static GaussianCheck of(Sampled sampled, Forecast forecast) {
    List<Width> parameters = new ArrayList<>();
    List<Correlation> pairs = new ArrayList<>();
    List<String> names = forecast.names();
    for (int a = 0; a < names.size(); a++) {
      double sigma = forecast.sigma(a);
      Estimate mean = sampled.means().get(a);
      Estimate width = sampled.sigmas().get(a);
      double centre = forecast.centre()[a];
      Estimate ratio = new Estimate(width.value() / sigma, width.error() / sigma);
      double error = Double.isNaN(centre) ? Double.NaN : mean.error() / sigma;
      Estimate shift = new Estimate((mean.value() - centre) / sigma, error);
      parameters.add(new Width(forecast.variables().get(a), width.value(), sigma, ratio, shift));
      for (int b = a + 1; b < names.size(); b++) {
        Estimate rho = sampled.correlations()[a][b];
        pairs.add(new Correlation(names.get(a), names.get(b), rho, forecast.correlation(a, b)));
      }
    }
    return new GaussianCheck(parameters, pairs, fractionsInside(sampled.columns(), forecast));
  }

  private static List<Estimate> fractionsInside(List<Draws> columns, Forecast forecast) {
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
    List<Estimate> inside = new ArrayList<>();
    for (double mass : Density2D.MASSES) {
      double limit = Normal.squaredRadius(mass, d);
      Draws within = columns.get(0).with(Vectors.map(distances, r2 -> r2 <= limit ? 1 : 0));
      inside.add(new Estimate(Vectors.mean(within.values()), EffectiveSize.errorOfMean(within)));
    }
    return inside;
  }

  /** Whether every statistic is known and within its tolerance. */
  public boolean agrees() {
    for (int k = 0; k < inside.size(); k++) {
      Estimate mass = inside.get(k);
      if (Double.isNaN(mass.value()) || mass.misses(Density2D.MASSES.get(k), MASS_TOLERANCES[k])) {
        return false;
      }
    }
    return parameters.stream().noneMatch(Width::misses)
        && pairs.stream().noneMatch(Correlation::misses);
  }
}
