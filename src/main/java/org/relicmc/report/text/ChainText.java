package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.relicmc.analysis.posterior.ChainFaults;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.io.chains.ChainFiles;

/** What is said of chains that were read from files. */
public final class ChainText {
  private static final int MOST_NAMES = 40;
  private static final int MOST_STUCK = 8;

  private ChainText() {}

  /** The format, the chains and rows, the role of each column, and how they were read. */
  public static List<String> reading(ChainFiles chains) {
    SampleSet samples = chains.samples();
    String walkers = samples.walkers() > 1 ? " of " + samples.walkers() + " walkers" : "";
    String layout =
        samples.independent() ? "weighted draws" : samples.chains() + " chain(s)" + walkers;
    String files = listed(chains.inputs().stream().map(path -> "" + path.getFileName()).toList());
    List<String> lines = new ArrayList<>();
    lines.add(
        "Read as %s: %s, %s rows, from %s."
            .formatted(chains.format(), layout, samples.rows(), files));
    chains.roles().forEach((role, names) -> lines.add("  " + role.words() + ": " + listed(names)));
    lines.addAll(chains.findings().notes());
    return lines;
  }

  private static String listed(List<String> names) {
    return names.stream()
            .limit(MOST_NAMES)
            .map(name -> name.isEmpty() ? "(unnamed)" : name)
            .collect(Collectors.joining(", "))
        + (names.size() > MOST_NAMES ? " and " + (names.size() - MOST_NAMES) + " more" : "");
  }

  /** What keeps the chains from counting as converged, whatever their R-hat and ESS. */
  public static List<String> faults(ChainFiles chains, ChainFaults found) {
    SampleSet samples = chains.samples();
    List<String> faults = new ArrayList<>(chains.findings().faults());
    for (ChainFaults.Stuck stuck : found.stuck().stream().limit(MOST_STUCK).toList()) {
      String walker = samples.walkers() > 1 ? "walker " + (stuck.walker() + 1) + " of " : "";
      String chain = walker + "chain " + (stuck.chain() + 1);
      String how =
          stuck.farIn().isEmpty() ? "never moves" : "stays far from the others in " + stuck.farIn();
      faults.add(chain + " (counting from 1) is stuck: in its second half it " + how);
    }
    if (found.trapped()) {
      faults.add(subspace(found) + ", which an ensemble that started there can never leave");
    }
    return faults;
  }

  private static String subspace(ChainFaults found) {
    String nearly = found.exact() ? "" : ", or all but";
    return "the samples of " + listed(found.subspace()) + " lie in a subspace" + nearly;
  }

  /** Every warning, of the files and of their summary. */
  public static List<String> warnings(ChainFiles chains, ChainFaults found, Summary summary) {
    List<String> warnings = new ArrayList<>(chains.findings().warnings());
    if (!found.subspace().isEmpty() && !found.trapped()) {
      warnings.add(
          subspace(found)
              + ": one is a linear function of the others, or the sampler never left where it"
              + " started");
    }
    if (chains.samples().independent()) {
      warnings.addAll(summary.shortfalls());
      return warnings;
    }
    if (!summary.shortfalls().isEmpty()) {
      warnings.add("the chains have not converged: " + SamplingText.listed(summary.shortfalls()));
    }
    if (summary.samples().chains() == 1) {
      warnings.add(
          "there is only one independent chain or ensemble, so R-hat compares its two halves and"
              + " cannot show a missed mode");
    }
    return warnings;
  }

  /** Whether the numbers can be quoted, in a line. */
  public static String verdict(Summary summary) {
    if (summary.samples().independent()) {
      return summary.converged()
          ? "Enough weighted draws. They cannot show whether their sampler missed a mode."
          : "NOT CONVERGED: the weighted draws are too few, or not finite.";
    }
    return summary.converged() ? "Converged." : "NOT CONVERGED.";
  }
}
