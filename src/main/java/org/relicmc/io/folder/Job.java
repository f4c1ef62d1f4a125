package org.relicmc.io.folder;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.relicmc.analysis.campaign.Campaign;

/**
 * A command about to write to a folder.
 *
 * @param settings as in {@link Manifest.Entry}
 * @param principal the files that it is sure to write, checked before any long work
 * @param inputs files that it reads, which are never overwritten or deleted
 */
public record Job(
    String command,
    Map<String, String> settings,
    List<String> principal,
    List<Path> inputs,
    boolean resume,
    boolean force) {
  /** The setting that lists the files which a command on chains read, separated by ", ". */
  public static final String CHAINS = "chains";

  /** What may grow when a job is resumed. */
  private static final Set<String> EXTENDABLE = Set.of("sampler.ess", "sampler.max_steps");

  /** This job with more inputs, which are no part of its settings. */
  public Job alsoReading(List<Path> more) {
    return new Job(
        command,
        settings,
        principal,
        Stream.concat(inputs.stream(), more.stream()).toList(),
        resume,
        force);
  }

  /** How this job differs from an earlier one, in ways that keep them from sharing a folder. */
  List<String> conflicts(String earlierCommand, Map<String, String> earlier) {
    if (earlierCommand.equals(command)) {
      return Manifest.differences(
          earlier,
          settings,
          key -> !(resume && grows(key, earlier)) && !isEitherDefault(key, earlier, settings));
    }
    // Different commands may share a folder when their physics and data are the same.
    boolean bothFromRunFiles = earlier.containsKey("format") && settings.containsKey("format");
    return Manifest.differences(
        earlier,
        settings,
        key -> bothFromRunFiles && !key.startsWith("--") && !key.startsWith("sampler."));
  }

  private boolean grows(String key, Map<String, String> earlier) {
    boolean extendable =
        command.equals("run") ? EXTENDABLE.contains(key) : key.equals("--injections");
    String before = earlier.getOrDefault(key, "");
    return extendable
        && before.matches("\\d{1,18}")
        && Long.parseLong(settings.getOrDefault(key, "0")) >= Long.parseLong(before);
  }

  /**
   * Whether a setting is the walkers of two parts of a campaign, and each has a default. That of
   * release 0.1.0 was 32, and its rows are as good as any.
   */
  public static boolean isEitherDefault(
      String key, Map<String, String> first, Map<String, String> second) {
    return key.equals("sampler.walkers")
        && Stream.of(first, second)
            .allMatch(
                part ->
                    (part.containsKey("--injections") || part.containsKey("--grid"))
                        && Set.of("32", String.valueOf(Campaign.FEW_WALKERS))
                            .contains(part.getOrDefault(key, "")));
  }
}
