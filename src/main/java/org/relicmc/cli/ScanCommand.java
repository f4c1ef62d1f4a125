package org.relicmc.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Fisher against sampling over a grid of injections. */
@Command(
    description =
        "Compare the Fisher and sampled errors over a grid of one or two injected parameters.",
    footer =
        "  relicmc scan runs/lisa-r-only.yaml --grid beta=-2.08:-1.94:8 --grid alpha_t=0:0.02:11")
final class ScanCommand extends RunFileCommand {
  @Option(
      names = "--grid",
      required = true,
      arity = "1",
      paramLabel = GridText.FORM,
      description =
          "The values of one injected parameter, both ends included. Give it once or twice.")
  private List<String> grids = new ArrayList<>();

  @Parameters(index = "1..*", hidden = true, description = "A second grid, after the same --grid.")
  private List<String> moreGrids = new ArrayList<>();

  @Mixin private CampaignOptions campaign;
  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    String all = GridText.joined(Stream.concat(grids.stream(), moreGrids.stream()));
    return campaign.run(Map.of("--grid", all), this, output);
  }
}
