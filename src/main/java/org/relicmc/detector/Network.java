package org.relicmc.detector;

import java.util.List;
import org.relicmc.support.InputException;

/** Any number of channels with independent noise, which a background correlates. */
public interface Network {
  List<Channel> channels(double[] hz);

  /** R_ij of two different channels. */
  double[] response(int i, int j, double[] hz);

  /** The R_ij at which γ = 1. */
  double overlapUnit();

  /** The network as a pair, for an estimator that can take no other. */
  default Pair pair(double[] hz) {
    List<Channel> channels = channels(hz);
    if (channels.size() != 2) {
      throw new InputException("this estimator needs two detectors, not " + channels.size());
    }
    return new Pair(channels.get(0), channels.get(1), response(0, 1, hz), overlapUnit());
  }
}
