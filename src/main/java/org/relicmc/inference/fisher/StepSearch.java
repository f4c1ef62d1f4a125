package org.relicmc.inference.fisher;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Eigensystem;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * Finds a step that raises the likelihood. The Newton step is taken when it gains what its
 * quadratic model promises. Otherwise several kinds of step compete, each of which mends one way in
 * which that model fails.
 */
final class StepSearch {
  static final double LONGEST_LOG_STEP = 40;

  /**
   * Beyond this squared distance in σ, the quadratic model is not trusted to choose the direction.
   */
  private static final double FAR = 100;

  /** The Fisher matrix stands for the Hessian until it has had this many chances. */
  private static final int SCORING_STEPS = 6;

  private static final int MOST_CORRECTIONS = 4;

  private final Landscape whole;
  private final boolean bounded;

  /** Where the present step may end. */
  private Landscape landscape;

  private int taken;

  /** The weight that holds a damped step back, in units of the coordinates' scales. */
  private double damping = 1;

  /**
   * Where a step ends.
   *
   * @param fraction its share of the Newton step; NaN for another kind of step
   */
  record Step(double[] end, double logLikelihood, double fraction) {
    Step orHigher(Step other) {
      return other.logLikelihood > logLikelihood ? other : this;
    }
  }

  StepSearch(Landscape landscape, boolean bounded) {
    this.whole = landscape;
    this.bounded = bounded;
    this.landscape = landscape;
  }

  /** The best step that is found; it stays in place if none gains. */
  Step next(Landscape.Slope slope, double logLikelihood, double decrement) {
    taken++;
    // From far away a full step lands in a corner of the box, where a signal can vanish for good.
    landscape = bounded && decrement > FAR ? whole.near(slope) : whole;
    double[] newton = landscape.step(slope, slope.information());
    Step stay = new Step(slope.x(), logLikelihood, Double.NaN);
    Step full =
        along(
            slope.x(), newton, Math.min(1, LONGEST_LOG_STEP / landscape.longestLogarithm(newton)));
    if (Math.abs(2 * (full.logLikelihood() - logLikelihood) / decrement - 1) < 0.1) {
      return full;
    }
    Step best = stay.orHigher(lineSearch(slope, newton, logLikelihood, full));
    if (landscape.longestLogarithm(newton) > 0.1) {
      best = best.orHigher(inOwnUnits(slope, logLikelihood));
    }
    if (decrement > FAR) {
      best = best.orHigher(steepestAscent(slope, stay));
    }
    boolean slow = taken > SCORING_STEPS && decrement < FAR;
    if (slow || best.logLikelihood() - logLikelihood < decrement / 8) {
      best = best.orHigher(alongRidge(slope, slow ? hessian(slope) : slope.information(), stay));
    }
    return best;
  }

  private Step at(double[] end, double fraction) {
    return new Step(end, landscape.logLikelihood(end), fraction);
  }

  private Step along(double[] x, double[] step, double fraction) {
    return at(landscape.moved(x, step, fraction), fraction);
  }

  /** A share of the Newton step that gains, if any does. */
  private Step lineSearch(Landscape.Slope slope, double[] step, double logLikelihood, Step full) {
    Step tried = full;
    for (int cuts = 0; cuts < 12 && !(tried.logLikelihood() > logLikelihood); cuts++) {
      tried = along(slope.x(), step, tried.fraction() / (cuts < 2 ? 2 : 4));
    }
    // With little information the Fisher matrix is a poor Hessian; a parabola corrects the length.
    double fraction = tried.fraction();
    double rise = ArrayMath.dot(slope.score(), step) * fraction;
    double better = rise * fraction / (2 * (logLikelihood + rise - tried.logLikelihood()));
    return better > 0 && better < 4 * fraction && Math.abs(better / fraction - 1) > 0.1
        ? tried.orHigher(along(slope.x(), step, better))
        : tried;
  }

  /** A faint amplitude is linear in the data, and only so can it reach 0, or leave it. */
  private Step inOwnUnits(Landscape.Slope slope, double logLikelihood) {
    double[] step = landscape.linearStep(slope);
    Step tried = at(landscape.movedLinearly(slope.x(), step, 1), Double.NaN);
    for (double share = 0.25;
        share > 0.01 && !(tried.logLikelihood() > logLikelihood);
        share /= 4) {
      tried = at(landscape.movedLinearly(slope.x(), step, share), Double.NaN);
    }
    return tried;
  }

  /**
   * The best step up the scaled gradient, among lengths that differ by factors of two. Far from the
   * data, Newton steps in a logarithm have quite the wrong length, and drift along any degeneracy.
   */
  private Step steepestAscent(Landscape.Slope slope, Step stay) {
    double[][] information = slope.information();
    double[] direction =
        Vectors.of(
            information.length,
            a -> information[a][a] > 1e-280 ? slope.score()[a] / information[a][a] : 0);
    double quadratic =
        ArrayMath.dot(direction, slope.score())
            / ArrayMath.dot(direction, Matrices.times(information, direction));
    Step best = stay;
    double length =
        Math.min(16 * quadratic, LONGEST_LOG_STEP / landscape.longestLogarithm(direction));
    for (int halvings = 0; halvings < 100; halvings++, length /= 2) {
      Step tried = at(landscape.moved(slope.x(), direction, length), Double.NaN);
      if (tried.logLikelihood() > best.logLikelihood()) {
        best = tried;
      } else if (best.logLikelihood() > stay.logLikelihood()) {
        break;
      }
    }
    return best;
  }

  /**
   * A damped step (Levenberg and Marquardt), and then corrections back to the crest. Any straight
   * step falls off a thin, curved ridge, so the gain is judged only after them.
   */
  private Step alongRidge(Landscape.Slope slope, double[][] matrix, Step stay) {
    for (int attempt = 0; attempt < 8; attempt++) {
      double[] step = landscape.step(slope, damped(matrix, damping));
      double promised = BoxQuadratic.decrement(matrix, slope.score(), step) / 2;
      Step tried = at(landscape.moved(slope.x(), step, 1), Double.NaN);
      for (int k = 0;
          k < MOST_CORRECTIONS && tried.logLikelihood() - stay.logLikelihood() < 0.75 * promised;
          k++) {
        Landscape.Slope there = landscape.slope(tried.end());
        double[] correction =
            landscape.step(there, damped(there.information(), 10 * Math.max(1, damping)));
        Step corrected = at(landscape.moved(tried.end(), correction, 1), Double.NaN);
        if (!(corrected.logLikelihood() > tried.logLikelihood())) {
          break;
        }
        tried = corrected;
      }
      double gain = tried.logLikelihood() - stay.logLikelihood();
      damping =
          Math.max(
              1e-12, Math.min(1e12, damping * (gain > promised / 2 ? 0.2 : gain > 0 ? 1.5 : 10)));
      if (gain > 0) {
        return tried;
      }
    }
    return stay;
  }

  private double[][] damped(double[][] matrix, double weight) {
    double[] scale = landscape.scale();
    return Matrices.of(
        scale.length, (a, b) -> matrix[a][b] + (a == b ? weight / (scale[a] * scale[a]) : 0));
  }

  /**
   * Minus the Hessian, with its eigenvalues made positive. Along a direction that the data hardly
   * measure, the noise bends the likelihood more than the Fisher matrix says. The differences of
   * the score are taken along directions of unit variance, so that the stiff ones hide no other.
   */
  private double[][] hessian(Landscape.Slope slope) {
    int d = slope.x().length;
    double[] scale = landscape.scale();
    // A coordinate that is pressed against a face stays there, so its curvature is of no concern.
    double[] pushed =
        landscape.moved(
            slope.x(), Vectors.of(d, a -> Math.signum(slope.score()[a]) * scale[a]), 1e-6);
    Eigensystem fisher =
        Eigensystem.of(
            Matrices.scaled(
                Matrices.of(
                    d,
                    (a, b) ->
                        a == b || (pushed[a] != slope.x()[a] && pushed[b] != slope.x()[b])
                            ? slope.information()[a][b]
                            : 0),
                scale));
    double[] root = Vectors.map(fisher.values(), value -> Math.sqrt(Math.max(0, value) + 1));
    double[][] directions = Matrices.of(d, (k, a) -> fisher.vectors()[k][a] * scale[a] / root[k]);
    double length = 1e-4;
    double[][] whitened = new double[d][];
    for (int k = 0; k < d; k++) {
      double[] direction = directions[k];
      double[] score =
          landscape.slope(Vectors.of(d, a -> slope.x()[a] + length * direction[a])).score();
      whitened[k] =
          Matrices.times(directions, Vectors.of(d, a -> (slope.score()[a] - score[a]) / length));
    }
    if (!Arrays.stream(whitened).allMatch(row -> Double.isFinite(Vectors.sum(row)))) {
      return slope.information();
    }
    IntPredicate pressed =
        k ->
            IntStream.range(0, d)
                .anyMatch(a -> pushed[a] == slope.x()[a] && Math.abs(fisher.vectors()[k][a]) > 0.5);
    Eigensystem observed =
        Eigensystem.of(
            Matrices.of(
                d,
                (j, k) ->
                    j != k && (pressed.test(j) || pressed.test(k))
                        ? 0
                        : (whitened[j][k] + whitened[k][j]) / 2));
    double[][] factor =
        Matrices.of(
            d,
            (m, a) ->
                Math.sqrt(Math.abs(observed.values()[m]))
                    * Vectors.sum(
                        Vectors.of(
                            d, k -> observed.vectors()[m][k] * root[k] * fisher.vectors()[k][a]))
                    / scale[a]);
    return Matrices.of(d, (a, b) -> Vectors.sum(Vectors.of(d, m -> factor[m][a] * factor[m][b])));
  }
}
