package org.relicmc.cli;

import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Many injections: are the intervals honest? */
@Command(
    description =
        "Simulate, fit and sample many injections, to learn whether the intervals are honest.",
    footer = {
      "",
      "Example:",
      "  relicmc calibrate runs/lisa-segmented.yaml --injections 200 --from prior"
    })
final class CalibrateCommand implements Callable<Integer> {
  /** Where the true values come from. */
  enum Truth {
    INJECTION,
    PRIOR
  }

  @Mixin private RunOptions options;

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
    return campaign.run(
        CampaignPlan.CALIBRATE,
        Map.of(
            "--injections",
            String.valueOf(injections),
            "--from",
            from.name().toLowerCase(Locale.ROOT)),
        options,
        output);
  }
}
