package org.relicmc.data.covariance;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.relicmc.data.PowerHistory;
import org.relicmc.detector.Period;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.signal.Sky;

/** Sums the powers of a triangle's A and E over frequency, period by period. */
final class Seasons {
  /** More periods than this are joined. */
  private static final int MOST_SPANS = 73;

  private final List<Period> periods;
  private final List<Sample> samples;
  private final Templates templates;
  private final IntFunction<Hermitian> model;
  private final Hermitian mean;
  private final Hermitian steady;

  /** The mean covariance of the components that turn, or of all if none does. */
  private final Hermitian sought;

  /** The seasons of the samples of some periods, under a signal and the noise at some values. */
  Seasons(
      List<Period> periods,
      List<Sample> samples,
      Templates templates,
      Signal signal,
      double[] values) {
    this.periods = periods;
    this.samples = samples;
    this.templates = templates;
    IntFunction<Hermitian> white = templates.under(signal).at(values);
    this.model = p -> white.apply(p).under(templates.colouring());
    this.mean = meanOf(white);
    Signal isotropic = signal.bySky().getOrDefault(Sky.ISOTROPIC, signal.none());
    this.steady = templates.under(isotropic).at(values).apply(0).under(templates.colouring());
    this.sought =
        isotropic.parts().size() < signal.parts().size()
            ? mean.plus(-1, steady)
            : meanOf(templates.of(signal).at(values));
  }

  private Hermitian meanOf(IntFunction<Hermitian> white) {
    List<Sample> each =
        IntStream.range(0, samples.size())
            .mapToObj(p -> new Sample(white.apply(p), samples.get(p).modes()))
            .toList();
    return Sample.pooled(each).covariance().under(templates.colouring());
  }

  /** The histories of A and E; none if the model has no signal to show. */
  List<PowerHistory> histories() {
    return Vectors.max(sought.real(0, 0)) > 0 ? List.of(history(0), history(1)) : List.of();
  }

  /** A segment's weight is N S/C², for its mean power C, of which S is sought. */
  private PowerHistory history(int c) {
    double[] power = mean.real(c, c);
    double[] modes = samples.get(0).modes();
    double[] raw =
        Vectors.of(power.length, i -> modes[i] * (sought.real(c, c)[i] / power[i]) / power[i]);
    double[] weights = Vectors.times(1 / ArrayMath.dot(raw, power), raw);
    int spans = Math.min(MOST_SPANS, periods.size());
    double[] edges = Vectors.filled(spans + 1, periods.get(periods.size() - 1).endSeconds());
    double[] measured = new double[spans];
    double[] sigma = new double[spans];
    double[] expected = new double[spans];
    for (int s = 0; s < spans; s++) {
      int from = s * periods.size() / spans;
      int to = (s + 1) * periods.size() / spans;
      edges[s] = periods.get(from).startSeconds();
      Sample seen = Sample.pooled(samples.subList(from, to));
      double[] fitted =
          Sample.pooled(
                  IntStream.range(from, to)
                      .mapToObj(p -> new Sample(model.apply(p), samples.get(p).modes()))
                      .toList())
              .covariance()
              .real(c, c);
      measured[s] = ArrayMath.dot(weights, seen.covariance().real(c, c));
      expected[s] = ArrayMath.dot(weights, fitted);
      sigma[s] =
          Math.sqrt(
              Vectors.sum(
                  Vectors.of(
                      fitted.length, i -> Math.pow(weights[i] * fitted[i], 2) / seen.modes()[i])));
    }
    return new PowerHistory(
        templates.names().get(c),
        edges,
        measured,
        sigma,
        expected,
        ArrayMath.dot(weights, steady.real(c, c)));
  }
}
