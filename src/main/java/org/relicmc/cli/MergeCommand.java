package org.relicmc.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
        "Join the shards of a campaign or a map into the files that one process would write.",
    footer = "  relicmc merge out/lisa-segmented")
final class MergeCommand implements Callable<Integer> {
  @Parameters(
      arity = "1..*",
      paramLabel = "DIR",
      description =
          "The shards' folders, or the folder that holds them, which is also the default output.")
  private List<Path> folders;

  @Mixin private MapOptions map;
  @Mixin private OutputOptions output;

  private record Part(Path folder, String command, Manifest.Entry entry, Shard shard) {
    Path file(String stem) {
      return entry.files().stream()
          .filter(name -> name.startsWith(stem + "."))
          .map(folder::resolve)
          .findFirst()
          .orElseThrow(() -> fault("is not finished; run it again with --resume"));
    }

    InputException fault(String what) {
      return InputException.in(folder, "shard " + shard + " " + what);
    }
  }

  @Override
  public Integer call() {
    List<Part> parts = new ArrayList<>();
    folders.forEach(folder -> parts.addAll(partsIn(folder)));
    parts.sort(Comparator.comparingInt(part -> part.shard().number()));
    requireOneCampaign(parts);
    Part first = parts.get(0);
    parts.forEach(part -> part.file("run"));
    Map<String, String> options = new HashMap<>(first.entry().settings());
    options.keySet().removeIf(key -> !key.startsWith("--") || key.equals(Shard.OPTION));
    Session run = Session.of(RunFile.read(first.file("run"), output.storedRun(true)));
    if (!first.command().equals(CampaignPlan.FISHER_GRID)) {
      map.requireUnused("except on the shards of fisher --grid");
    }
    CampaignPlan plan = CampaignPlan.of(first.command(), run, options, map);
    int size = plan.campaign().size();
    List<Path> ledgers = parts.stream().map(part -> part.folder().resolve(plan.ledger())).toList();
    Ledger.Index index = new Ledger.Index(ledgers, plan.campaign());
    for (Part part : parts) {
      long missing = part.shard().indices(size).filter(row -> !index.has(row)).count();
      if (missing > 0) {
        throw part.fault("lacks " + missing + " row(s); run it again with --resume");
      }
    }
    Path usual = first.folder().resolve("..").normalize().resolve(".");
    try (OutputFolder folder = output.open(usual, plan.job(Shard.WHOLE, false, output))) {
      folder.write(plan.ledger(), index::writeSorted);
      RunFileCommand.writeSettings(folder, plan.run());
      folder.write(Provenance.FILE, out -> Files.copy(first.file("provenance"), out));
      return plan.conclude(folder, output);
    }
  }

  /** The shard in a folder, or else those in the folders just below it. */
  private static List<Part> partsIn(Path folder) {
    List<Part> parts = new ArrayList<>();
    addShards(folder, parts);
    if (parts.isEmpty()) {
      try (Stream<Path> below = Files.list(folder)) {
        below.sorted().filter(Files::isDirectory).forEach(child -> addShards(child, parts));
      } catch (IOException e) {
        throw TextFile.unreadable(folder, e);
      }
    }
    if (parts.isEmpty()) {
      throw InputException.in(folder, "no shard of a campaign is there");
    }
    return parts;
  }

  private static void addShards(Path folder, List<Part> parts) {
    for (var command : Manifest.read(folder).commands().entrySet()) {
      String shard = command.getValue().settings().get(Shard.OPTION);
      if (shard != null) {
        parts.add(new Part(folder, command.getKey(), command.getValue(), Shard.parse(shard)));
      }
    }
  }

  private static void requireOneCampaign(List<Part> parts) {
    Part first = parts.get(0);
    Map<Integer, Part> byNumber = new HashMap<>();
    int count = first.shard().count();
    Map<String, String> expected = first.entry().settings();
    for (Part part : parts) {
      Map<String, String> found = part.entry().settings();
      boolean sameCount = part.shard().count() == count;
      Predicate<String> mayDiffer =
          key ->
              (sameCount && key.equals(Shard.OPTION)) || Job.isEitherDefault(key, expected, found);
      List<String> differences = Manifest.differences(expected, found, mayDiffer.negate());
      if (!part.command().equals(first.command())) {
        throw part.fault(
            "is of " + part.command() + ", and " + first.folder() + " of " + first.command());
      } else if (!differences.isEmpty()) {
        String list = String.join(", ", differences);
        throw part.fault("does not match " + first.folder() + ": " + list);
      }
      Part twin = byNumber.put(part.shard().number(), part);
      if (twin != null) {
        throw part.fault("is also in " + twin.folder());
      }
    }
    IntStream absent = IntStream.rangeClosed(1, count).filter(k -> !byNumber.containsKey(k));
    String missing = absent.mapToObj(k -> k + "/" + count).collect(Collectors.joining(", "));
    if (!missing.isEmpty()) {
      throw new InputException("missing shard(s): " + missing);
    }
  }
}
