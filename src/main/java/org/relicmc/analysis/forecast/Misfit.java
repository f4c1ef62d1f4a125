package org.relicmc.analysis.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.relicmc.inference.goodness.BinnedSeries;
import org.relicmc.inference.goodness.Sum;
import org.relicmc.inference.likelihood.ResidualSeries;
import org.relicmc.inference.prior.FreeParameter;

/**
 * Where the residuals of one data set stray most from the fitted model.
 *
 * @param where the residuals there, summed
 * @param whole whether those are all of the series
 * @param inScatter whether it is the scatter of estimates about the fit that strays, and not their
 *     mean
 * @param sigmas how far they stray, with a sign, and with no allowance for the search
 */
public record Misfit(
    int dataSet,
    ResidualSeries series,
    Sum where,
    boolean whole,
    boolean inScatter,
    double sigmas) {
  /** Gaussian residuals stray so far in one given band less than once in a million runs. */
  static final double ALARM_SIGMAS = 5;

  /** Between these ratios a file's errors are too large. Below them, it has no noise at all. */
  private static final double NO_NOISE = 1e-6;

  private static final double SMALL_SCATTER = 0.8;

  /** The greatest stray of a series, if it holds any data. */
  static Optional<Misfit> of(int dataSet, BinnedSeries binned, boolean noiseFree) {
    ToDoubleFunction<Sum> score = noiseFree ? Sum::sigmas : Sum::normalScore;
    Optional<Sum> offset = binned.greatest(sum -> Math.abs(score.applyAsDouble(sum)));
    if (offset.isEmpty()) {
      return Optional.empty();
    }
    Sum all = binned.sums(1).get(0);
    Sum where = offset.get();
    boolean inScatter = false;
    if (binned.series().kind() == ResidualSeries.Kind.ESTIMATE && !noiseFree) {
      Sum scattered = binned.greatest(Sum::scatterScore).orElseThrow();
      // An offset raises the scatter too. It takes the blame if it is a fair part of the excess.
      double excess = scattered.squares() - scattered.size();
      inScatter =
          scattered.scatterScore() > ALARM_SIGMAS
              && 4 * Math.pow(where.sigmas(), 2) < excess
              && scattered.size() > 1;
      where = inScatter ? scattered : where;
    }
    ToDoubleFunction<Sum> measure = inScatter ? Sum::scatterScore : score;
    // A misfit of the whole band is not narrowed to where chance adds to it.
    double most = measure.applyAsDouble(where);
    where = measure.applyAsDouble(all) / most > 0.95 ? all : where;
    return Optional.of(
        new Misfit(
            dataSet,
            binned.series(),
            where,
            where.size() == all.size(),
            inScatter,
            measure.applyAsDouble(where)));
  }

  /**
   * The scatter of a file's estimates, if it is far less than their errors state. Each free
   * parameter that moves the estimates costs a degree of freedom, even on a bound.
   */
  static Optional<Misfit> ofOverstatedErrors(
      int dataSet, BinnedSeries binned, List<FreeParameter> free) {
    ResidualSeries series = binned.series();
    Predicate<Sum> tooSmall =
        sum ->
            sum.size() > 0
                && sum.scatter() > NO_NOISE
                && sum.scatter() < SMALL_SCATTER
                && sum.scatterScore() < -ALARM_SIGMAS;
    Predicate<FreeParameter> moves =
        p -> Arrays.stream(series.slope().apply(p.index())).anyMatch(slope -> slope != 0);
    return binned.sums(1).stream()
        .filter(all -> series.kind() == ResidualSeries.Kind.ESTIMATE && tooSmall.test(all))
        .map(all -> all.fittedBy((int) free.stream().filter(moves).count()))
        .filter(tooSmall)
        .map(all -> new Misfit(dataSet, series, all, true, true, all.scatterScore()))
        .findFirst();
  }

  /** The data's power or scatter over the model's; NaN for an offset of a mean. */
  public double ratio() {
    return inScatter
        ? where.scatter()
        : series.kind() == ResidualSeries.Kind.POWER ? 1 + where.mean() : Double.NaN;
  }
}
