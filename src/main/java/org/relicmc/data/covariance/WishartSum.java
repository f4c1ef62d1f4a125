package org.relicmc.data.covariance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.relicmc.inference.likelihood.SmoothSum;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.HermitianInverter;
import org.relicmc.numerics.Vectors;

/**
 * ln L = −Σ N [ln det C + tr(C⁻¹ Ĉ) − d] for d channels, as sums over the segments. Each period has
 * one of ln det C, and one for each of the {@link Hermitian#parts} of C⁻¹. The −d keeps ln L small.
 *
 * @param samples one for each period that the model tells apart
 */
record WishartSum(double[] abscissa, CovarianceModel model, List<Sample> samples, double modes)
    implements SmoothSum {
  WishartSum(double[] hz, CovarianceModel model, List<Sample> samples) {
    this(
        Vectors.map(hz, Math::log),
        model,
        samples,
        samples.stream().mapToDouble(one -> Vectors.sum(one.modes())).sum());
  }

  @Override
  public double[][] weights() {
    List<double[]> weights = new ArrayList<>();
    for (Sample sample : samples) {
      weights.add(sample.modes());
      Hermitian total = sample.covariance().times(sample.modes());
      // The inverter gives −C⁻¹.
      for (int e = 0; e < total.parts().length; e++) {
        weights.add(Vectors.times(-total.multiplicity(e), total.parts()[e]));
      }
    }
    return weights.toArray(double[][]::new);
  }

  /** Entry (i, j) of C⁻¹ is in units of the geometric mean of entries (i, i) and (j, j). */
  @Override
  public double[][] scales(double[] reference) {
    int size = model.size();
    IntFunction<Hermitian> covariance = model.at(reference);
    List<double[]> scales = new ArrayList<>();
    for (int p = 0; p < samples.size(); p++) {
      scales.add(Vectors.filled(abscissa.length, 1));
      Hermitian inverse = covariance.apply(p).inverse();
      for (int e = 0; e < size * size; e++) {
        double[] first = inverse.real(e / size, e / size);
        double[] second = inverse.real(e % size, e % size);
        scales.add(Vectors.of(first.length, i -> Math.sqrt(first[i] * second[i])));
      }
    }
    return scales.toArray(double[][]::new);
  }

  @Override
  public Terms terms(int[] rows, double[][] weights) {
    CovarianceModel.Evaluator covariance = model.select(rows).evaluator();
    Hermitian work = Hermitian.zeros(model.size(), rows.length);
    HermitianInverter inverter = new HermitianInverter(rows.length);
    double[] totals = new double[rows.length];
    return new Terms() {
      @Override
      public void expect(List<double[]> points) {
        covariance.expect(points);
      }

      @Override
      public void evaluate(double[] values) {
        covariance.evaluate(values);
        Arrays.fill(totals, 0);
        for (int p = 0, sum = 0; p < samples.size(); p++) {
          covariance.write(p, work);
          inverter.negativeInverse(work, weights[sum++], totals);
          for (double[] part : work.parts()) {
            ArrayMath.addProducts(weights[sum++], part, totals);
          }
        }
      }

      /** Only the total matters, so all the sums are added into the first. */
      @Override
      public void accumulate(int from, int to, double[] sums) {
        sums[0] += ArrayMath.sum(totals, from, to);
      }
    };
  }

  @Override
  public double logLikelihood(double[] sums) {
    return model.size() * modes - sums[0];
  }
}
