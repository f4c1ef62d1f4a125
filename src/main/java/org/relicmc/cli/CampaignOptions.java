package org.relicmc.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.relicmc.analysis.campaign.Campaign;
import org.relicmc.api.Session;
import org.relicmc.io.folder.Ledger;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.folder.Provenance;
import org.relicmc.io.text.Json;
import org.relicmc.support.Workers;
import picocli.CommandLine.Option;

/** The options that campaigns share, and the running of one. */
final class CampaignOptions {
  @Option(
      names = Shard.OPTION,
      paramLabel = "K/N",
      description =
          "Do only part K of N, by default in out/<name>/shard-K-of-N; 'merge' joins the parts.")
  private String shardText = Shard.WHOLE.toString();

  @Option(
      names = "--resume",
      description = "Keep the rows that are already in the folder, and do the rest.")
  private boolean resume;

  int run(Map<String, String> flags, RunFileCommand command, OutputOptions output) {
    return run(
        run -> CampaignPlan.of(output.command(), run, flags, new MapOptions()), command, output);
  }

  /** Runs the campaign that a function plans for the command's run, and gives the exit code. */
  int run(Function<Session, CampaignPlan> planner, RunFileCommand command, OutputOptions output) {
    Shard shard = Shard.parse(shardText);
    boolean whole = shard.count() == 1;
    String part = "shard-" + shard.number() + "-of-" + shard.count();
    Path usual = whole ? command.usualFolder() : command.usualFolder().resolve(part);
    Session run = command.read(output, usual, true);
    if (!whole && command.seedDrawn) {
      throw run.file().error("shards must share a seed; give one in the run file, or with --seed");
    }
    CampaignPlan plan = planner.apply(run);
    try (OutputFolder folder = output.open(usual, plan.job(shard, resume, output))) {
      // The inputs may be edited while a long campaign runs.
      Json provenance = Provenance.of(plan.command(), run.file().inputs());
      Path rows = folder.claim(plan.ledger());
      fill(rows, plan.campaign(), shard, output);
      folder.write(plan.ledger(), new Ledger.Index(List.of(rows), plan.campaign())::writeSorted);
      RunFileCommand.writeSettings(folder, run);
      folder.write(Provenance.FILE, provenance::writeTo);
      return whole ? plan.conclude(folder, output) : output.finish(folder);
    }
  }

  private static void fill(Path rows, Campaign campaign, Shard shard, OutputOptions output) {
    long total = shard.indices(campaign.size()).count();
    try (Ledger ledger = new Ledger(rows, campaign.columns());
        ProgressMeter meter = new ProgressMeter(output.console(), "runs", total)) {
      Ledger.Index saved = new Ledger.Index(List.of(rows), campaign);
      int[] pending = shard.indices(campaign.size()).filter(index -> !saved.has(index)).toArray();
      AtomicLong done = new AtomicLong(total - pending.length);
      Workers workers = output.workers();
      workers.forEach(
          pending.length,
          k -> {
            ledger.append(campaign.run(pending[k]));
            meter.show(done.incrementAndGet());
          });
    }
  }
}
