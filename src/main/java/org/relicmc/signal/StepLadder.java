package org.relicmc.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.relicmc.numerics.Bounds;

/**
 * ∂Ω by one parameter, for a function whose values carry the error of an integral or of an ODE.
 * Differences are taken over a ladder of steps, in one batch, and neighbouring ones are
 * extrapolated to a step of 0. Each frequency takes the step at which the results agree best, as in
 * Ridders' method. So the step is long where the function is rough, and short where it is sharp.
 */
public final class StepLadder {
  /** The longest step, as a fraction of the parameter's value. */
  private static final double LONGEST = 0.05;

  private static final double RATIO = 4;
  private static final int STEPS = 8;

  /** A step that changes Ω by a greater fraction has left the range in which Ω is a parabola. */
  private static final double MOST_CHANGE = 0.5;

  /** Below this relative change of Ω over the longest step, rounding would spoil the rest. */
  private static final double LEAST_CHANGE = 1e-5;

  private final Spectrum.BatchEvaluator evaluator;
  private final double[] values;
  private final int index;
  private final double[] omega;
  private final DoublePredicate allowed;
  private final double longest;
  private final double[] steps = new double[STEPS];
  private final double[][] above;
  private final double[][] below;

  /**
   * Takes the values at which to differentiate, the parameter's index among them, and Ω there.
   *
   * @param bounds which no step leaves, if they are a range that holds the value
   */
  public StepLadder(
      Spectrum.BatchEvaluator evaluator,
      double[] values,
      int index,
      double[] omega,
      Bounds bounds) {
    double low = bounds.lower()[index];
    double high = bounds.upper()[index];
    double rounding = 1e-12 * Math.abs(values[index]);
    boolean holds =
        low < high && values[index] >= low - rounding && values[index] <= high + rounding;
    this.allowed = value -> !holds || (value >= low && value <= high);
    this.longest = holds ? (high - low) / 2 : Double.POSITIVE_INFINITY;
    this.evaluator = evaluator;
    this.values = values;
    this.index = index;
    this.omega = omega;
    this.above = new double[STEPS][omega.length];
    this.below = new double[STEPS][omega.length];
  }

  /** Writes the derivative at each frequency; NaN if there is no Ω on either side. */
  public void slope(double[] out) {
    double size = Math.abs(values[index]);
    evaluate(size > 0 ? size : 1);
    if (size > 0
        && size < LONGEST
        && IntStream.range(0, out.length).allMatch(i -> change(0, i) < LEAST_CHANGE)) {
      // The value may be far below the parameter's scale, as a rounded zero is.
      evaluate(1);
    }
    Arrays.setAll(out, this::best);
  }

  private void evaluate(double scale) {
    List<double[]> points = new ArrayList<>();
    List<double[]> out = new ArrayList<>();
    for (int k = 0; k < STEPS; k++) {
      steps[k] = Math.min(longest, LONGEST * scale) / Math.pow(RATIO, k);
      for (int side : new int[] {1, -1}) {
        double[] moved = values.clone();
        moved[index] += side * steps[k];
        double[] row = side > 0 ? above[k] : below[k];
        if (allowed.test(moved[index])) {
          points.add(moved);
          out.add(row);
        } else {
          Arrays.fill(row, Double.NaN);
        }
      }
    }
    evaluator.omega(points, out);
  }

  /**
   * The greater relative change of Ω at one frequency, over a step to either side that has an Ω.
   */
  private double change(int k, int i) {
    double up = Math.abs(above[k][i] - omega[i]);
    double down = Math.abs(below[k][i] - omega[i]);
    double most = Double.isNaN(down) || up > down ? up : down;
    return most == 0 ? 0 : most / omega[i];
  }

  /** The slope of the parabola through Ω and two neighbours: on both sides, or else on one. */
  private double difference(int k, int i) {
    if (!Double.isNaN(above[k][i] + below[k][i])) {
      return (above[k][i] - below[k][i]) / (2 * steps[k]);
    }
    int side = Double.isNaN(above[k][i]) ? -1 : 1;
    double[][] y = side > 0 ? above : below;
    double far = (y[k][i] - omega[i]) / steps[k];
    double near = k + 1 < STEPS ? (y[k + 1][i] - omega[i]) / steps[k + 1] : Double.NaN;
    return side * (near + (near - far) / (RATIO - 1));
  }

  private double best(int i) {
    double best = Double.NaN;
    double least = Double.POSITIVE_INFINITY;
    double coarse = difference(0, i);
    for (int k = 1; k < STEPS; k++) {
      double fine = difference(k, i);
      if (fine == 0 && least < Double.POSITIVE_INFINITY) {
        // The function's own rounding hides shorter steps.
        break;
      }
      // Two noisy differences can agree by chance, so the next one must agree too.
      double next = k + 1 < STEPS ? Math.abs(difference(k + 1, i) - fine) / RATIO : 0;
      double error = Math.abs(fine - coarse) + (Double.isNaN(next) ? 0 : next);
      if (change(k - 1, i) > MOST_CHANGE || Double.isNaN(error)) {
        least = Double.POSITIVE_INFINITY;
        best = Double.isNaN(fine) ? best : fine;
      } else if (error < least) {
        least = error;
        best = fine + (fine - coarse) / (RATIO * RATIO - 1);
      }
      coarse = fine;
    }
    return best;
  }
}
