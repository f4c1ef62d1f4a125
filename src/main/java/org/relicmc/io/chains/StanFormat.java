package org.relicmc.io.chains;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.io.folder.OutputFolder;
import org.relicmc.io.table.Csv;
import org.relicmc.io.table.NumberRows;
import org.relicmc.io.table.TableReader;
import org.relicmc.io.text.TextFile;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Limits;
import org.relicmc.support.NumberText;

/** Stan's CSV: each column whose name does not end in two underscores is a parameter. */
public final class StanFormat implements ChainFormat {
  private static final Pattern STAN_SETTING =
      Pattern.compile("#\\s*(save_warmup|num_warmup|warmup|thin)\\s*=\\s*(\\w+).*");

  /** It takes any table that no other format has claimed. */
  @Override
  public boolean recognises(Source source) {
    return true;
  }

  @Override
  public List<RawChain> read(Source source) {
    Path path = source.path();
    try (TableReader table = TableReader.open(path)) {
      List<String> all = TextChains.header(source, table);
      int[] used =
          IntStream.range(0, all.size())
              .filter(c -> isParameter(path, all.get(c), table.firstRow().get(c), source.notes()))
              .toArray();
      RawChain chain =
          TextChains.read(
              source,
              table,
              Arrays.stream(used).mapToObj(all::get).toList(),
              used,
              false,
              all.indexOf("lp__"));
      int warmUp = savedWarmUp(path);
      if (warmUp > 0) {
        source.notes().accept(path + ": the " + warmUp + " saved warm-up draws are left out");
      }
      return List.of(chain.afterBurnIn(warmUp));
    }
  }

  private static boolean isParameter(
      Path path, String name, String firstValue, Consumer<String> notes) {
    boolean words = !NumberText.isNumber(firstValue) && firstValue.matches("\\p{L}[\\p{L} ]{3,}");
    if (words) {
      notes.accept(path + ": the column '" + name + "' holds text, and is left out");
    }
    return !words && !name.isEmpty() && !name.endsWith("__");
  }

  /** How many rows of a Stan file are warm-up, by the settings in its first comments. */
  private static int savedWarmUp(Path path) {
    Map<String, String> settings = new HashMap<>();
    try (TextFile file = TextFile.open(path, Limits.TABLE_BYTES)) {
      for (String line = file.readLine();
          line != null && line.startsWith("#");
          line = file.readLine()) {
        Matcher setting = STAN_SETTING.matcher(line);
        if (setting.matches()) {
          settings.putIfAbsent(setting.group(1).replace("num_", ""), setting.group(2));
        }
      }
    }
    double rows =
        NumberText.parse(settings.getOrDefault("warmup", "0")).orElse(0)
            / NumberText.parse(settings.getOrDefault("thin", "1")).orElse(1);
    return Set.of("1", "true").contains(settings.getOrDefault("save_warmup", "0"))
        ? (int) Math.ceil(rows)
        : 0;
  }

  /**
   * Writes one Stan CSV file for each ensemble. Each walker's whole path follows the last one's, so
   * that a reader which takes the rows for one chain sees their true autocorrelation.
   */
  public static void write(
      SampleSet samples, double[] logPosterior, OutputFolder folder, String stem) {
    int steps = samples.steps();
    int walkers = samples.walkers();
    int length = steps * walkers;
    List<double[]> columns =
        Stream.concat(
                Stream.of(logPosterior), samples.columns().stream().map(SampleSet.Column::values))
            .map(values -> samples.draws(values).values())
            .map(
                values ->
                    Vectors.of(
                        values.length,
                        i ->
                            values[i / length * length + i % steps * walkers + i % length / steps]))
            .toList();
    String header =
        Csv.line(
            Stream.concat(Stream.of("lp__"), samples.columns().stream().map(SampleSet.Column::name))
                .toList());
    for (int e = 0; e < samples.chains(); e++) {
      int chain = e;
      String comments =
          "# model = relicmc\n# method = sample (Default)\n#   sample\n#     num_samples = "
              + length
              + "\n#     num_warmup = 0\n#     save_warmup = 0\n#     thin = 1\n# id = "
              + (e + 1)
              + "\n";
      folder.write(
          stem + "_" + (e + 1) + ".csv",
          out -> {
            out.write((comments + header).getBytes(StandardCharsets.UTF_8));
            NumberRows.EXACT.write("", columns, chain * length, (chain + 1) * length, ',', out);
          });
    }
  }
}
