package org.relicmc.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.relicmc.analysis.campaign.Campaign;
import org.relicmc.api.Session;
import org.relicmc.io.folder.Ledger;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.folder.Provenance;
import org.relicmc.io.text.Json;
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

  int run(String command, Map<String, String> own, RunOptions options, OutputOptions output) {
    Shard shard = Shard.parse(shardText);
    boolean whole = shard.count() == 1;
    Path usual =
        whole
            ? options.usualFolder()
            : options.usualFolder().resolve("shard-" + shard.number() + "-of-" + shard.count());
    Session run = options.read(output, usual, true);
    if (!whole && options.seedDrawn()) {
      throw run.file().error("shards must share a seed; give one in the run file, or with --seed");
    }
    CampaignPlan plan = CampaignPlan.of(command, run, own);
    try (OutputFolder folder = output.open(usual, plan.job(shard, resume, output))) {
      // The inputs may be edited while a long campaign runs.
      Json provenance = Provenance.of(command, run.file().inputs());
      Path rows = folder.claim(plan.ledger());
      fill(rows, plan.campaign(), shard, output);
      folder.write(plan.ledger(), new Ledger.Index(List.of(rows), plan.campaign())::writeSorted);
      RunOptions.writeSettings(folder, run);
      folder.write(Provenance.FILE, provenance::writeTo);
      if (!whole) {
        output.finish(folder);
        return Main.DONE;
      }
      folder.commit();
      return plan.conclude(folder, output);
    }
  }

  private static void fill(Path rows, Campaign campaign, Shard shard, OutputOptions output) {
    long total = shard.indices(campaign.size()).count();
    try (Ledger ledger = new Ledger(rows, campaign.columns());
        ProgressMeter meter = new ProgressMeter(output.console(), total)) {
      Ledger.Index saved = new Ledger.Index(List.of(rows), campaign);
      int[] pending = shard.indices(campaign.size()).filter(index -> !saved.has(index)).toArray();
      AtomicLong done = new AtomicLong(total - pending.length);
      output
          .workers()
          .forEach(
              pending.length,
              k -> {
                ledger.append(campaign.run(pending[k]));
                meter.show("runs", done.incrementAndGet());
              });
    }
  }
}
