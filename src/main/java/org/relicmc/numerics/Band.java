package org.relicmc.numerics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.relicmc.support.Numbers;

/** A range of frequencies, ends included. */
public record Band(double lowHz, double highHz) {
  public static final Band ALL = new Band(0, Double.POSITIVE_INFINITY);

  /** The relative error of a frequency that was written with seven digits. */
  static final double ROUNDING = 1e-6;

  /** From the first to the last of some ascending frequencies. */
  public static Band of(double[] hz) {
    return new Band(hz[0], hz[hz.length - 1]);
  }

  /** The narrowest band that holds each of some, of which there is at least one. */
  public static Band spanning(List<Band> bands) {
    return new Band(
        bands.stream().mapToDouble(Band::lowHz).min().orElseThrow(),
        bands.stream().mapToDouble(Band::highHz).max().orElseThrow());
  }

  public boolean contains(Band other) {
    return lowHz <= other.lowHz && other.highHz <= highHz;
  }

  /** Whether it contains another, but for the rounding of a table's ends. */
  public boolean covers(Band other) {
    return lowHz <= other.lowHz * (1 + ROUNDING) && other.highHz <= highHz * (1 + ROUNDING);
  }

  public Band intersection(Band other) {
    return new Band(Math.max(lowHz, other.lowHz), Math.min(highHz, other.highHz));
  }

  /** Frequencies evenly spaced in their logarithm, from end to end. */
  public double[] grid(int count) {
    return Vectors.logarithmic(lowHz, highHz, count);
  }

  @Override
  public String toString() {
    return Numbers.brief(lowHz) + " to " + Numbers.brief(highHz) + " Hz";
  }

  /** Whether the two share more than an end, or its rounding. */
  public boolean overlaps(Band other) {
    return Math.max(lowHz, other.lowHz) * (1 + 1e-12) < Math.min(highHz, other.highHz);
  }

  /** The pieces of it that lie in none of some others, ascending. */
  public List<Band> without(List<Band> others) {
    List<Band> pieces = new ArrayList<>();
    double from = lowHz;
    Stream<Band> ascending = others.stream().sorted(Comparator.comparingDouble(Band::lowHz));
    for (Band other : ascending.filter(this::overlaps).toList()) {
      pieces.add(new Band(from, other.lowHz));
      from = Math.max(from, other.highHz);
    }
    pieces.add(new Band(from, highHz));
    return pieces.stream().filter(this::overlaps).toList();
  }
}
