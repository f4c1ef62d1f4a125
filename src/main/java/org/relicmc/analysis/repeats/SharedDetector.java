package org.relicmc.analysis.repeats;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relicmc.data.DataSet;
import org.relicmc.data.Survey;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Network;
import org.relicmc.model.Truth;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/** Compares the detectors of two data sets that are made from the injection. */
final class SharedDetector {
  static final String TWICE =
      ", so unless they stand for separate times, the run counts the same data twice and its errors"
          + " are too small";

  /** The signal's fraction of a channel's power, which bounds the correlation of two baselines. */
  private static final double LOUD = 0.05;

  private SharedDetector() {}

  /** The end of a sentence about two data sets with surveys, if they are not independent. */
  static Optional<String> between(DataSet a, DataSet b, Truth truth) {
    Survey first = a.survey().orElseThrow();
    Survey second = b.survey().orElseThrow();
    if (!first.band().overlaps(second.band()) || Collections.disjoint(sites(a), sites(b))) {
      return Optional.empty();
    }
    Band common = first.band().intersection(second.band());
    if (!a.autoPowerChannels().isEmpty() && !b.autoPowerChannels().isEmpty()) {
      boolean independent =
          Collections.disjoint(a.autoPowerChannels(), b.autoPowerChannels())
              && first.detector().independentChannels().containsAll(a.autoPowerChannels())
              && second.detector().independentChannels().containsAll(b.autoPowerChannels());
      String channel = first.detector().channels().get(0);
      return independent
              || !sameNoise(first, channel, second, second.detector().channels().get(0), common)
          ? Optional.empty()
          : Optional.of("measure the same channels of one detector from " + common + TWICE);
    } else if (a.autoPowerChannels().isEmpty()
        && b.autoPowerChannels().isEmpty()
        && sameBaseline(first, second, common)) {
      return Optional.of("cross-correlate the same two detectors from " + common + TWICE);
    }
    double fraction =
        truth.complete() ? Math.max(loudness(a, truth, common), loudness(b, truth, common)) : 0;
    return fraction > LOUD
        ? Optional.of(
            "share a detector, and the injection is %s%% of the power where they measure it, so they are not independent if they observe together, and the errors are then too small; put sites that observe together in one data set"
                .formatted(Numbers.fixed(100 * fraction, 0)))
        : Optional.empty();
  }

  private static List<String> channels(DataSet set) {
    return set.autoPowerChannels().isEmpty()
        ? set.survey().orElseThrow().detector().network().names()
        : set.autoPowerChannels();
  }

  private static List<String> sites(DataSet set) {
    return channels(set).stream().map(set.survey().orElseThrow().detector()::site).toList();
  }

  /** Two observing runs of one baseline differ in their noise, and list its sites in one order. */
  private static boolean sameBaseline(Survey a, Survey b, Band band) {
    for (List<String> x : baselines(a)) {
      for (List<String> y : baselines(b)) {
        List<String> here = x.stream().map(a.detector()::site).toList();
        List<String> there = y.stream().map(b.detector()::site).toList();
        if (here.equals(there)
            ? sameNoise(a, x.get(0), b, y.get(0), band) && sameNoise(a, x.get(1), b, y.get(1), band)
            : here.equals(List.of(there.get(1), there.get(0)))) {
          return true;
        }
      }
    }
    return false;
  }

  private static List<List<String>> baselines(Survey survey) {
    Network network = survey.detector().network();
    return network.baselines().stream()
        .map(pair -> List.of(network.names().get(pair.first()), network.names().get(pair.second())))
        .toList();
  }

  /** Whether two channels have one nominal noise, and no separate parameters for it. */
  private static boolean sameNoise(Survey a, String first, Survey b, String second, Band band) {
    double[] hz = band.grid(5);
    double[] x = a.detector().channel(first, hz).noise();
    double[] y = b.detector().channel(second, hz).noise();
    int[] here = a.instrument().rigid().inputs();
    int[] there = b.instrument().rigid().inputs();
    boolean apart = here.length == there.length && !Arrays.equals(here, there);
    return !apart && IntStream.range(0, hz.length).allMatch(i -> Math.abs(x[i] / y[i] - 1) < 1e-3);
  }

  /** The signal's greatest fraction of a channel's power within a band, averaged over the SNR². */
  private static double loudness(DataSet set, Truth truth, Band band) {
    double[] hz = set.measurement().hz();
    double[] weight =
        set.squaredSnr(truth.signal().sought(), truth.model(), truth.array())
            .orElse(Vectors.filled(hz.length, 1));
    double[] strain = truth.model().strainPower(truth.array(), hz);
    double greatest = 0;
    for (String name : channels(set)) {
      Channel channel = set.survey().orElseThrow().detector().channel(name, hz);
      double[] noise = channel.noise();
      double[] signal =
          Vectors.of(
              hz.length,
              i ->
                  hz[i] < band.lowHz() || hz[i] > band.highHz()
                      ? 0
                      : channel.response()[i] * strain[i]);
      greatest =
          Math.max(
              greatest,
              ArrayMath.dot(weight, Vectors.of(hz.length, i -> signal[i] / (signal[i] + noise[i])))
                  / Vectors.sum(weight));
    }
    return greatest;
  }
}
