package org.relicmc.data;

import org.relicmc.inference.likelihood.GaussianData;
import org.relicmc.inference.likelihood.GaussianModel;

/** An estimate of an amplitude in closed form, with what a reader must know about it. */
public record ClosedForm(String method, double estimate, double sigma, String note) {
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
