package org.relicmc.analysis.forecast;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Prior;
import org.relicmc.numerics.Normal;

/** The parameters and constraints whose prior the data contradict, and by how many σ. */
public record PriorConflict(List<String> names, double sigmas) {
  /** The chance that one test finds fault with a prior that holds the truth. */
  private static final double FALSE_ALARM = 1e-3;

  /** Tests the pull on the bounds that hold the best fit, and the distance from each Gaussian. */
  static Optional<PriorConflict> of(
      NewtonRaphson search, NewtonRaphson.Fit inPrior, FisherResult fisher) {
    List<String> names = new ArrayList<>();
    double most = 0;
    if (!inPrior.bounds().isEmpty()) {
      double squared = search.scoreStatistic(inPrior.point());
      if (squared > Normal.squaredRadius(1 - FALSE_ALARM, inPrior.bounds().size())) {
        names.addAll(inPrior.bounds());
        most = squared;
      }
    }
    List<FreeParameter> free = fisher.hypothesis().space().free();
    double[] estimate = fisher.estimate();
    double[] sigma = fisher.sigma();
    for (int a = 0; a < free.size(); a++) {
      Prior.GaussianForm form = free.get(a).prior().gaussian().orElse(null);
      double pull =
          form == null ? 0 : (estimate[a] - form.mu()) / Math.hypot(sigma[a], form.sigma());
      double squared = Math.pow(pull, 2);
      String name = free.get(a).name();
      if (squared > Normal.squaredRadius(1 - FALSE_ALARM, 1) && !names.contains(name)) {
        names.add(name);
        most = Math.max(most, squared);
      }
    }
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(new PriorConflict(names, Math.sqrt(most)));
  }
}
