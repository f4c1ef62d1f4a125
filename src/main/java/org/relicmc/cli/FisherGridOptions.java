package org.relicmc.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that turn the command fisher into a map. */
final class FisherGridOptions {
  @Option(
      names = "--grid",
      arity = "1",
      paramLabel = GridText.FORM,
      description =
          "Forecast with each of these values as the injection, and draw a map. Give it once or"
              + " twice.")
  private List<String> grids = new ArrayList<>();

  @Mixin private MapOptions map;
  @Mixin private CampaignOptions campaign;

  /** Makes the map and gives the exit code, or nothing if no grid was given. */
  OptionalInt run(RunFileCommand command, OutputOptions output) {
    if (grids.isEmpty()) {
      map.requireUnused("without --grid", Shard.OPTION, "--resume");
      return OptionalInt.empty();
    }
    Map<String, String> flags = Map.of("--grid", GridText.joined(grids.stream()));
    return OptionalInt.of(
        campaign.run(
            run -> CampaignPlan.of(CampaignPlan.FISHER_GRID, run, flags, map), command, output));
  }
}
