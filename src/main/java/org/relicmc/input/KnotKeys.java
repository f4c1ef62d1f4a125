package org.relicmc.input;

import java.util.List;
import org.relicmc.numerics.Knots;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Limits;
import org.relicmc.support.Numbers;

/** Reads the keys of a curve through knots. */
public final class KnotKeys {
  public static final String KNOTS = "knots";
  public static final String INTERPOLATION = "interpolation";

  /** The step in ln f below which two knots are the same frequency, written twice. */
  private static final double SAME = 1e-6;

  private KnotKeys() {}

  /** Reads and checks both keys. Once the data's band is known, ask {@link Knots#outside} too. */
  public static Knots read(Options options) {
    int count = options.texts(KNOTS).size();
    options.require(count >= 2, KNOTS, "a curve needs at least two knots, as in [1 mHz, 10 mHz]");
    options.require(count <= Limits.KNOTS, KNOTS, "more knots than the limit of " + Limits.KNOTS);
    double[] hz = options.frequencies(KNOTS, count, "a list of frequencies");
    options.require(Vectors.min(hz) > 0, KNOTS, "every knot must be a frequency above 0");
    for (int k = 1; k < count; k++) {
      String knot = "the knot at " + Numbers.brief(hz[k]) + " Hz ";
      options.require(Math.abs(Math.log(hz[k] / hz[k - 1])) > SAME, KNOTS, knot + "is there twice");
      String order = "follows that at %s Hz; knots must ascend (a bare number is Hz)";
      options.require(hz[k] > hz[k - 1], KNOTS, knot + order.formatted(Numbers.brief(hz[k - 1])));
    }
    String rule = options.choice(INTERPOLATION, List.of("cubic", "linear"), "cubic");
    return Knots.of(hz, rule.equals("cubic"));
  }
}
