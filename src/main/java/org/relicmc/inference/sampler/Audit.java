package org.relicmc.inference.sampler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.relicmc.inference.diagnostics.Diagnosis;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.search.Peak;
import org.relicmc.inference.search.PeakSearch;
import org.relicmc.inference.search.SearchResult;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/**
 * The checks that R-hat and the ESS of the parameters cannot make, because every ensemble may lack
 * the same thing.
 *
 * @param logLikelihood the diagnosis of ln L
 * @param missed the peaks that have far fewer samples than their mass calls for
 * @param search whether the search for peaks came to an end
 * @param inherited whether the proposal is that of a checkpoint of format 1
 */
public record Audit(
    Diagnosis logLikelihood,
    Coverage coverage,
    List<Missed> missed,
    Search search,
    boolean inherited) {
  private static final int MOST_ROWS = 1 << 13;

  /** With fewer separate groups of samples, a full list of peaks is of bumps on a few modes. */
  private static final int MANY_MODES = 8;

  /** How the search for peaks ended. */
  public enum Search {
    FINISHED,
    /** Its last round still found separate peaks with mass. */
    STILL_FINDING,
    /** It met its cap on the number of peaks. */
    FULL
  }

  /**
   * A peak, with the fraction of the posterior that lies around it and the fraction of the samples
   * that does.
   */
  public record Missed(Peak peak, double expected, double found) {}

  static Audit of(
      ParameterSpace space,
      Chains chains,
      SearchResult search,
      Coverage coverage,
      boolean inherited) {
    Chains.Rows rows = chains.thinnedTo(MOST_ROWS);
    JointPrior prior = new JointPrior(space);
    double[] logLikelihood =
        Vectors.of(
            rows.points().length,
            i -> rows.logPosterior().values()[i] - prior.logDensity(rows.points()[i]));
    double ess = chains.diagnoses().stream().mapToDouble(Diagnosis::essBulk).min().orElseThrow();
    return new Audit(
        Diagnosis.of(rows.logPosterior().with(logLikelihood)),
        coverage,
        missed(search.peaks(), rows.points(), ess, coverage.logEvidence()),
        PeakSearch.full(search.peaks())
                && Partition.of(chains.proposals(), rows.points(), space).size() >= MANY_MODES
            ? Search.FULL
            : search.unfinished() ? Search.STILL_FINDING : Search.FINISHED,
        inherited);
  }

  /**
   * A peak counts as missed with under a quarter of its due, if that is at least 30 independent
   * samples, or with none of a due of 12.
   */
  static List<Missed> missed(List<Peak> peaks, double[][] points, double ess, double logEvidence) {
    List<Missed> missed = new ArrayList<>();
    for (Peak peak : peaks) {
      double expected = Math.min(1, Math.exp(peak.logMass() - logEvidence));
      double due = expected * Math.min(ess, points.length);
      if (due > 12) {
        double found = (double) Arrays.stream(points).filter(peak::holds).count() / points.length;
        if (found == 0 || (due > 30 && found < expected / 4)) {
          // The evidence lacks a peak that the proposal lacks.
          missed.add(new Missed(peak, 1 / (1 + Math.exp(logEvidence - peak.logMass())), found));
        }
      }
    }
    return missed;
  }

  /** Whether it has found a fault that more steps would not mend. */
  public boolean hopeless(SamplerSettings settings) {
    return !missed.isEmpty()
        || search != Search.FINISHED
        || (settings.restsOnProposal() && coverage.poor());
  }

  /** What keeps the run from counting as converged. */
  List<String> shortfalls(ParameterSpace space, SamplerSettings settings) {
    List<String> found = new ArrayList<>();
    if (search == Search.FULL) {
      found.add("the search for modes stopped at its cap of " + PeakSearch.MOST_PEAKS + " peaks");
    } else if (search == Search.STILL_FINDING) {
      found.add("the search for modes was still finding new ones when it stopped");
    }
    // It is judged on a few thousand rows.
    long wanted = Math.min(settings.ess() / 4, MOST_ROWS / 4);
    if (logLikelihood.essBulk() < wanted) {
      found.add("ln L: bulk ESS " + (long) logLikelihood.essBulk() + " is below " + wanted);
    }
    if (logLikelihood.rhat() >= Diagnosis.RHAT_LIMIT) {
      found.add(
          "ln L: R-hat "
              + Numbers.fixed(logLikelihood.rhat(), 3)
              + " is not below "
              + Diagnosis.RHAT_LIMIT);
    }
    if (settings.restsOnProposal() && coverage.poor()) {
      found.add(
          "the proposal misses a part of the posterior: the Pareto k of its weights is "
              + Numbers.fixed(coverage.paretoK(), 2)
              + ", and should be below "
              + Coverage.PARETO_LIMIT);
    }
    for (Missed one : missed) {
      String position =
          IntStream.range(0, space.dimension())
              .mapToObj(
                  a ->
                      space.names().get(a)
                          + " = "
                          + Numbers.brief(space.free().get(a).value(one.peak.point()[a])))
              .collect(Collectors.joining(", "));
      found.add(
          "the peak at %s has a share of about %s of the posterior, but of %s of the samples"
              .formatted(
                  position,
                  Numbers.significant(one.expected, 2),
                  Numbers.significant(one.found, 2)));
    }
    return found;
  }
}
