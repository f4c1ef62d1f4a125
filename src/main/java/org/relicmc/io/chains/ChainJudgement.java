package org.relicmc.io.chains;

import java.util.ArrayList;
import java.util.List;
import org.relicmc.analysis.posterior.Approach;
import org.relicmc.analysis.posterior.ChainFaults;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.analysis.posterior.UnlikeWalkers;
import org.relicmc.support.Numbers;
import org.relicmc.support.Words;
import org.relicmc.support.Workers;

/**
 * What is wrong with some chains. Every command and run file that reads chains judges them here.
 *
 * @param faults what keeps them from counting as converged, whatever their R-hat and ESS
 * @param cautions what else bears on their numbers
 */
public record ChainJudgement(ChainFiles chains, List<String> faults, List<String> cautions) {
  private static final int MOST_STUCK = 8;

  /** Judges chains by what their reading found, and by their samples. */
  public static ChainJudgement of(ChainFiles chains) {
    SampleSet samples = chains.samples();
    ChainFaults found = ChainFaults.of(samples);
    List<String> faults = new ArrayList<>(chains.findings().faults());
    List<String> cautions = new ArrayList<>(chains.findings().warnings());
    found.stuck().stream().limit(MOST_STUCK).forEach(stuck -> faults.add(stuck(stuck, samples)));
    found.unlike().ifPresent(walkers -> faults.add(unlike(walkers, samples)));
    found
        .approach()
        .ifPresent(
            approach -> (approach.fatal() ? faults : cautions).add(approach(approach, samples)));
    String subspace =
        "the samples of %s lie in a subspace%s"
            .formatted(Words.abridged(found.subspace()), found.exact() ? "" : ", or all but");
    if (found.trapped()) {
      faults.add(subspace + ", which an ensemble that started there can never leave");
    } else if (!found.subspace().isEmpty()) {
      cautions.add(
          subspace
              + ": one is a linear function of the others, or the sampler never left where it"
              + " started");
    }
    return new ChainJudgement(chains, faults, cautions);
  }

  private static String stuck(ChainFaults.Stuck stuck, SampleSet samples) {
    String walker = samples.walkers() > 1 ? "walker " + (stuck.walker() + 1) + " of " : "";
    String how =
        stuck.farIn().isEmpty() ? "never moves" : "stays far from the others in " + stuck.farIn();
    return "%schain %s (counting from 1) is stuck: in its second half it %s"
        .formatted(walker, stuck.chain() + 1, how);
  }

  private static String unlike(UnlikeWalkers found, SampleSet samples) {
    String unstated =
        samples.walkers() > 1 ? "" : ", taken as steps of " + found.walkers() + " walkers";
    return ("in chain %s%s, walker %s (counting from 1) spreads %s times as widely as walker %s,"
            + " which is beyond chance; if the walkers are at several temperatures, keep only"
            + " the cold ones, and otherwise run for longer")
        .formatted(
            found.chain() + 1,
            unstated,
            found.widest() + 1,
            Numbers.significant(found.ratio(), 3),
            found.narrowest() + 1);
  }

  private static String approach(Approach found, SampleSet samples) {
    boolean logarithmic = samples.column(found.parameter()).orElseThrow().variable().logarithmic();
    String remedy =
        found.restarts() > 0
            ? "the rows start from far out %s more time(s), so if they are several paths end to end, number those in a column 'chain' or 'walker', and then give --burn-in"
                .formatted(found.restarts())
            : "raise --burn-in by at least " + found.steps() + " steps";
    return "the approach from a distant start is left in, and makes the standard deviation of %s%s %s in place of %s; %s"
        .formatted(
            logarithmic ? "ln " : "",
            found.parameter(),
            Numbers.significant(found.sd(), 3),
            Numbers.significant(found.settledSd(), 3),
            remedy);
  }

  /** The chains' marginals and diagnostics, with the faults first among their shortfalls. */
  public Summary summary(double wantedEss, Workers workers) {
    return Summary.of(chains.samples(), wantedEss, faults, workers);
  }
}
