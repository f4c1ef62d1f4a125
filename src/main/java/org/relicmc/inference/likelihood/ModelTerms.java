package org.relicmc.inference.likelihood;

import java.util.List;

/** Terms that are computed from a Gaussian model's shape and variance. */
public abstract class ModelTerms implements SmoothSum.Terms {
  protected final double[] shape;
  protected final double[] variance;
  private final GaussianModel.Evaluator evaluator;

  protected ModelTerms(GaussianModel model, int[] rows) {
    this.evaluator = (rows.length == model.gain().length ? model : model.select(rows)).evaluator();
    this.shape = new double[rows.length];
    this.variance = new double[rows.length];
  }

  @Override
  public void expect(List<double[]> points) {
    evaluator.expect(points);
  }

  @Override
  public void evaluate(double[] values) {
    evaluator.evaluate(values, shape, variance);
  }
}
