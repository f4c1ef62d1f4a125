package org.relicmc.report.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.io.chains.ChainFiles;
import org.relicmc.io.chains.ChainJudgement;
import org.relicmc.support.Words;

/** What is said of chains that were read from files. */
public final class ChainText {

  private ChainText() {}

  /** The format, the chains and rows, the role of each column, and how they were read. */
  public static List<String> reading(ChainFiles chains) {
    SampleSet samples = chains.samples();
    String walkers = samples.walkers() > 1 ? " of " + samples.walkers() + " walkers" : "";
    String layout =
        samples.independent() ? "weighted draws" : samples.chains() + " chain(s)" + walkers;
    List<Path> inputs = chains.inputs();
    boolean alike = inputs.stream().map(Path::getFileName).distinct().count() < inputs.size();
    String files =
        listed(inputs.stream().map(path -> "" + (alike ? path : path.getFileName())).toList());
    List<String> lines = new ArrayList<>();
    lines.add(
        "Read as %s: %s, %s rows, from %s."
            .formatted(chains.format(), layout, samples.rows(), files));
    chains.roles().forEach((role, names) -> lines.add("  " + role.words() + ": " + listed(names)));
    lines.addAll(chains.findings().notes());
    return lines;
  }

  private static String listed(List<String> names) {
    return Words.abridged(names.stream().map(name -> name.isEmpty() ? "(unnamed)" : name).toList());
  }

  /** Every warning of some chains, given what has not converged. */
  public static List<String> warnings(ChainJudgement judgement, List<String> shortfalls) {
    List<String> warnings = new ArrayList<>(judgement.cautions());
    if (judgement.chains().samples().independent()) {
      warnings.addAll(shortfalls);
    } else if (!shortfalls.isEmpty()) {
      warnings.add("the chains have not converged: " + SamplingText.listed(shortfalls));
    }
    return warnings;
  }

  /** Every warning of a summary, which also prints R-hat. */
  public static List<String> warnings(ChainJudgement judgement, Summary summary) {
    List<String> warnings = new ArrayList<>(warnings(judgement, summary.shortfalls()));
    if (summary.samples().chains() == 1 && !summary.samples().independent()) {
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
          : "NOT CONVERGED: the weighted draws are too few, or not finite, or not of the"
              + " posterior.";
    }
    return summary.converged() ? "Converged." : "NOT CONVERGED.";
  }
}
