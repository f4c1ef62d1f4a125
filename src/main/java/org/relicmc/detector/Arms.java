package org.relicmc.detector;

import java.util.List;
import java.util.OptionalDouble;
import org.relicmc.input.Options;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;

/**
 * The steady arms of a triangle in metres, and its six links. Link ij is the light that spacecraft
 * i receives from j. In code the spacecraft count from 0.
 */
public record Arms(double metres12, double metres23, double metres31) {
  static final String KEY = "arm_lengths";

  /** The links, in the order of every array over them. */
  static final List<String> LINKS = List.of("12", "23", "31", "21", "32", "13");

  /** By this fraction of the longest arm the other two must exceed it, or T is lost in rounding. */
  private static final double FLATTEST = 1e-3;

  /** Reads {@code arm_lengths}, or else {@code arm_length}, which may have a default. */
  static Arms read(Options options, OptionalDouble usualMetres) {
    if (!options.has(KEY)) {
      double metres =
          usualMetres.isPresent()
              ? options.positive("arm_length", Unit.METRES, usualMetres.getAsDouble())
              : options.positive("arm_length", Unit.METRES);
      return new Arms(metres, metres, metres);
    }
    options.require(!options.has("arm_length"), KEY, "give only one of arm_length and arm_lengths");
    double[] metres = options.numbers(KEY, Unit.METRES, 3, "[L12, L23, L31]");
    options.require(Vectors.min(metres) > 0, KEY, "each must be above 0");
    double longest = Vectors.max(metres);
    double others = Vectors.sum(metres) - longest;
    if (others < (1 + FLATTEST) * longest) {
      throw options.error(
          KEY,
          "they make no triangle: one is %s m, and the other two together, %s m, must be clearly longer"
              .formatted(Numbers.brief(longest), Numbers.brief(others)));
    }
    return new Arms(metres[0], metres[1], metres[2]);
  }

  static int receiver(int link) {
    return link < 3 ? link : (link + 1) % 3;
  }

  static int sender(int link) {
    return link < 3 ? (link + 1) % 3 : link - 3;
  }

  /** The index of the link on which one spacecraft receives from another. */
  static int link(int receiver, int sender) {
    return sender == (receiver + 1) % 3 ? receiver : 3 + sender;
  }

  /** The length of the link at an index. */
  public double metres(int link) {
    return link % 3 == 0 ? metres12 : link % 3 == 1 ? metres23 : metres31;
  }

  public boolean equal() {
    return metres12 == metres23 && metres12 == metres31;
  }

  /** The frequency in Hz above which it sees finer detail of a sky than its response keeps. */
  public double skyResolvedHz() {
    return LinkResponse.SKY_RESOLVED_X * Triangle.radianHz(longestMetres());
  }

  double meanMetres() {
    return equal() ? metres12 : (metres12 + metres23 + metres31) / 3;
  }

  double longestMetres() {
    return Math.max(metres12, Math.max(metres23, metres31));
  }

  /** Each spacecraft's x and y in metres: the first is at 0, and the second on the x axis. */
  double[][] positions() {
    double x = (metres12 * metres12 + metres31 * metres31 - metres23 * metres23) / (2 * metres12);
    return new double[][] {{0, 0}, {metres12, 0}, {x, Math.sqrt(metres31 * metres31 - x * x)}};
  }
}
