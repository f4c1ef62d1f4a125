package org.relicmc.data.covariance;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.relicmc.data.Segments;
import org.relicmc.detector.Period;
import org.relicmc.model.Instrument;
import org.relicmc.model.Truth;
import org.relicmc.numerics.BinGrid;
import org.relicmc.numerics.ComplexMatrices;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.Vectors;
import org.relicmc.series.JointSpectra;
import org.relicmc.series.Observable;
import org.relicmc.signal.Signal;

/** The covariance of an instrument's channels at the many frequencies of a time series. */
record SeriesSpectra(Instrument instrument, Observable observable) implements JointSpectra {
  /** The frequencies that are computed at once, each of which takes some hundreds of numbers. */
  private static final int PIECE = 2048;

  @Override
  public Hermitian nominal(double[] hz) {
    return inStrain(hz, this::nominalAsObserved);
  }

  private Hermitian nominalAsObserved(double[] hz) {
    return Templates.floored(Layout.group(instrument.detector(), observable).at(hz).noise());
  }

  /** The Cholesky factor of the mean nominal noise in each bin, in the observable's own units. */
  ComplexMatrices colouring(BinGrid grid) {
    return inPieces(grid.hz(), this::nominalAsObserved).map(grid::mean).cholesky();
  }

  /** A spectrum that fails, as a user's may outside the band, counts as zero. */
  @Override
  public Hermitian of(Truth truth, double[] hz, Period period) {
    Layout layout = new Layout(observable, false, List.of(period));
    Signal signal = truth.signal();
    double[] values = truth.array();
    return inStrain(
        hz,
        some -> {
          Segments centres = new Segments(some, new double[some.length], BinGrid.atCentres(some));
          Templates templates =
              new Templates(
                  signal.cosmology(), truth.model().counterpart(instrument), centres, layout);
          Hermitian white = templates.under(signal.none()).at(values).apply(0);
          signal
              .bySky()
              .forEach(
                  (sky, components) ->
                      white.add(
                          Vectors.map(
                              components.omega(values, some), omega -> omega > 0 ? omega : 0),
                          templates.response(sky).get(0)));
          return white.under(templates.colouring());
        });
  }

  private Hermitian inStrain(double[] hz, Function<double[], Hermitian> observed) {
    return inPieces(hz, observed)
        .times(Vectors.map(hz, f -> 1 / observable.gain(instrument.detector(), f)));
  }

  private Hermitian inPieces(double[] hz, Function<double[], Hermitian> matrices) {
    Hermitian all =
        Hermitian.zeros(Layout.group(instrument.detector(), observable).names().size(), hz.length);
    for (int from = 0; from < hz.length; from += PIECE) {
      Hermitian piece =
          matrices.apply(Arrays.copyOfRange(hz, from, Math.min(hz.length, from + PIECE)));
      for (int e = 0; e < piece.parts().length; e++) {
        System.arraycopy(piece.parts()[e], 0, all.parts()[e], from, piece.count());
      }
    }
    return all;
  }
}
