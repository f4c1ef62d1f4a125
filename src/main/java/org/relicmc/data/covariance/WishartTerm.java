package org.relicmc.data.covariance;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.relicmc.inference.likelihood.CompressedSum;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.likelihood.ResidualSeries;
import org.relicmc.inference.likelihood.SmoothSum;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * The complex Wishart likelihood of some sample covariances under one model.
 *
 * @param measured the sample of each period, in the detector's channels
 * @param sum the likelihood in the whitened channels, with the periods pooled if the model never
 *     changes
 */
record WishartTerm(double[] hz, Templates templates, List<Sample> measured, WishartSum sum)
    implements LikelihoodTerm {
  static WishartTerm of(double[] hz, Templates templates, Signal signal, List<Sample> measured) {
    CovarianceModel model = templates.under(signal);
    List<Sample> fitted = model.periods() == 1 ? List.of(Sample.pooled(measured)) : measured;
    return new WishartTerm(
        hz, templates, measured, new WishartSum(hz, model, whitened(templates, fitted)));
  }

  private static List<Sample> whitened(Templates templates, List<Sample> samples) {
    return samples.stream().map(sample -> sample.under(templates.whitening())).toList();
  }

  @Override
  public LogLikelihood evaluator() {
    return CompressedSum.whole(sum).likelihood();
  }

  /** A mode is two real amplitudes in each channel, whose mean square is the power. */
  @Override
  public double normalisation() {
    double constant = sum.model().size() * (1 + 2 * Normal.LOG_ROOT_TWO_PI);
    return -overModes(
        sum.samples(), sample -> Vectors.map(templates.logDeterminants(), log -> log + constant));
  }

  /** 2 Σ N [ln det(C Ĉ⁻¹) + tr(C⁻¹ Ĉ) − d], where no Ĉ is singular. */
  @Override
  public double deviance(double[] values) {
    double logs =
        overModes(whitened(templates, measured), sample -> sample.covariance().logDeterminants());
    return Double.isFinite(logs)
        ? -2 * (evaluator().at(values) + logs)
        : LikelihoodTerm.super.deviance(values);
  }

  private static double overModes(List<Sample> samples, Function<Sample, double[]> term) {
    return samples.stream()
        .mapToDouble(sample -> ArrayMath.dot(sample.modes(), term.apply(sample)))
        .sum();
  }

  @Override
  public int size() {
    return hz.length;
  }

  @Override
  public Optional<Curvature> curvature() {
    return Optional.of(new WishartCurvature(sum));
  }

  @Override
  public Optional<Curvature> weighted(IntToDoubleFunction weight) {
    List<Sample> samples =
        sum.samples().stream()
            .map(
                one ->
                    new Sample(
                        one.covariance(),
                        Vectors.of(hz.length, i -> weight.applyAsDouble(i) * one.modes()[i])))
            .toList();
    return Optional.of(new WishartCurvature(new WishartSum(hz, sum.model(), samples)));
  }

  @Override
  public Optional<SmoothSum> compressible() {
    return Optional.of(sum);
  }

  @Override
  public List<ResidualSeries> residualsAt(double[] values) {
    return new WishartResiduals(
            hz, templates.names(), whitened(templates, measured), sum.model(), values)
        .series();
  }
}
