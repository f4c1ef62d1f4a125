package org.relicmc.cli;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.relicmc.analysis.Model;
import org.relicmc.analysis.campaign.Calibration;
import org.relicmc.analysis.campaign.Campaign;
import org.relicmc.analysis.campaign.Injections;
import org.relicmc.analysis.campaign.Scan;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.io.folder.Job;
import org.relicmc.io.folder.Ledger;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.results.CalibrationJson;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.io.runfile.SettingsText;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.html.HtmlPage;
import org.relicmc.report.plot.CampaignPlots;
import org.relicmc.report.plot.Plot;
import org.relicmc.report.text.CalibrationText;
import org.relicmc.report.text.ResultTables;
import org.relicmc.report.text.TextTable;
import org.relicmc.support.InputException;
import org.relicmc.support.Limits;
import org.relicmc.support.NumberText;
import org.relicmc.support.Numbers;

/**
 * A campaign with the options that define it. A folder's manifest records them, so that a merge can
 * make the same plan again.
 */
record CampaignPlan(String command, RunFile run, Map<String, String> options, Campaign campaign) {
  static final String CALIBRATE = "calibrate";
  static final String SCAN = "scan";

  private static final Pattern GRID = Pattern.compile("([^=]+)=([^:]+):([^:]+):(\\d{1,9})(:log)?");

  static CampaignPlan of(String command, RunFile run, Map<String, String> options) {
    return new CampaignPlan(
        command,
        run,
        options,
        command.equals(CALIBRATE)
            ? injections(run, options)
            : scan(run, options.getOrDefault("--grid", "")));
  }

  private static Injections injections(RunFile run, Map<String, String> options) {
    boolean fromPrior = "prior".equals(options.get("--from"));
    run.requirePrior(List.of());
    run.requireInjection(fromPrior ? run.experiment().space().names() : List.of());
    int size =
        (int)
            OutputOptions.within(
                "--injections",
                Long.parseLong(options.getOrDefault("--injections", "0")),
                1,
                Limits.INJECTIONS);
    Injections injections = new Injections(run.experiment(), size, fromPrior);
    injections.requireFeasible();
    return injections;
  }

  private static Scan scan(RunFile run, String grids) {
    List<Scan.Axis> axes =
        Stream.of(grids.split(" ")).map(grid -> axis(run.experiment().model(), grid)).toList();
    List<String> names = axes.stream().map(axis -> axis.variable().name()).distinct().toList();
    if (axes.size() > 2 || names.size() < axes.size()) {
      throw new InputException("--grid takes one parameter, or two different ones");
    }
    OutputOptions.within(
        "the number of grid points",
        axes.stream().mapToLong(axis -> axis.values().length).reduce(1, (a, b) -> a * b),
        1,
        Limits.GRID_POINTS);
    run.requirePrior(names);
    run.requireInjection(names);
    return new Scan(run.experiment(), axes);
  }

  private static Scan.Axis axis(Model model, String grid) {
    Matcher parts = GRID.matcher(grid);
    if (!parts.matches()) {
      throw new InputException(
          "--grid "
              + grid
              + ": expected NAME=LOW:HIGH:COUNT, with :log after it for even steps in the"
              + " logarithm");
    }
    Parameter parameter = model.parameters().get(model.indexOf(parts.group(1)));
    double low = NumberText.parse(parts.group(2)).orElse(Double.NaN);
    double high = NumberText.parse(parts.group(3)).orElse(Double.NaN);
    int count =
        (int)
            OutputOptions.within(
                "the number of grid points", Long.parseLong(parts.group(4)), 1, Limits.GRID_POINTS);
    boolean logarithmic = parts.group(5) != null;
    if (!parameter.allows(low)
        || !parameter.allows(high)
        || (logarithmic && low <= 0)
        || (count == 1 ? low != high : low >= high)) {
      throw new InputException(
          "--grid "
              + grid
              + ": LOW and HIGH must be values that "
              + parameter.name()
              + " can take, with LOW below HIGH, or equal for one point");
    } else if (model.pinned().contains(parameter.name())) {
      throw new InputException(
          "--grid %s: the prior fixes %s; remove it there, and it follows the grid"
              .formatted(grid, parameter.name()));
    }
    double[] values =
        logarithmic ? Vectors.logarithmic(low, high, count) : Vectors.linear(low, high, count);
    // Twelve digits turn 0.30000000000000004 back into what the user meant.
    return new Scan.Axis(
        Variable.unbounded(parameter.name(), parameter.label(), logarithmic),
        Vectors.map(values, v -> Double.parseDouble(Numbers.significant(v, 12))));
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
    folder.writeText(HtmlPage.FILE, page.settings(SettingsText.of(run.settings())).toString());
    output.finish(folder);
    return Main.DONE;
  }
}
