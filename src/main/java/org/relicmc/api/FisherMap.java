package org.relicmc.api;

import java.util.List;
import java.util.stream.IntStream;
import org.relicmc.analysis.campaign.FisherGrid;
import org.relicmc.input.Effort;

/**
 * Fisher forecasts with each point of a grid as the injection. Each array has a row for each point,
 * and the last axis varies fastest.
 *
 * @param points the value on each axis of the grid
 * @param snr of the background; NaN for data with no model of their noise
 * @param sigma of each of {@link Session#names} in its own units, with the others marginalised and
 *     any Gaussian priors; NaN for one that the data leave free
 * @param warnings what a reader must know, beside {@link Session#warnings}
 */
public record FisherMap(double[][] points, double[] snr, double[][] sigma, List<String> warnings) {
  static FisherMap of(FisherGrid grid, Effort effort, List<String> warnings) {
    List<FisherGrid.Point> all = effort.map("points", grid.size(), grid::at);
    return new FisherMap(
        IntStream.range(0, grid.size()).mapToObj(grid.grid()::point).toArray(double[][]::new),
        all.stream().mapToDouble(FisherGrid.Point::snr).toArray(),
        all.stream().map(FisherGrid.Point::sigma).toArray(double[][]::new),
        warnings);
  }
}
