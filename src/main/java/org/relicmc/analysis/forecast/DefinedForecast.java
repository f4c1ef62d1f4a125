package org.relicmc.analysis.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.relicmc.analysis.Hypothesis;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Derived;

/** Carries the Fisher matrix, to first order, to the quantities that a run file defines. */
public final class DefinedForecast {
  /** The step of the differences, in conditional σ. */
  private static final double STEP = 1e-3;

  private DefinedForecast() {}

  /** The forecast of those that the free parameters change, from the likelihood alone. */
  public static Forecast of(FisherResult fisher) {
    Hypothesis hypothesis = fisher.hypothesis();
    List<Derived> derived = hypothesis.varying();
    List<Variable> variables = new ArrayList<>();
    derived.forEach(q -> variables.add(Variable.unbounded(q.name(), q.label(), q.logarithmic())));
    double[] point = fisher.fit().point();
    FisherMatrix matrix = fisher.fit().matrix();
    double[] steps = matrix.conditionalSigmas().clone();
    for (int a = 0; a < steps.length; a++) {
      FreeParameter free = hypothesis.space().free().get(a);
      double prior = free.priorSigma(free.logarithmic());
      steps[a] = STEP * (steps[a] < prior ? steps[a] : prior);
    }
    double[] centre = new double[derived.size()];
    double[][] gradients = new double[centre.length][];
    for (int k = 0; k < centre.length; k++) {
      ToDoubleFunction<double[]> ofValues = derived.get(k).function().get();
      Variable variable = variables.get(k);
      ToDoubleFunction<double[]> function =
          at -> variable.toAxis(ofValues.applyAsDouble(hypothesis.space().values(at)));
      gradients[k] = Vectors.gradient(function, point, steps);
      // With no slope, as on a step or at a turning point, first order says nothing of the error.
      if (!(matrix.variance(gradients[k]) > 0)) {
        Arrays.fill(gradients[k], Double.NaN);
      }
      boolean known = fisher.peaked() && !Double.isNaN(gradients[k][0]);
      centre[k] = known ? function.applyAsDouble(point) : Double.NaN;
    }
    double[][] covariance =
        Matrices.of(centre.length, (j, k) -> covariance(matrix, gradients[j], gradients[k]));
    return new Forecast(variables, centre, covariance);
  }

  /** From variances, which exist for measured combinations even where the matrix has no inverse. */
  private static double covariance(FisherMatrix matrix, double[] first, double[] second) {
    double ratio = Math.sqrt(matrix.variance(first) / matrix.variance(second));
    double sum = matrix.variance(Vectors.of(first.length, a -> first[a] + ratio * second[a]));
    double difference =
        matrix.variance(Vectors.of(first.length, a -> first[a] - ratio * second[a]));
    // A difference that is only rounding points anywhere, and so has no variance.
    return (sum - (Double.isNaN(difference) ? 0 : difference)) / (4 * ratio);
  }
}
