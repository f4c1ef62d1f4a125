package org.relicmc.cli;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.analysis.campaign.Calibration;
import org.relicmc.analysis.campaign.Campaign;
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
import org.relicmc.report.text.ResultTables;
import org.relicmc.report.text.TextTable;
import org.relicmc.support.Limits;

/** A campaign with its options, which a manifest records so that a merge can make it again. */
record CampaignPlan(String command, Session run, Map<String, String> options, Campaign campaign) {
  private static final String CALIBRATE = "calibrate";

  static CampaignPlan of(String command, Session run, Map<String, String> options) {
    if (!command.equals(CALIBRATE)) {
      ParameterGrid grid = GridText.parse(run, options.getOrDefault("--grid", ""));
      return new CampaignPlan(command, run, options, run.studies().scan(grid));
    }
    long asked = Long.parseLong(options.getOrDefault("--injections", "0"));
    int size = OutputOptions.within("--injections", asked, 1, Limits.INJECTIONS);
    boolean fromPrior = "prior".equals(options.get("--from"));
    return new CampaignPlan(command, run, options, run.studies().injections(size, fromPrior));
  }

  /** The file of its rows. */
  String ledger() {
    return command.equals(CALIBRATE) ? "injections.csv" : "scan.csv";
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
    if (campaign instanceof Scan scan) {
      Scan.Grid grid = Ledger.gather(rows, campaign.columns(), scan::gather);
      String tally = grid.points() + " points: " + grid.failed() + " failed or did not converge.";
      HtmlPage page = print(ResultTables.scan(scan, grid), List.of(tally), output);
      return finish(
          folder, output, page.warnings(warnings), grid.failed(), CampaignPlots.map(scan, grid));
    }
    Calibration result =
        Ledger.gather(rows, campaign.columns(), all -> Calibration.of((Injections) campaign, all));
    folder.write("calibration.json", CalibrationJson.of(result, warnings)::writeTo);
    folder.commit();
    HtmlPage page = print(CalibrationText.table(result), CalibrationText.sentences(result), output);
    return finish(
        folder, output, page.warnings(warnings), result.failed(), CampaignPlots.ranks(result));
  }

  /** Prints the results, and starts the report with them. */
  private HtmlPage print(TextTable table, List<String> sentences, OutputOptions output) {
    output.console().print(table);
    output.console().print(sentences);
    return new HtmlPage("relicmc: " + command).paragraphs(sentences).table(table);
  }

  private int finish(
      OutputFolder folder, OutputOptions output, HtmlPage page, int failed, Plot plot) {
    if (failed > 0) {
      String count = failed + " of " + campaign.size() + " runs failed or did not converge; ";
      output.console().warn(count + folder.pathOf(ledger()) + " says why");
    }
    page.pictures(output.draw(folder, () -> List.of(plot)));
    return output.finish(folder, page.settings(SettingsText.of(run.settings().values())));
  }
}
