package org.relicmc.report.text;

import java.util.Optional;
import org.relicmc.analysis.detection.Background;
import org.relicmc.analysis.detection.NoiseTolerance;
import org.relicmc.support.Numbers;

/** What a detection that rests on a channel's own power asks of the noise model, in plain words. */
public final class ToleranceText {
  /** From this ε on, a percentage misleads, and the tolerance is given as a factor. */
  private static final double LARGE = 0.2;

  private ToleranceText() {}

  /** A tolerance as a percentage or a factor, to follow "better than". */
  static String size(NoiseTolerance tolerance) {
    double epsilon = tolerance.epsilon();
    return epsilon < LARGE
        ? Numbers.significant(100 * epsilon, 2) + "%"
        : "a factor of " + Numbers.significant(Math.exp(epsilon), 3);
  }

  /** The sentence that gives a background's tolerance, if it has one. */
  public static Optional<String> sentence(Background background) {
    return background
        .tolerance()
        .map(
            found ->
                found.limited()
                    ? "The detection rests on the noise model, and "
                        + condition(found)
                        + " (the noise tolerance)."
                    : "The detection rests on the noise model, but stands even if the shape of the"
                        + " noise is uncertain by a factor of 2.7, if its errors are smooth over"
                        + " a third of a decade; narrower ones can still fake it.");
  }

  private static String condition(NoiseTolerance tolerance) {
    return "stands only if the shape of the noise%s is known to better than %s"
        .formatted(
            tolerance.shapeFree() ? ", beyond the factors that are fitted," : "", size(tolerance));
  }

  /** Advice on what to quote, under the condition that a background's tolerance sets. */
  static String qualify(String advice, Background background) {
    NoiseTolerance tolerance = background.tolerance().filter(NoiseTolerance::limited).orElse(null);
    if (tolerance == null || advice.equals(Advice.NONE)) {
      return advice;
    }
    String remedy =
        !tolerance.takesFactors()
            ? "a cross-correlation confirms it"
            : tolerance.shapeFree()
                ? "it survives more knots"
                : "it survives a free position_factor and acceleration_factor";
    return "The detection %s, so do not claim it unless you can show that, or %s; with that proviso, %s"
        .formatted(
            condition(tolerance),
            remedy,
            Character.toLowerCase(advice.charAt(0)) + advice.substring(1));
  }
}
