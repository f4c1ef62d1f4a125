package org.relicmc.data.covariance;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.relicmc.detector.Covariance;
import org.relicmc.inference.likelihood.Batched;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.BinGrid;
import org.relicmc.numerics.Hermitian;
import org.relicmc.signal.Signal;

/**
 * The covariance of some channels in each segment and period, as a function of a model's values: C
 * = N + Σ R S_h, where the components of each sky have their own R.
 *
 * @param grid where C is evaluated, for its mean over each segment
 * @param noise has each of the {@link Hermitian#parts} of N as the power of one channel
 */
record CovarianceModel(
    int size, BinGrid grid, Optional<Covariance> noise, List<Emission> emissions) {
  /**
   * The components that share a sky.
   *
   * @param response R S_h at the nodes for Ω = 1: for each period, or once if it never changes
   */
  record Emission(Signal signal, List<Hermitian> response) {}

  /** The number of periods that it tells apart: 1 if it never changes. */
  int periods() {
    return emissions.stream().mapToInt(one -> one.response.size()).max().orElse(1);
  }

  /** This model for some of the segments. */
  CovarianceModel select(int[] rows) {
    if (rows.length == grid.bins()) {
      return this;
    }
    int[] nodes = grid.nodesOf(rows);
    List<Emission> selected =
        emissions.stream()
            .map(
                one ->
                    new Emission(
                        one.signal, one.response.stream().map(all -> all.select(nodes)).toList()))
            .toList();
    return new CovarianceModel(
        size, grid.select(rows), noise.map(all -> all.select(nodes)), selected);
  }

  /** C in any period, at these values of all parameters. */
  IntFunction<Hermitian> at(double[] values) {
    Evaluator evaluator = new Evaluator();
    evaluator.evaluate(values);
    return evaluator::copy;
  }

  /** A new evaluator, for one thread. */
  Evaluator evaluator() {
    return new Evaluator();
  }

  /** A sum of a steady covariance and of spectra times their responses. */
  private final class Sum {
    private final Hermitian steady = Hermitian.zeros(size, grid.hz().length);
    private final double[][] omega = new double[emissions.size()][grid.hz().length];

    /** Adds to the steady part each spectrum whose response never changes. */
    void addSteady() {
      for (int s = 0; s < omega.length; s++) {
        List<Hermitian> response = emissions.get(s).response;
        if (response.size() == 1) {
          steady.add(omega[s], response.get(0));
        }
      }
    }

    /** Writes the sum in one period, by way of matrices at the nodes that may be the same. */
    void write(int period, Hermitian atNodes, Hermitian out) {
      for (int e = 0; e < size * size; e++) {
        System.arraycopy(steady.parts()[e], 0, atNodes.parts()[e], 0, atNodes.count());
      }
      for (int s = 0; s < omega.length; s++) {
        List<Hermitian> response = emissions.get(s).response;
        if (response.size() > 1) {
          atNodes.add(omega[s], response.get(period));
        }
      }
      for (int e = 0; grid.averages() && e < size * size; e++) {
        grid.mean(atNodes.parts()[e], out.parts()[e]);
      }
    }
  }

  /** Computes C and its derivatives. Only those, and copies, allocate. */
  final class Evaluator implements Batched {
    private final Covariance.@Nullable Evaluator ofNoise =
        noise.map(Covariance::evaluator).orElse(null);
    private final Signal.Evaluator[] spectra =
        emissions.stream().map(one -> one.signal.at(grid.hz())).toArray(Signal.Evaluator[]::new);
    private final Sum sum = new Sum();
    private final Hermitian atNodes = Hermitian.zeros(size, grid.averages() ? grid.hz().length : 0);

    @Override
    public void expect(List<double[]> points) {
      for (Signal.Evaluator spectrum : spectra) {
        spectrum.expect(points);
      }
    }

    /** Moves to these values of all parameters. */
    void evaluate(double[] values) {
      if (ofNoise != null) {
        ofNoise.evaluate(values);
      }
      for (int e = 0; e < size * size; e++) {
        double[] part = sum.steady.parts()[e];
        if (ofNoise == null) {
          Arrays.fill(part, 0);
        } else {
          System.arraycopy(ofNoise.entry(e), 0, part, 0, part.length);
        }
      }
      for (int s = 0; s < spectra.length; s++) {
        spectra[s].omega(values, sum.omega[s]);
      }
      sum.addSteady();
    }

    /** Writes C in one period, at the values last given. */
    void write(int period, Hermitian out) {
      sum.write(period, grid.averages() ? atNodes : out, out);
    }

    /** C in one period, at the values last given, in new arrays. */
    Hermitian copy(int period) {
      return copy(sum, period);
    }

    private Hermitian copy(Sum of, int period) {
      Hermitian out = Hermitian.zeros(size, grid.bins());
      of.write(period, grid.averages() ? atNodes : out, out);
      return out;
    }

    /** ∂C in any period by the value at an index, at the values last given. */
    IntFunction<Hermitian> derivative(int parameter) {
      Sum change = new Sum();
      for (int e = 0; ofNoise != null && e < size * size; e++) {
        double[] part = change.steady.parts()[e];
        ofNoise.derivative(parameter, e).ifPresent(slope -> ArrayMath.addScaled(1, slope, part));
      }
      for (int s = 0; s < spectra.length; s++) {
        spectra[s].derivative(parameter, change.omega[s]);
      }
      change.addSteady();
      return period -> copy(change, period);
    }
  }
}
