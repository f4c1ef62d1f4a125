package org.relicmc.inference.density;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relicmc.numerics.Vectors;

/**
 * The one-dimensional summary of a quantity.
 *
 * @param quantiles at {@link #LEVELS}
 * @param limitError the Monte Carlo error of the one-sided 95% limit, where there is one
 * @param density absent for a constant or non-finite column
 * @param edges the ends that the prior sets, although the density does not show it
 */
public record Marginal(
    Variable variable,
    double mean,
    double sd,
    double[] quantiles,
    double limitError,
    @Nullable Density1D density,
    Ends edges) {
  public static final List<Double> LEVELS = List.of(0.025, 0.05, 0.16, 0.5, 0.84, 0.95, 0.975);

  /** What can be quoted, given the bounds that the density runs into. */
  public enum Kind {
    INTERVAL,
    UPPER_LIMIT,
    LOWER_LIMIT,
    UNCONSTRAINED,
    CONSTANT
  }

  /** Whether something holds of the lower end of a range, and of the upper one. */
  public record Ends(boolean lower, boolean upper) {
    public static final Ends NEITHER = new Ends(false, false);

    public boolean both() {
      return lower && upper;
    }
  }

  public static Marginal of(
      Variable variable, double[] values, Weights weights, double effectiveSamples, Ends edges) {
    double mean = weights.mean(values);
    if (!Double.isFinite(mean) || Vectors.min(values) == Vectors.max(values)) {
      double value = Double.isFinite(mean) ? values[0] : Double.NaN;
      double[] quantiles = Vectors.filled(LEVELS.size(), value);
      return new Marginal(
          variable, value, 0 * value + 0.0, quantiles, Double.NaN, null, Ends.NEITHER);
    }
    Density1D density = Density1D.of(variable, values, weights, effectiveSamples);
    // The fraction below a limit is known to its binomial error; the quantiles there bracket the
    // limit.
    double level = edges.lower() || density.reachesMinimum() ? 0.95 : 0.05;
    double spread = effectiveSamples > 20 ? Math.sqrt(0.05 * 0.95 / effectiveSamples) : 0.05;
    double[] levels =
        Vectors.of(
            LEVELS.size() + 2, k -> k < 2 ? level + (2 * k - 1) * spread : LEVELS.get(k - 2));
    double[] found = weights.quantiles(values, levels);
    double[] quantiles = Arrays.copyOfRange(found, 2, found.length);
    double limitError = (found[1] - found[0]) / 2;
    return new Marginal(variable, mean, weights.sd(values), quantiles, limitError, density, edges);
  }

  /** The quantile at one of {@link #LEVELS}. */
  public double quantile(double level) {
    return quantiles[LEVELS.indexOf(level)];
  }

  public Kind kind() {
    if (density == null) {
      return Kind.CONSTANT;
    }
    boolean upper = edges.upper() || density.reachesMaximum();
    if (edges.lower() || density.reachesMinimum()) {
      return upper ? Kind.UNCONSTRAINED : Kind.UPPER_LIMIT;
    }
    return upper ? Kind.LOWER_LIMIT : Kind.INTERVAL;
  }
}
