package org.relicmc.io.chains;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.input.Chain;
import org.relicmc.numerics.Bounds;
import org.relicmc.support.InputException;
import org.relicmc.support.Numbers;
import org.relicmc.support.Suggestions;
import org.relicmc.support.Workers;

/** Anyone's chains as the input of a run. */
public final class ChainInput {
  /**
   * Chains that differ by more than this R-hat have not sampled one posterior, or still hold their
   * burn-in.
   */
  private static final double MOST_RHAT = 1.05;

  private static final Pattern OPTION = Pattern.compile(" --(columns|group|model|walkers)\\b");

  private ChainInput() {}

  /**
   * The columns of some names, with their effective size and their faults.
   *
   * @param warnings is told of what else bears on those columns
   */
  public static Chain select(
      ChainFiles files, List<String> names, Workers workers, Consumer<String> warnings) {
    Path path = files.files().get(0);
    SampleSet all = files.samples().withLogarithms();
    List<String> known = all.columns().stream().map(SampleSet.Column::name).toList();
    List<SampleSet.Column> columns = new ArrayList<>();
    for (String name : names) {
      SampleSet.Column column =
          all.column(name)
              .orElseThrow(
                  () ->
                      InputException.in(
                          path,
                          "it has no column '%s'; 'columns' gives the chain's own name for each quantity%s"
                              .formatted(name, Suggestions.offer(name, known))));
      if (!Arrays.stream(column.values()).allMatch(Double::isFinite)) {
        throw InputException.in(path, name + " is NaN or infinite in some rows");
      }
      columns.add(new SampleSet.Column(column.variable(), column.values(), false));
    }
    ChainJudgement judgement = ChainJudgement.of(files.keeping(columns));
    judgement
        .cautions()
        .forEach(
            caution ->
                warnings.accept("in the chain " + files.name() + ", " + forRunFile(caution)));
    List<Summary.Entry> entries = judgement.summary(0, workers).entries();
    List<String> faults = new ArrayList<>(judgement.faults());
    faults.replaceAll(ChainInput::forRunFile);
    entries.stream()
        .filter(entry -> entry.diagnosis().rhat() > MOST_RHAT)
        .forEach(
            entry ->
                faults.add(
                    "the R-hat of %s is %s; give its 'burn_in'"
                        .formatted(entry.name(), Numbers.fixed(entry.diagnosis().rhat(), 2))));
    Bounds declared =
        new Bounds(
            columns.stream().mapToDouble(column -> column.variable().minimum()).toArray(),
            columns.stream().mapToDouble(column -> column.variable().maximum()).toArray());
    double size =
        entries.stream().mapToDouble(entry -> entry.diagnosis().essBulk()).min().orElseThrow();
    return new Chain(
        files.name(),
        columns.stream().map(SampleSet.Column::values).toList(),
        all.weights(),
        declared,
        size,
        faults);
  }

  /**
   * A message that names a command's options, for a run file, which has a key for the burn-in
   * alone.
   */
  private static String forRunFile(String message) {
    String keyed = message.replace("--burn-in", "'burn_in'");
    return OPTION.matcher(keyed).find()
        ? keyed + " (give that option to 'export', and name what it writes as the source)"
        : keyed;
  }
}
