package org.relicmc.analysis.profile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Periodic;
import org.relicmc.inference.profile.BoundedFit;
import org.relicmc.inference.profile.Maximum;
import org.relicmc.inference.profile.ProfileCurve;
import org.relicmc.model.Model;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalPart;

/**
 * Where the conditions of Wilks's theorem fail for a profile, so that its thresholds need not give
 * the stated coverage. The theorem needs a truth inside the bounds (Chernoff 1954, Ann. Math. Stat.
 * 25, 573), and parameters that all have a meaning (Davies 1977, Biometrika 64, 247).
 *
 * @param ends whether the 95% interval runs into the lower and the upper bound of its prior
 * @param cut whether it ends where a constraint, or the data's range, allows no point
 * @param heldBy the other parameters and the constraints on whose bounds the fit lies, somewhere in
 *     the 95% interval
 * @param missing for each component with a free shape that the data hardly need, the Δχ² of the
 *     best fit without it
 */
public record WilksCheck(
    Marginal.Ends ends, boolean cut, List<String> heldBy, Map<String, Double> missing) {
  /** Below this Δχ², which is 4σ, a chance fit to the noise can compete with a component. */
  private static final double CLEARLY_SEEN = 16;

  static WilksCheck of(ObservedExperiment observed, ProfileCurve whole) {
    ProfileCurve curve = whole.inPrior();
    ParameterSpace space = observed.space();
    String name = curve.parameter().name();
    double[] rise = curve.deltaChi2();
    IntPredicate inside = i -> i >= 0 && i < rise.length && rise[i] <= ProfileCurve.THRESHOLD_95;
    boolean bounded = !(space.free().get(space.names().indexOf(name)).prior() instanceof Periodic);
    Marginal.Ends ends =
        new Marginal.Ends(bounded && inside.test(0), bounded && inside.test(rise.length - 1));
    boolean cut =
        IntStream.range(0, rise.length)
            .anyMatch(
                i -> Double.isInfinite(rise[i]) && (inside.test(i - 1) || inside.test(i + 1)));
    List<String> heldBy =
        curve.within(ProfileCurve.THRESHOLD_95).stream()
            .flatMap(maximum -> onBounds(space, maximum.values()).stream())
            .distinct()
            .filter(other -> !other.equals(name))
            .toList();
    return new WilksCheck(ends, cut, heldBy, missing(observed, curve.best()));
  }

  /** A fit rests just outside the constraints that hold it. */
  private static List<String> onBounds(ParameterSpace space, double[] values) {
    Stream<String> parameters =
        space.free().stream()
            .filter(p -> !(p.prior() instanceof Periodic))
            .filter(
                p ->
                    values[p.index()] == p.prior().minimum()
                        || values[p.index()] == p.prior().maximum())
            .map(FreeParameter::name);
    return Stream.concat(parameters, space.excluding(values).stream()).toList();
  }

  private static Map<String, Double> missing(ObservedExperiment observed, Maximum best) {
    Experiment experiment = observed.experiment();
    Model model = experiment.model();
    Map<String, Double> missing = new LinkedHashMap<>();
    for (SignalPart part : model.signal().parts()) {
      Signal others = model.components(other -> !other.equals(part));
      boolean freeShape =
          observed.space().free().stream()
              .anyMatch(
                  p ->
                      part.dependsOn(p.index())
                          && experiment.hypothesis().parameter(p).domain()
                              != Parameter.Domain.AMPLITUDE);
      if (freeShape && experiment.allows(others)) {
        List<LikelihoodTerm> terms =
            observed.observations().stream()
                .flatMap(data -> data.likelihood(model.under(others)).stream())
                .toList();
        double rise =
            2
                * (best.height()
                    - new BoundedFit(observed.space(), terms, experiment.surrogate().isPresent())
                        .climb(best.values())
                        .height());
        if (rise < CLEARLY_SEEN) {
          missing.put(part.name(), rise);
        }
      }
    }
    return missing;
  }
}
