package org.relicmc.analysis.resolution;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.data.Measurement;
import org.relicmc.data.SnrModel;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * What some data add to the squared SNRs of a truth and to its Fisher matrix. It leaves out any
 * calibration error, so that the parts of a band add up.
 */
record Information(double background, double whole, double[][] fisher) {
  /** The fractions by which finer sampling may change an SNR and a σ. */
  private static final double SNR_TOLERANCE = 0.05;

  private static final double SIGMA_TOLERANCE = Forecast.WIDTH_TOLERANCE;

  static Information none(int parameters) {
    return new Information(0, 0, new double[parameters][parameters]);
  }

  /** The information of a design, with a weight for each of its frequencies. */
  static Information of(
      Measurement design, Truth truth, List<FreeParameter> free, IntToDoubleFunction weight) {
    double[] values = truth.array();
    SnrModel snr = design.snr().orElseThrow();
    ToDoubleFunction<Signal> squared =
        sought -> {
          double[] each = snr.squaredSnr(sought, truth.model(), values);
          return Vectors.sum(Vectors.of(each.length, i -> weight.applyAsDouble(i) * each[i]));
        };
    double[][] fisher = new double[free.size()][free.size()];
    List<LikelihoodTerm> terms =
        design
            .simulator()
            .filter(unused -> !free.isEmpty())
            .map(simulator -> simulator.forForecast(truth).likelihood(truth.model()))
            .orElse(List.of());
    for (Curvature term : terms.stream().flatMap(one -> one.weighted(weight).stream()).toList()) {
      term.addDerivatives(free, values, new double[free.size()], fisher);
    }
    double whole = squared.applyAsDouble(truth.signal());
    return new Information(
        truth.signal().mixed() ? squared.applyAsDouble(truth.signal().background()) : whole,
        whole,
        fisher);
  }

  /** This plus a multiple of other information. */
  Information plus(double factor, Information other) {
    return new Information(
        background + factor * other.background,
        whole + factor * other.whole,
        Matrices.of(fisher.length, (a, b) -> fisher[a][b] + factor * other.fisher[a][b]));
  }

  /**
   * The first result that other information changes by more than a fraction of its tolerance. No σ
   * counts as wider than its prior.
   *
   * @param judged the parameters whose σ matters
   * @param leastSnr below which an SNR does not matter
   */
  Optional<Unresolved.Change> changedBy(
      Information other,
      List<FreeParameter> free,
      Predicate<FreeParameter> judged,
      double leastSnr,
      double strictness) {
    List<Unresolved.Change> snrs =
        List.of(
            change(
                whole == background ? "the SNR" : "the background's SNR",
                background,
                other.background),
            change("the whole signal's SNR", whole, other.whole));
    double[] before = variances(free);
    double[] after = other.variances(free);
    return Stream.concat(
            snrs.stream()
                .filter(
                    snr ->
                        Math.max(snr.modelled(), snr.finer()) > leastSnr
                            && snr.factor() > 1 + SNR_TOLERANCE / strictness),
            IntStream.range(0, free.size())
                .filter(a -> judged.test(free.get(a)))
                .mapToObj(
                    a ->
                        change(
                            "σ of " + (free.get(a).logarithmic() ? "ln " : "") + free.get(a).name(),
                            before[a],
                            after[a]))
                .filter(sigma -> sigma.factor() > 1 + SIGMA_TOLERANCE / strictness)
                .sorted(Comparator.comparingDouble(sigma -> -sigma.factor())))
        .findFirst();
  }

  private static Unresolved.Change change(String result, double square, double otherSquare) {
    return new Unresolved.Change(
        result, Math.sqrt(Math.max(0, square)), Math.sqrt(Math.max(0, otherSquare)));
  }

  private double[] variances(List<FreeParameter> free) {
    if (free.isEmpty() || !Matrices.isFinite(fisher)) {
      return Vectors.filled(free.size(), Double.NaN);
    }
    double[][] covariance =
        new FisherMatrix(fisher)
            .plus(
                Vectors.of(
                    free.size(),
                    a -> Math.pow(free.get(a).priorSigma(free.get(a).logarithmic()), -2)))
            .covariance();
    return Vectors.of(free.size(), a -> covariance[a][a]);
  }
}
