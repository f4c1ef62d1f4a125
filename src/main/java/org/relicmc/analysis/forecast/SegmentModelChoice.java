package org.relicmc.analysis.forecast;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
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
    static Trial of(Experiment experiment, Supplier<List<double[]>> starts) {
      return of(experiment.space(), fitted(experiment), starts);
    }

    static Trial of(
        ParameterSpace space, List<LikelihoodTerm> terms, Supplier<List<double[]>> starts) {
      double[] point = new double[0];
      double[] sigma = point;
      if (space.dimension() > 0) {
        NewtonRaphson.Fit fit = new NewtonRaphson(space, terms).highestInPrior(starts.get());
        point = fit.last().coordinates();
        double[] values = space.values(point);
        double[] jacobian =
            space.free().stream().mapToDouble(p -> p.jacobian(values[p.index()])).toArray();
        double[] priorWeight =
            Vectors.of(
                point.length,
                a -> Math.pow(jacobian[a] / space.free().get(a).priorSigma(false), 2));
        sigma =
            Matrices.sigmas(Matrices.scaled(fit.matrix().plus(priorWeight).covariance(), jacobian));
      }
      double[] best = space.values(point);
      return new Trial(point, sigma, terms.stream().mapToDouble(term -> term.deviance(best)).sum());
    }
  }

  private static List<LikelihoodTerm> fitted(Experiment experiment) {
    Experiment smooth =
        experiment.observing(
            experiment.dataSets().stream()
                .filter(set -> set.measurement().surrogate().isEmpty())
                .toList());
    return smooth.terms(smooth.observe());
  }

  /**
   * Whether replacing one data set leaves the fit well within what does not matter. So small a step
   * needs the others only to second order.
   */
  private static boolean barelyMoves(
      Experiment experiment, int index, DataSet replacement, Trial all, Paraboloid aboutAll) {
    ParameterSpace space = experiment.space();
    List<LikelihoodTerm> own =
        fitted(experiment.observing(List.of(experiment.dataSets().get(index))));
    List<LikelihoodTerm> terms =
        new ArrayList<>(fitted(experiment.observing(List.of(replacement))));
    terms.add(aboutAll.less(Paraboloid.of(space, own, all.coordinates())));
    return shifts(
            space, all, Trial.of(space, terms, () -> List.of(all.coordinates())), NEGLIGIBLE / 2)
        .isEmpty();
  }

  /** Decides for each data set in turn. Empty when a value that the fit needs is unknown. */
  public static Optional<SegmentModelChoice> of(Experiment read) {
    if (!read.hypothesis().unset().isEmpty() || (!read.injected() && read.makesData())) {
      return Optional.empty();
    }
    // The choice must not depend on the seed, so other data sets are taken with no noise.
    Experiment trial =
        read.with(new Seed(0))
            .observing(
                read.dataSets().stream()
                    .map(
                        set ->
                            set.stored().isPresent() ? set : set.from(DataSource.Made.NOISE_FREE))
                    .toList());
    Optional<ObservedExperiment> first =
        Optional.of(trial).filter(own -> own.space().dimension() > 0).map(ObservedExperiment::new);
    Trial current = Trial.of(trial, () -> Maximum.starts(first.orElseThrow(), List.of()));
    // A smooth signal with one peak has it in nearly the same place under both, so it needs no
    // second search.
    boolean plain = first.flatMap(own -> own.pilot().plainShape()).isPresent();
    boolean many = read.dataSets().size() > MOST_FITTED_WHOLE && first.isPresent();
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
        about =
            about != null
                ? about
                : Paraboloid.of(read.space(), fitted(trial), current.coordinates());
        if (barelyMoves(trial, d, sets.get(d), current, about)) {
          continue;
        }
      }
      Experiment other = trial.observing(sets);
      double[] near = current.coordinates();
      Trial means =
          Trial.of(
              other,
              () ->
                  plain
                      ? List.of(near)
                      : Maximum.starts(new ObservedExperiment(other), List.of(near)));
      List<Shift> shifts = shifts(read.space(), current, means, NEGLIGIBLE);
      double gain = current.deviance() - means.deviance();
      // With nothing free there is no shift to judge by, only the fit.
      if (!shifts.isEmpty() || (near.length == 0 && Math.abs(gain) > 1)) {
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
    return IntStream.range(0, space.dimension())
        .mapToObj(
            a -> {
              FreeParameter parameter = space.free().get(a);
              return new Shift(
                  parameter.name(),
                  parameter.value(centres.coordinates()[a]),
                  parameter.value(means.coordinates()[a]),
                  Math.max(centres.sigma()[a], means.sigma()[a]));
            })
        .filter(shift -> shift.sigmas() >= least)
        .sorted(Comparator.comparingDouble(shift -> -shift.sigmas()))
        .toList();
  }
}
