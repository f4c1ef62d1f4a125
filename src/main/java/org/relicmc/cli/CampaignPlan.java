package org.relicmc.cli;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

/**
 * A campaign with the options that define it. A folder's manifest records them, so that a merge can
 * make the same plan again.
 */
record CampaignPlan(String command, Session run, Map<String, String> options, Campaign campaign) {
  static final String CALIBRATE = "calibrate";
  static final String SCAN = "scan";

  static CampaignPlan of(String command, Session run, Map<String, String> options) {
    return new CampaignPlan(
        command,
        run,
        options,
        command.equals(CALIBRATE)
            ? run.injections(
                (int)
                    OutputOptions.within(
                        "--injections",
                        Long.parseLong(options.getOrDefault("--injections", "0")),
                        1,
                        Limits.INJECTIONS),
                "prior".equals(options.get("--from")))
            : run.scan(
                GridText.parse(
                    run.experiment().truth().model(), options.getOrDefault("--grid", ""))));
  }

  /** The file of its rows. */
  String ledger() {
    return ledgerOf(command);
  }

  static String ledgerOf(String command) {
    return command.equals(CALIBRATE) ? "injections.csv" : "scan.csv";
  }

  /** The job of the whole campaign, or of one shard. */
  Job job(Shard shard, boolean resume, OutputOptions output) {
    Map<String, String> own = new HashMap<>(options);
    if (shard.count() > 1) {
      own.put(Shard.OPTION, shard.toString());
    }
    return RunOptions.job(command, run, own, List.of(ledger(), HtmlPage.FILE), resume, output);
  }

  /** Writes and prints what follows from all the rows, which are in the folder. */
  int conclude(OutputFolder folder, OutputOptions output) {
    Path rows = folder.pathOf(ledger());
    List<String> sentences;
    TextTable table;
    Plot plot;
    int failed;
    if (campaign instanceof Scan scan) {
      Scan.Grid grid = Ledger.gather(rows, campaign.columns(), scan::gather);
      sentences =
          List.of(grid.points() + " points: " + grid.failed() + " failed or did not converge.");
      table = ResultTables.scan(scan, grid);
      plot = CampaignPlots.map(scan, grid);
      failed = grid.failed();
    } else {
      Calibration calibration =
          Ledger.gather(
              rows, campaign.columns(), all -> Calibration.of((Injections) campaign, all));
      folder.write("calibration.json", CalibrationJson.of(calibration, run.warnings())::writeTo);
      sentences = CalibrationText.sentences(calibration);
      table = CalibrationText.table(calibration);
      plot = CampaignPlots.ranks(calibration);
      failed = calibration.failed();
    }
    folder.commit();
    output.console().print(table);
    output.console().print(sentences);
    output
        .console()
        .warn(
            failed == 0
                ? List.of()
                : List.of(
                    "%s of %s runs failed or did not converge; %s says why"
                        .formatted(failed, campaign.size(), rows)));
    HtmlPage page =
        new HtmlPage("relicmc: " + command)
            .paragraphs(sentences)
            .table(table)
            .warnings(run.warnings())
            .pictures(output.draw(folder, List.of(plot)));
    folder.writeText(
        HtmlPage.FILE, page.settings(SettingsText.of(run.settings().values())).toString());
    output.finish(folder);
    return Main.DONE;
  }
}
