package org.relicmc.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.spectrum.SpectrumEstimate;
import org.relicmc.api.Session;
import org.relicmc.data.DataSet;
import org.relicmc.data.DataSource;
import org.relicmc.data.SegmentSpectra;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.plot.SpectrumPlots;
import org.relicmc.report.text.TextTable;
import org.relicmc.report.text.Warnings;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Estimates the spectrum with no signal model. */
@Command(
    description = "Estimate S_h(f) with no signal model.",
    footer = "  relicmc spectrum runs/lisa-segmented.yaml --method ensemble --bins 40")
final class SpectrumCommand extends RunFileCommand {
  @Option(
      names = "--method",
      required = true,
      paramLabel = "METHOD",
      description = "single, ensemble or segmented.")
  private SpectrumEstimate.Method method = SpectrumEstimate.Method.SEGMENTED;

  @Option(
      names = "--bins",
      paramLabel = "N",
      description = "Average in this many logarithmic bins (default: one estimate a segment).")
  private int bins;

  @Option(
      names = "--realisations",
      split = ",",
      paramLabel = "N",
      description =
          "For ensemble on simulated data: other numbers of periods to show (default: 30,3000).")
  private @Nullable List<Integer> realisations;

  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    OutputOptions.within("--bins", bins, 0, Limits.GRID_POINTS);
    Session run = read(output);
    List<Integer> counts = counts(run.experiment().dataSets().get(0));
    Supplier<SpectrumEstimate> estimating = run.studies().spectrum(method, bins, counts);
    String name = method.name().toLowerCase(Locale.ROOT);
    Map<String, String> flags =
        Map.of("--method", name, "--bins", "" + bins, "--realisations", counts.toString());
    Console console = output.console();
    try (OutputFolder folder = open(run, flags, "spectrum.csv", output)) {
      SpectrumEstimate estimate = estimating.get();
      Table table = estimate.table();
      folder.writeTable("spectrum.csv", table);
      for (var other : estimate.byRealisations().entrySet()) {
        String file = "spectrum_" + other.getKey() + "_realisations.csv";
        folder.writeTable(file, estimate.table(other.getValue()));
      }
      if (!estimate.iterations().isEmpty()) {
        folder.writeTable("spectrum_iterations.csv", estimate.iterationTable());
      }
      output.draw(folder, () -> List.of(SpectrumPlots.spectrum(estimate)));
      double[] pulls =
          Vectors.of(table.rows(), i -> table.column("omega")[i] / table.column("omega_sigma")[i]);
      console.warn(Warnings.of(estimate));
      TextTable tally = new TextTable("estimates", "above 3σ", "negative", "iterations");
      long high = Arrays.stream(pulls).filter(z -> z > 3).count();
      long negative = Arrays.stream(pulls).filter(z -> z < 0).count();
      int steps = estimate.iterations().size();
      tally.add("" + pulls.length, "" + high, "" + negative, steps == 0 ? "-" : "" + steps);
      console.print(tally);
      if (!run.experiment().signal().foregrounds().parts().isEmpty()) {
        console.print("These estimates include the foregrounds, so they detect no background.");
      }
      return output.finish(folder);
    }
  }

  private List<Integer> counts(DataSet set) {
    boolean applies = method == SpectrumEstimate.Method.ENSEMBLE && set.stored().isEmpty();
    if (realisations != null && !applies) {
      throw new InputException(
          "--realisations has no effect except with --method ensemble on simulated data");
    }
    long most =
        set.measurement() instanceof SegmentSpectra segments
            ? Limits.SEGMENTS_TIMES_PERIODS / segments.hz().length
            : Limits.PERIODS;
    if (realisations == null) {
      boolean simulated = applies && set.source() == DataSource.Made.SIMULATED;
      return Stream.of(30, 3000).filter(count -> simulated && count <= most).toList();
    }
    realisations.forEach(
        count -> OutputOptions.within("--realisations", count, 2, Math.min(most, Limits.PERIODS)));
    return realisations.stream().distinct().toList();
  }
}
