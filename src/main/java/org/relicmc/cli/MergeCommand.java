package org.relicmc.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.campaign.Campaign;
import org.relicmc.api.Session;
import org.relicmc.io.folder.Job;
import org.relicmc.io.folder.Ledger;
import org.relicmc.io.folder.Manifest;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.folder.Provenance;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.io.text.TextFile;
import org.relicmc.support.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Joins the shards of a campaign. */
@Command(
    description =
        "Join the shards of a calibrate or scan into the files that one process would write.",
    footer = {"", "Example:", "  relicmc merge out/lisa-segmented"})
final class MergeCommand implements Callable<Integer> {
  @Parameters(
      arity = "1..*",
      paramLabel = "DIR",
      description =
          "The shards' folders, or the folder that holds them, which is also the default output.")
  private List<Path> folders;

  @Mixin private OutputOptions output;

  private record Part(Path folder, String command, Manifest.Entry entry, Shard shard) {
    Path file(String stem) {
      return entry.files().stream()
          .filter(name -> name.startsWith(stem + "."))
          .map(folder::resolve)
          .findFirst()
          .orElseThrow(
              () ->
                  InputException.at(
                      folder,
                      0,
                      "shard " + shard + " is not finished; run it again with --resume"));
    }
  }

  @Override
  public Integer call() {
    List<Part> parts =
        folders.stream()
            .flatMap(MergeCommand::partsIn)
            .sorted(Comparator.comparingInt(part -> part.shard().number()))
            .toList();
    requireOneCampaign(parts);
    Part first = parts.get(0);
    parts.forEach(part -> part.file("run"));
    Map<String, String> options = new HashMap<>(first.entry().settings());
    options.keySet().removeIf(key -> !key.startsWith("--") || key.equals(Shard.OPTION));
    CampaignPlan plan =
        CampaignPlan.of(
            first.command(),
            Session.of(RunFile.read(first.file("run"), output.storedRun(true))),
            options);
    Campaign campaign = plan.campaign();
    Ledger.Index index =
        new Ledger.Index(
            parts.stream().map(part -> part.folder().resolve(plan.ledger())).toList(), campaign);
    for (Part part : parts) {
      long missing = part.shard().indices(campaign.size()).filter(row -> !index.has(row)).count();
      if (missing > 0) {
        throw InputException.at(
            part.folder(),
            0,
            "shard " + part.shard() + " lacks " + missing + " row(s); run it again with --resume");
      }
    }
    try (OutputFolder folder =
        output.open(
            first.folder().resolve("..").normalize().resolve("."),
            plan.job(Shard.WHOLE, false, output))) {
      folder.write(plan.ledger(), index::writeSorted);
      RunOptions.writeSettings(folder, plan.run());
      folder.write(Provenance.FILE, out -> Files.copy(first.file("provenance"), out));
      folder.commit();
      return plan.conclude(folder, output);
    }
  }

  /** The shard in a folder, or else those in the folders just below it. */
  private static Stream<Part> partsIn(Path folder) {
    List<Part> parts = shardIn(folder).toList();
    if (parts.isEmpty()) {
      try (Stream<Path> below = Files.list(folder)) {
        parts = below.sorted().filter(Files::isDirectory).flatMap(MergeCommand::shardIn).toList();
      } catch (IOException e) {
        throw TextFile.unreadable(folder, e);
      }
    }
    if (parts.isEmpty()) {
      throw InputException.at(folder, 0, "no shard of a campaign is there");
    }
    return parts.stream();
  }

  private static Stream<Part> shardIn(Path folder) {
    return Manifest.read(folder).commands().entrySet().stream()
        .filter(command -> command.getValue().settings().containsKey(Shard.OPTION))
        .map(
            command ->
                new Part(
                    folder,
                    command.getKey(),
                    command.getValue(),
                    Shard.parse(command.getValue().settings().getOrDefault(Shard.OPTION, ""))));
  }

  private static void requireOneCampaign(List<Part> parts) {
    Part first = parts.get(0);
    Map<Integer, Part> byNumber = new HashMap<>();
    for (Part part : parts) {
      boolean sameCount = part.shard().count() == first.shard().count();
      List<String> differences =
          Manifest.differences(
              first.entry().settings(),
              part.entry().settings(),
              key ->
                  !(sameCount && key.equals(Shard.OPTION))
                      && !Job.isEitherDefault(
                          key, first.entry().settings(), part.entry().settings()));
      if (!differences.isEmpty()) {
        throw InputException.at(
            part.folder(),
            0,
            "shard %s does not match %s: %s"
                .formatted(part.shard(), first.folder(), String.join(", ", differences)));
      }
      Part twin = byNumber.put(part.shard().number(), part);
      if (twin != null) {
        throw InputException.at(
            part.folder(), 0, "shard " + part.shard() + " is also in " + twin.folder());
      }
    }
    int count = first.shard().count();
    List<String> missing =
        IntStream.rangeClosed(1, count)
            .filter(k -> !byNumber.containsKey(k))
            .mapToObj(k -> k + "/" + count)
            .toList();
    if (!missing.isEmpty()) {
      throw new InputException("missing shard(s): " + String.join(", ", missing));
    }
  }
}
