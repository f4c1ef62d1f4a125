package org.relicmc.signal.emulation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.relicmc.numerics.Bounds;

/** A part of the prior: either two halves, or a leaf with its samples and their fit. */
final class Box {
  final Bounds bounds;
  final List<Sample> samples = new ArrayList<>();

  /** The fit of its samples, or while they are too few that of the box that it was cut from. */
  @Nullable BoxFit fit;

  /** Whether it has samples that the fit has not seen. */
  boolean stale = true;

  /** How many points have been spread across it, with those that a constraint refused. */
  int spread;

  private List<Box> halves = List.of();
  private int axis;
  private boolean failsSomewhere;

  Box(Bounds bounds) {
    this.bounds = bounds;
  }

  /** The leaf that holds some fractions of the way along the axes, or is nearest to them. */
  Box leaf(double[] fractions) {
    return halves.isEmpty()
        ? this
        : halves.get(fractions[axis] < halves.get(0).bounds.upper()[axis] ? 0 : 1).leaf(fractions);
  }

  Stream<Box> leaves() {
    return halves.isEmpty() ? Stream.of(this) : halves.stream().flatMap(Box::leaves);
  }

  void add(Sample sample) {
    samples.add(sample);
    stale = true;
    failsSomewhere |= sample.curve().isEmpty();
  }

  /** Cuts this leaf in two across an axis. */
  void split(int across) {
    double[] upper = bounds.upper().clone();
    double[] lower = bounds.lower().clone();
    upper[across] = (lower[across] + upper[across]) / 2;
    lower[across] = upper[across];
    axis = across;
    halves =
        List.of(
            new Box(new Bounds(bounds.lower(), upper)), new Box(new Bounds(lower, bounds.upper())));
    halves.forEach(half -> half.fit = fit);
    for (Sample sample : samples) {
      Box half = leaf(sample.fractions());
      half.add(sample);
      half.spread += sample.posterior() ? 0 : 1;
    }
    samples.clear();
    fit = null;
  }

  /**
   * Whether the spectrum fails at all the samples around a point. Nearer the edge of such a region
   * it is taken to hold, so that no part of the posterior is lost unseen.
   */
  boolean failsAround(double[] fractions) {
    return failsSomewhere
        && samples.stream()
            .sorted(
                Comparator.comparingDouble(
                    sample -> MathArrays.distance(sample.fractions(), fractions)))
            .limit(fractions.length + 1)
            .allMatch(sample -> sample.curve().isEmpty());
  }
}
