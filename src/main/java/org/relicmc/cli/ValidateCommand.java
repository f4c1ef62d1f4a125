package org.relicmc.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.relicmc.io.folder.Job;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.table.Csv;
import org.relicmc.paper.PaperClaims;
import org.relicmc.paper.Validation;
import org.relicmc.paper.ValidationReport;
import org.relicmc.report.text.TextTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Recomputes the paper's tables. */
@Command(
    description =
        "Recompute the paper's tables, and exit with 1 if a number is outside its tolerance.",
    footer = "  relicmc validate --noise-curves ~/ligo-curves")
final class ValidateCommand implements Callable<Integer> {
  private static final String FILE = "validation.md";

  @Option(
      names = "--noise-curves",
      paramLabel = "DIR",
      description =
          "A folder with s6.txt, o1.txt and aLIGO_ZERO_DET_high_P_asd.txt, for the LIGO rows.")
  private @Nullable Path noiseCurves;

  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    List<Validation.Claim> claims = PaperClaims.claims();
    var runs = PaperClaims.runs(claims, noiseCurves);
    Job job = new Job("validate", Map.of(), List.of(FILE), List.of(), false, output.force());
    try (OutputFolder folder = output.open(Path.of("out", "validate"), job)) {
      Validation validation = Validation.of(claims, runs, output.workers());
      TextTable table = ValidationReport.table(validation);
      folder.writeText(FILE, ValidationReport.markdown(validation));
      String csv = table.lines().stream().map(Csv::line).collect(Collectors.joining());
      folder.writeText("validation.csv", csv);
      output.draw(folder, () -> List.of(ValidationReport.plot(validation)));
      output.console().print(table);
      output.console().print(ValidationReport.total(validation));
      output.finish(folder);
      return validation.count("outside") == 0 ? Main.DONE : Main.FAILED;
    }
  }
}
