package org.relicmc.cli;

import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Many injections: are the intervals honest? */
@Command(
    description =
        "Simulate, fit and sample many injections, to learn whether the intervals are honest.",
    footer = "  relicmc calibrate runs/lisa-segmented.yaml --injections 200 --from prior")
final class CalibrateCommand extends RunFileCommand {
  /** Where the true values come from. */
  enum Truth {
    INJECTION,
    PRIOR
  }

  @Option(
      names = "--injections",
      required = true,
      paramLabel = "N",
      description = "How many. With --resume, a higher number extends the campaign.")
  private int injections;

  @Option(
      names = "--from",
      paramLabel = "SOURCE",
      description = "injection (the default): always the run's; or prior: drawn from it.")
  private Truth from = Truth.INJECTION;

  @Mixin private CampaignOptions campaign;
  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    String source = from.name().toLowerCase(Locale.ROOT);
    return campaign.run(Map.of("--injections", "" + injections, "--from", source), this, output);
  }
}
