package org.relicmc.analysis.forecast;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.data.DataSet;
import org.relicmc.data.DataSource;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.inference.fisher.Paraboloid;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/**
 * Decides by fitting both whether data that do not say so are means over their segments or values
 * at the centres.
 *
 * @param experiment with the better model of each data set for which the two differ
 */
public record SegmentModelChoice(Experiment experiment, List<Difference> differences) {
  /** A shift below this many σ does not matter. */
  private static final double NEGLIGIBLE = 0.1;

  /** With more data sets, a whole fit for each would cost their square. */
  private static final int MOST_FITTED_WHOLE = 4;

  /**
   * A data set for which the choice matters.
   *
   * @param means whether means fit better
   * @param devianceGain by how much the better model wins
   * @param shifts those that matter, the largest first
   */
  public record Difference(int dataSet, boolean means, double devianceGain, List<Shift> shifts) {}

  /** The indices of the data sets that are now means over their segments. */
  public int[] takenAsMeans() {
    return differences.stream().filter(Difference::means).mapToInt(Difference::dataSet).toArray();
  }

  /** The best fit of one parameter under each model. */
  public record Shift(String name, double asCentres, double asMeans, double sigma) {
    public double sigmas() {
      return Math.abs(asMeans - asCentres) / sigma;
    }
  }

  /** The best fit within the prior. No σ is above the prior's. */
  private record Trial(double[] coordinates, double[] sigma, double deviance) {

    static Trial of(ParameterSpace space, List<LikelihoodTerm> terms, List<double[]> starts) {
      double[] point = new double[0];
      double[] sigma = point;
      if (space.dimension() > 0) {
        NewtonRaphson.Fit fit = new NewtonRaphson(space, terms).highestInPrior(starts);
        point = fit.last().coordinates();
        double[] values = space.values(point);
        double[] jacobian =
            space.free().stream().mapToDouble(p -> p.jacobian(values[p.index()])).toArray();
        double[] priorSigma = space.free().stream().mapToDouble(p -> p.priorSigma(false)).toArray();
        double[] priorWeight =
            Vectors.of(point.length, a -> Math.pow(jacobian[a] / priorSigma[a], 2));
        sigma =
            Matrices.sigmas(Matrices.scaled(fit.matrix().plus(priorWeight).covariance(), jacobian));
      }
      double[] best = space.values(point);
      return new Trial(point, sigma, terms.stream().mapToDouble(term -> term.deviance(best)).sum());
    }
  }

  private static List<LikelihoodTerm> fitted(Experiment experiment, List<DataSet> sets) {
    Experiment smooth =
        experiment.observing(
            sets.stream().filter(set -> set.measurement().surrogate().isEmpty()).toList());
    return smooth.terms(smooth.observe());
  }

  /**
   * Whether replacing one data set leaves the fit well within what does not matter. So small a step
   * needs the others only to second order.
   */
  private static boolean barelyMoves(
      Experiment experiment, int index, DataSet replacement, Trial all, Paraboloid aboutAll) {
    ParameterSpace space = experiment.space();
    List<LikelihoodTerm> replaced = fitted(experiment, List.of(experiment.dataSets().get(index)));
    List<LikelihoodTerm> terms = new ArrayList<>(fitted(experiment, List.of(replacement)));
    terms.add(aboutAll.less(Paraboloid.of(space, replaced, all.coordinates())));
    Trial moved = Trial.of(space, terms, List.of(all.coordinates()));
    return shifts(space, all, moved, NEGLIGIBLE / 2).isEmpty();
  }

  /** Decides for each data set in turn. Empty when a value that the fit needs is unknown. */
  public static Optional<SegmentModelChoice> of(Experiment read) {
    if (!read.hypothesis().unset().isEmpty() || (!read.injected() && read.makesData())) {
      return Optional.empty();
    }
    // The choice must not depend on the seed, so other data sets are taken with no noise.
    List<DataSet> quiet = new ArrayList<>(read.dataSets());
    quiet.replaceAll(set -> set.stored().isPresent() ? set : set.from(DataSource.Made.NOISE_FREE));
    Experiment trial = read.with(new Seed(0)).observing(quiet);
    ObservedExperiment first = read.space().dimension() > 0 ? new ObservedExperiment(trial) : null;
    trial = first == null ? trial : first.experiment();
    ParameterSpace space = trial.space();
    Trial current =
        Trial.of(space, fitted(trial, quiet), first == null ? List.of() : first.starts(List.of()));
    // The one peak of a smooth signal barely moves between the two, so it needs no second search.
    boolean search = first != null && first.pilot().plainShape().isEmpty();
    boolean many = read.dataSets().size() > MOST_FITTED_WHOLE && first != null;
    Paraboloid about = null;
    List<DataSet> chosen = new ArrayList<>(read.dataSets());
    List<Difference> differences = new ArrayList<>();
    for (int d = 0; d < chosen.size(); d++) {
      Optional<DataSet.Unsettled> unsettled = chosen.get(d).unsettled();
      if (unsettled.isEmpty()) {
        continue;
      }
      List<DataSet> sets = new ArrayList<>(trial.dataSets());
      sets.set(d, unsettled.get().asMeans().get());
      if (many) {
        if (about == null) {
          about = Paraboloid.of(space, fitted(trial, trial.dataSets()), current.coordinates());
        }
        if (barelyMoves(trial, d, sets.get(d), current, about)) {
          continue;
        }
      }
      Experiment other = trial.observing(sets);
      List<double[]> near = List.of(current.coordinates());

      List<double[]> starts = search ? new ObservedExperiment(other).starts(near) : near;
      Trial means = Trial.of(space, fitted(other, sets), starts);
      List<Shift> shifts = shifts(space, current, means, NEGLIGIBLE);
      double gain = current.deviance() - means.deviance();
      // With nothing free there is no shift to judge by, only the fit.
      if (!shifts.isEmpty() || (first == null && Math.abs(gain) > 1)) {
        differences.add(new Difference(d, gain > 0, Math.abs(gain), shifts));
        if (gain > 0) {
          chosen.set(d, sets.get(d));
          trial = other;
          current = means;
          about = null;
        }
      }
    }
    return Optional.of(new SegmentModelChoice(read.observing(chosen), differences));
  }

  private static List<Shift> shifts(
      ParameterSpace space, Trial centres, Trial means, double least) {
    List<Shift> shifts = new ArrayList<>();
    for (int a = 0; a < space.dimension(); a++) {
      FreeParameter free = space.free().get(a);
      double asCentres = free.value(centres.coordinates()[a]);
      double asMeans = free.value(means.coordinates()[a]);
      double sigma = Math.max(centres.sigma()[a], means.sigma()[a]);
      shifts.add(new Shift(free.name(), asCentres, asMeans, sigma));
    }
    shifts.removeIf(shift -> !(shift.sigmas() >= least));
    shifts.sort(Comparator.comparingDouble(shift -> -shift.sigmas()));
    return shifts;
  }
}
