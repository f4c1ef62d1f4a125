package org.relicmc.api;

import java.util.List;
import java.util.stream.Stream;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.profile.ProfileResult;
import org.relicmc.analysis.resolution.Unresolved;
import org.relicmc.inference.profile.ProfileCurve;
import org.relicmc.report.text.ProfileText;

/**
 * The profile likelihood of one parameter: at each of its values, the highest that the others can
 * make ln L within the prior's bounds and constraints. Gaussian priors count as measurements, and
 * no other density does. Points follow {@link Session#names}, in the parameters' own units.
 */
public final class Profile {
  private final ProfileResult result;
  private final List<String> warnings;

  Profile(ProfileResult result, List<Unresolved> atInjection) {
    ObservedExperiment observed = result.observed();
    List<String> ofFit =
        observed.experiment().surrogate().isPresent()
            ? List.of()
            : new Fit(observed, atInjection).warnings();
    this.result = result;
    this.warnings = Stream.concat(ofFit.stream(), ProfileText.warnings(result).stream()).toList();
  }

  /** The values of the profiled parameter, ascending. */
  public double[] values() {
    return result.rows().values().clone();
  }

  /**
   * Twice the fall of ln L from the best fit, at each of the {@link #values}; +∞ where no point is
   * allowed.
   */
  public double[] deltaChi2() {
    return result.rows().deltaChi2();
  }

  /** The best point at each of the {@link #values}. */
  public double[][] points() {
    return result.rows().maxima().stream().map(result::point).toArray(double[][]::new);
  }

  /** The best point of all within the prior, at which Δχ² is 0. */
  public double[] bestFit() {
    return result.point(result.curve().best());
  }

  /** The two ends of each range over which Δχ² is at most 1. An end may be a bound of the prior. */
  public List<double[]> intervals68() {
    return result.curve().intervals(ProfileCurve.THRESHOLD_68);
  }

  /**
   * The two ends of each range over which Δχ² is at most 3.84. An end may be a bound of the prior.
   */
  public List<double[]> intervals95() {
    return result.curve().intervals(ProfileCurve.THRESHOLD_95);
  }

  /**
   * What a reader must know, beside {@link Session#warnings}. It includes where Wilks's thresholds
   * are unsafe.
   */
  public List<String> warnings() {
    return warnings;
  }

  @Internal
  public ProfileResult result() {
    return result;
  }
}
