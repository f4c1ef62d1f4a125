package org.relicmc.data.covariance;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.relicmc.inference.likelihood.ResidualSeries;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.Vectors;

/**
 * The residuals of sample covariances: the entries of L⁻¹ Ĉ L⁻† − 1, where C = L L†. Each channel
 * is thus taken less what the earlier ones predict of it. Periods stay apart in up to twelve
 * groups, so that a misfit which comes and goes with the seasons shows.
 */
final class WishartResiduals {
  private static final int MOST_GROUPS = 12;

  private final double[] hz;
  private final List<String> names;
  private final List<Sample> samples;
  private final CovarianceModel.Evaluator covariance;
  private final List<Standardiser> standardisers = new ArrayList<>();
  private final List<double[][]> residuals = new ArrayList<>();

  /** The standardised slopes of each period, by the parameter that was last asked for. */
  private List<double[][]> slopes = List.of();

  private int differentiated = -1;

  /** The residuals of the samples of every period, about a model at some values. */
  WishartResiduals(
      double[] hz,
      List<String> names,
      List<Sample> samples,
      CovarianceModel model,
      double[] values) {
    this.hz = hz;
    this.names = names;
    this.samples = samples;
    this.covariance = model.evaluator();
    covariance.evaluate(values.clone());
    for (int p = 0; p < samples.size(); p++) {
      Hermitian expected = covariance.copy(p);
      standardisers.add(new Standardiser(expected, samples.get(p).modes()));
      residuals.add(standardisers.get(p).of(samples.get(p).covariance().plus(-1, expected)));
    }
  }

  /** One series for each real number of the matrix, in each group of periods. */
  List<ResidualSeries> series() {
    int groups = Math.min(MOST_GROUPS, samples.size());
    int size = names.size();
    List<ResidualSeries> series = new ArrayList<>();
    for (int g = 0; g < groups; g++) {
      // Steps of size + 1 visit the powers first, and every part once, as size² shares no factor
      // with it.
      for (int k = 0; k < size * size; k++) {
        int part = k * (size + 1) % (size * size);
        series.add(series(part, g * samples.size() / groups, (g + 1) * samples.size() / groups));
      }
    }
    return series;
  }

  private ResidualSeries series(int part, int from, int to) {
    Function<IntFunction<double[]>, double[]> interleaved =
        byPeriod ->
            Vectors.of(
                hz.length * (to - from),
                row -> byPeriod.apply(from + row % (to - from))[row / (to - from)]);
    int i = part / names.size();
    int j = part % names.size();
    double[] counts = Vectors.times(2, interleaved.apply(p -> samples.get(p).modes()));
    double[] weights = Vectors.map(counts, count -> Math.sqrt(i == j ? count / 2 : count));
    String entry =
        i == j
            ? names.get(i)
            : (i > j ? "Re " : "Im ") + names.get(Math.max(i, j)) + "×" + names.get(Math.min(i, j));
    String when =
        samples.size() == 1
            ? ""
            : to - from == 1 ? " in period " + to : " in periods " + (from + 1) + " to " + to;
    return new ResidualSeries(
        entry + when,
        i == j ? ResidualSeries.Kind.POWER : ResidualSeries.Kind.MEAN,
        ResidualSeries.Axis.FREQUENCY,
        interleaved.apply(p -> hz),
        interleaved.apply(p -> residuals.get(p)[part]),
        weights,
        counts,
        Vectors.map(weights, weight -> i == j ? 2 / weight : 0),
        parameter -> interleaved.apply(p -> slopes(parameter).get(p)[part]));
  }

  private List<double[][]> slopes(int parameter) {
    if (parameter != differentiated) {
      IntFunction<Hermitian> change = covariance.derivative(parameter);
      slopes =
          IntStream.range(0, samples.size())
              .mapToObj(p -> standardisers.get(p).of(change.apply(p)))
              .toList();
      differentiated = parameter;
    }
    return slopes;
  }
}
