package org.relicmc.data;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.inference.likelihood.GaussianModel;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.numerics.Table;
import org.relicmc.signal.Signal;

/**
 * The data of one set.
 *
 * @param table as a data file holds them
 * @param terms their likelihood under the run's signal, or under some of its components
 * @param points estimates of Ω that are linear in the data, weighted for a sky at some values;
 *     empty for data that do not resolve frequency
 */
public record Observation(
    Table table,
    Function<Signal, List<LikelihoodTerm>> terms,
    BiFunction<Signal, double[], Optional<PointEstimates>> points,
    ClosedForms closedForms) {
  /** Estimates an amplitude on which Ω depends linearly, with all other values fixed. */
  @FunctionalInterface
  public interface ClosedForms {
    ClosedForms NONE = (values, amplitude) -> List.of();

    List<ClosedForm> estimate(double[] values, int amplitude);
  }

  /** An estimate in closed form, with what a reader must know about it. */
  public record ClosedForm(String method, double estimate, double sigma, String note) {}

  /** The signed least-squares amplitude of a model's means, with the variances at no signal. */
  public static ClosedForm linear(
      GaussianModel model, GaussianData data, double[] values, int amplitude, String note) {
    double[] probe = values.clone();
    probe[amplitude] = 0;
    GaussianData without = GaussianData.expected(model, 1, probe);
    probe[amplitude] = 1;
    double[] with = GaussianData.expected(model, 1, probe).mean();
    double information = 0;
    double projection = 0;
    for (int i = 0; i < with.length; i++) {
      double template = with[i] - without.mean()[i];
      double weight = data.count()[i] * template / without.scatter()[i];
      information += weight * template;
      projection += weight * (data.mean()[i] - without.mean()[i]);
    }
    return new ClosedForm("linear", projection / information, 1 / Math.sqrt(information), note);
  }
}
