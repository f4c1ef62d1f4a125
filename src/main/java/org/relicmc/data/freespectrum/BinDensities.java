package org.relicmc.data.freespectrum;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.relicmc.data.OmegaDensities;
import org.relicmc.numerics.Intervals;
import org.relicmc.numerics.Vectors;

/**
 * What data say of the power in some frequency bins: a row each of ln of a density, on an ascending
 * grid of log10 ρ. The unit level is log10 ρ in each bin for Ω = 1; ρ² is proportional to Ω.
 */
record BinDensities(double[] hz, double[] grid, double[][] logDensity, double[] unitLevel)
    implements OmegaDensities {
  /** What a table holds where the density is unknown. */
  public static final double FLOOR = -36;

  private static final double HALF_LOG10_E = 0.5 / Math.log(10);

  /** The log10 ρ that some Ω gives in a bin. */
  public double level(int bin, double omega) {
    return unitLevel[bin] + HALF_LOG10_E * Math.log(omega);
  }

  @Override
  public String label() {
    return "Free spectrum";
  }

  @Override
  public double relativeDensity(int bin, double omega) {
    double level = level(bin, omega);
    double peak = Vectors.max(logDensity[bin]);
    return level < grid[0] || peak <= FLOOR ? 0 : Math.exp(at(bin, level) - peak);
  }

  @Override
  public double highestOmega(int bin) {
    double[] row = logDensity[bin];
    double least = Vectors.max(row) - Math.log(100);
    int highest = IntStream.range(0, row.length).filter(i -> row[i] >= least).max().orElseThrow();
    return Math.pow(100, grid[highest] - unitLevel[bin]);
  }

  /** ln of the density, joined linearly. It is the first value below the grid, and −∞ above it. */
  public double at(int bin, double level) {
    double[] row = logDensity[bin];
    if (level <= grid[0]) {
      return row[0];
    } else if (!(level <= grid[grid.length - 1])) {
      return Double.isNaN(level) ? level : Double.NEGATIVE_INFINITY;
    }
    int below = cell(level);
    return row[below]
        + (row[below + 1] - row[below]) * (level - grid[below]) / (grid[below + 1] - grid[below]);
  }

  /** The step of the grid that holds a level, or else the nearest. */
  private int cell(double level) {
    int last = grid.length - 2;
    double position = (level - grid[0]) / (grid[last + 1] - grid[0]) * (last + 1);
    int guess = (int) Math.max(0, Math.min(last, position));
    if (grid[guess] <= level && level <= grid[guess + 1]) {
      return guess;
    }
    return Intervals.holding(grid, level);
  }

  /** Whether the table is empty at a level. Some files hold a floor a little above −36. */
  public boolean floored(int bin, double level) {
    return level <= grid[grid.length - 1] && Math.abs(at(bin, level) - FLOOR) < 1;
  }

  /** The integral of a bin's density times a function of log10 ρ. */
  public double integral(int bin, DoubleUnaryOperator function) {
    double sum = 0;
    for (int i = 0; i < grid.length; i++) {
      double width = (grid[Math.min(grid.length - 1, i + 1)] - grid[Math.max(0, i - 1)]) / 2;
      if (logDensity[bin][i] > FLOOR) {
        sum += width * Math.exp(logDensity[bin][i]) * function.applyAsDouble(grid[i]);
      }
    }
    return sum;
  }

  @Override
  public double[] weights(double[] component, double[] whole) {
    double[] weights = new double[hz.length];
    for (int bin = 0; bin < hz.length; bin++) {
      double variance = variance(bin);
      double change = HALF_LOG10_E * component[bin] / whole[bin];
      weights[bin] = variance > 0 && whole[bin] > 0 ? Math.pow(change, 2) / variance : 0;
    }
    return weights;
  }

  /** The variance of log10 ρ under a bin's density. */
  public double variance(int bin) {
    double mass = integral(bin, level -> 1);
    double mean = integral(bin, level -> level) / mass;
    return integral(bin, level -> (level - mean) * (level - mean)) / mass;
  }
}
