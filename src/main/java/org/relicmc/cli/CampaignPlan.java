package org.relicmc.cli;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.analysis.campaign.Calibration;
import org.relicmc.analysis.campaign.Campaign;
import org.relicmc.analysis.campaign.FisherGrid;
import org.relicmc.analysis.campaign.Injections;
import org.relicmc.analysis.campaign.Scan;
import org.relicmc.api.Session;
import org.relicmc.io.folder.Job;
import org.relicmc.io.folder.Ledger;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.results.CalibrationJson;
import org.relicmc.io.runfile.SettingsText;
import org.relicmc.report.html.HtmlPage;
import org.relicmc.report.plot.CampaignPlots;
import org.relicmc.report.plot.Plot;
import org.relicmc.report.text.CalibrationText;
import org.relicmc.report.text.FisherGridText;
import org.relicmc.report.text.ResultTables;
import org.relicmc.report.text.TextTable;
import org.relicmc.support.Limits;

/**
 * A campaign with its options, which a manifest records so that a merge can make it again.
 *
 * @param ledger the file of its rows
 * @param conclusion what follows from the finished rows
 */
record CampaignPlan(
    String command,
    Session run,
    Map<String, String> options,
    Campaign campaign,
    String ledger,
    Conclusion conclusion) {
  /**
   * The name under which a folder knows fisher --grid, so that it can hold a single forecast too.
   */
  static final String FISHER_GRID = "fisher_grid";

  /**
   * What is printed and drawn of a campaign, and how many of its runs failed or did not converge.
   */
  record Findings(TextTable table, List<String> sentences, int failed, Supplier<Plot> plot) {}

  /** Gathers the rows of a file, and stages in a folder whatever else is made from them. */
  @FunctionalInterface
  interface Conclusion {
    Findings of(Path rows, OutputFolder folder, List<String> warnings);
  }

  /** The plan of a command, with the choices of its map if it draws one of Fisher errors. */
  static CampaignPlan of(String command, Session run, Map<String, String> options, MapOptions map) {
    if (command.equals("calibrate")) {
      long asked = Long.parseLong(options.getOrDefault("--injections", "0"));
      int size = OutputOptions.within("--injections", asked, 1, Limits.INJECTIONS);
      Injections injections = run.studies().injections(size, "prior".equals(options.get("--from")));
      return new CampaignPlan(
          command, run, options, injections, "injections.csv", calibration(injections));
    }
    ParameterGrid grid = GridText.parse(run, options.getOrDefault("--grid", ""));
    if (command.equals(FISHER_GRID)) {
      FisherGrid forecasts = run.studies().fisherGrid(grid);
      return new CampaignPlan(
          command,
          run,
          options,
          forecasts,
          "fisher_grid.csv",
          errors(forecasts, map.plotter(forecasts)));
    }
    Scan scan = run.studies().scan(grid);
    return new CampaignPlan(command, run, options, scan, "scan.csv", comparison(scan));
  }

  private static Conclusion calibration(Injections injections) {
    return (rows, folder, warnings) -> {
      Calibration result =
          Ledger.gather(rows, injections.columns(), all -> Calibration.of(injections, all));
      folder.write("calibration.json", CalibrationJson.of(result, warnings)::writeTo);
      folder.commit();
      return new Findings(
          CalibrationText.table(result),
          CalibrationText.sentences(result),
          result.failed(),
          () -> CampaignPlots.ranks(result));
    };
  }

  private static Conclusion comparison(Scan scan) {
    return (rows, folder, warnings) -> {
      Scan.Grid grid = Ledger.gather(rows, scan.columns(), scan::gather);
      String tally = grid.points() + " points: " + grid.failed() + " failed or did not converge.";
      return new Findings(
          ResultTables.scan(scan, grid),
          List.of(tally),
          grid.failed(),
          () -> CampaignPlots.map(scan, grid));
    };
  }

  private static Conclusion errors(FisherGrid grid, Function<FisherGrid.Forecasts, Plot> plotter) {
    return (rows, folder, warnings) -> {
      FisherGrid.Forecasts all = Ledger.gather(rows, grid.columns(), grid::gather);
      return new Findings(
          FisherGridText.table(grid, all),
          FisherGridText.sentences(grid, all),
          all.failed(),
          () -> plotter.apply(all));
    };
  }

  /** The job of the whole campaign, or of one shard. */
  Job job(Shard shard, boolean resume, OutputOptions output) {
    Map<String, String> flags = new HashMap<>(options);
    if (shard.count() > 1) {
      flags.put(Shard.OPTION, shard.toString());
    }
    return RunFileCommand.job(
        command, run, flags, List.of(ledger(), HtmlPage.FILE), resume, output);
  }

  /** Commits the staged rows, and writes and prints what follows from them. */
  int conclude(OutputFolder folder, OutputOptions output) {
    folder.commit();
    Path rows = folder.pathOf(ledger());
    List<String> later = run.warningsAt(campaign.someTruths());
    output.console().warn(later);
    List<String> warnings = RunFileCommand.warnings(run, later);
    Findings found = conclusion.of(rows, folder, warnings);
    output.console().print(found.table());
    output.console().print(found.sentences());
    if (found.failed() > 0) {
      String count =
          found.failed() + " of " + campaign.size() + " runs failed or did not converge; ";
      output.console().warn(count + rows + " says why");
    }
    HtmlPage page =
        new HtmlPage("relicmc: " + command)
            .paragraphs(found.sentences())
            .table(found.table())
            .warnings(warnings);
    page.pictures(output.draw(folder, () -> List.of(found.plot().get())));
    return output.finish(folder, page.settings(SettingsText.of(run.settings().values())));
  }
}
