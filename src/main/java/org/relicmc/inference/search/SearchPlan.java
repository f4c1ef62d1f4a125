package org.relicmc.inference.search;

import java.util.List;
import java.util.function.Function;

/**
 * How hard to search for peaks.
 *
 * @param draws from the prior, among which the starts are chosen
 * @param closeDraws draws from around the most massive peak, for a narrower one that stands on it
 * @param climbs the most starts to choose among the prior's draws
 * @param leads further starts that a peak suggests, as coordinates
 * @param followed the most peaks whose leads are followed, besides each that is higher than those
 * @param sweepPoints the values that each parameter alone is given, at each of those peaks
 * @param exchangeCalls about how many calls may be spent on finding parameters that trade places
 */
public record SearchPlan(
    int draws,
    int closeDraws,
    int climbs,
    Function<double[], List<double[]>> leads,
    int followed,
    int sweepPoints,
    int exchangeCalls) {
  /**
   * For a function of which nothing is known. Only in a few dimensions can draws hit a small basin.
   */
  public static SearchPlan blind(int dimension, double effort) {
    int draws = dimension <= 3 ? 32_768 : dimension <= 6 ? 16_384 : 8192;
    return new SearchPlan(
        (int) (effort * draws),
        dimension <= 4 ? (int) (effort * draws / 2) : 0,
        (int) (effort * Math.min(256, 24 * dimension)),
        peak -> List.of(),
        1,
        (int) (effort * 256),
        (int) (effort * ExchangeSearch.USUAL_CALLS));
  }
}
