package org.relicmc.estimator;

import java.util.List;
import org.relicmc.inference.likelihood.Factor;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.support.Table;

/**
 * The data of one set.
 *
 * @param table as a data file holds them
 * @param factors their likelihood
 * @param squareVariance the variance of a squared standardised residual: 2 for a Gaussian
 * @param closedForms estimates of one amplitude that need no search
 */
public record Observation(
    Table table, List<Factor> factors, double squareVariance, ClosedForms closedForms) {
  Observation(Table table, List<Factor> factors, double squareVariance) {
    this(table, factors, squareVariance, (values, amplitude) -> List.of());
  }

  /** Estimates an amplitude on which Ω depends linearly, with all other values fixed. */
  @FunctionalInterface
  public interface ClosedForms {
    List<ClosedForm> estimate(double[] values, int amplitude);
  }

  /** An estimate in closed form, with what a reader must know about it. */
  public record ClosedForm(String method, double estimate, double sigma, String note) {}

  /** The signed least-squares amplitude of a factor's means, with the variances at no signal. */
  static ClosedForm linear(Factor factor, double[] values, int amplitude, String note) {
    double[] probe = values.clone();
    probe[amplitude] = 0;
    GaussianData without = GaussianData.expected(factor.model(), 1, probe);
    probe[amplitude] = 1;
    double[] with = GaussianData.expected(factor.model(), 1, probe).mean();
    double information = 0;
    double projection = 0;
    for (int i = 0; i < with.length; i++) {
      double template = with[i] - without.mean()[i];
      information += template * template / without.scatter()[i];
      projection += template * (factor.data().mean()[i] - without.mean()[i]) / without.scatter()[i];
    }
    return new ClosedForm(
        "linear",
        projection / information,
        1 / Math.sqrt(factor.data().count() * information),
        note);
  }
}
