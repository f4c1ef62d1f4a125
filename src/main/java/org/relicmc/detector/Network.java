package org.relicmc.detector;

import java.util.List;
import java.util.stream.IntStream;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.Numbers;

/** Any number of channels with independent noise, which a background correlates. */
public interface Network {
  /** Two channels that are cross-correlated, by their indices. */
  record Baseline(int first, int second) {}

  /** The names of its channels, in order. Twins have the same name. */
  List<String> names();

  List<Channel> channels(double[] hz);

  /** R_ij of two different channels. */
  double[] response(int i, int j, double[] hz);

  /** The R_ij at which γ = 1, for long waves. */
  double overlapUnit();

  /** γ_ij of two different channels. */
  default double[] overlap(int i, int j, double[] hz) {
    return Vectors.map(response(i, j, hz), r -> r / overlapUnit());
  }

  /** What {@link #overlap} divides R_ij by, for a reader. */
  default String overlapDivisor() {
    return Numbers.brief(overlapUnit());
  }

  /** The pairs whose cross-correlations are the data: all of them, unless it says otherwise. */
  default List<Baseline> baselines() {
    int count = names().size();
    return IntStream.range(0, count)
        .boxed()
        .flatMap(i -> IntStream.range(i + 1, count).mapToObj(j -> new Baseline(i, j)))
        .toList();
  }

  default boolean isPair() {
    return names().size() == 2;
  }

  /** The network as a pair, for an estimator that can take no other. */
  default Pair pair(double[] hz) {
    if (!isPair()) {
      throw new InputException("this estimator needs two detectors, not " + names().size());
    }
    List<Channel> channels = channels(hz);
    return new Pair(channels.get(0), channels.get(1), response(0, 1, hz), overlapUnit());
  }
}
