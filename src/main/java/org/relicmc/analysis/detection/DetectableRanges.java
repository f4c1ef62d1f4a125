package org.relicmc.analysis.detection;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.relicmc.analysis.Experiment;
import org.relicmc.model.Truth;
import org.relicmc.signal.Signal;

/**
 * The values of one parameter at which a signal is detectable. The signal is the parameter's own
 * component, or the background if the parameter is one of a foreground or of the noise.
 *
 * @param sought that signal
 * @param known with all else known
 * @param marginal with the free parameters of all else marginalised; absent where the likelihood
 *     gives that no meaning
 * @param unknown the names of those parameters
 */
public record DetectableRanges(
    Signal sought, List<Range> known, Optional<List<Range>> marginal, List<String> unknown) {
  /** This far below the threshold with all else known, the Fisher matrix need not be computed. */
  private static final double HOPELESS = 0.1;

  /** An open end is infinite. */
  public record Range(double low, double high) {}

  /** The ranges of one parameter, with the others as a truth has them. */
  public static DetectableRanges of(
      Experiment experiment, String name, Truth truth, double threshold) {
    Signal signal = truth.signal();
    Signal sought =
        signal.sought().dependingOn(truth.model().indexOf(name)).orElse(signal.sought());
    ThresholdSearch search = new ThresholdSearch(experiment, name, truth);
    ToDoubleFunction<Truth> ratio = at -> experiment.snr(at).of(sought) / threshold;
    List<Range> known = search.above(ratio);
    List<String> unknown = Background.unknown(experiment, truth.model(), sought);
    Optional<List<Range>> marginal = unknown.isEmpty() ? Optional.of(known) : Optional.empty();
    if (!unknown.isEmpty() && experiment.ofSky().allows(signal.none())) {
      Predicate<Truth> hopeless = at -> ratio.applyAsDouble(at) < HOPELESS;
      ToDoubleFunction<Truth> snr = at -> Background.marginalSnr(experiment, sought, at);
      marginal =
          Optional.of(
              search.above(at -> hopeless.test(at) ? 0 : snr.applyAsDouble(at) / threshold));
    }
    return new DetectableRanges(sought, known, marginal, unknown);
  }
}
