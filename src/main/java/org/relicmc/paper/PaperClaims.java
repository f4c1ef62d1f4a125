package org.relicmc.paper;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.support.Resources;

/** The numbers that the paper prints, and the runs that describe them, as packaged in the jar. */
public final class PaperClaims {
  private static final List<String> PARAMETERS = List.of("r", "beta", "alpha_t");

  /** For each run of a ground pair, the noise curve that it needs. */
  private static final Map<String, String> NOISE_CURVES =
      Map.ofEntries(
          Map.entry("ligo-s6", "s6.txt"),
          Map.entry("ligo-o1", "o1.txt"),
          Map.entry("ligo-advanced", "aLIGO_ZERO_DET_high_P_asd.txt"));

  private PaperClaims() {}

  public static List<Validation.Claim> claims() {
    Stream<String> rows = resource("claims.csv").lines().filter(line -> !line.startsWith("#"));
    return rows.skip(1).map(line -> claim(line.split(",", -1))).toList();
  }

  private static Validation.Claim claim(String[] cells) {
    Map<String, Double> injection = new LinkedHashMap<>();
    IntStream.range(0, 3)
        .filter(p -> !cells[3 + p].isEmpty())
        .forEach(p -> injection.put(PARAMETERS.get(p), Double.valueOf(cells[3 + p])));
    double paper = Double.parseDouble(cells[6]);
    return new Validation.Claim(
        cells[0], cells[1], cells[2], injection, paper, cells[7], Double.parseDouble(cells[8]));
  }

  /** The runs that the claims name. Those of ground pairs need a folder of noise curves. */
  public static Map<String, Experiment> runs(
      List<Validation.Claim> claims, @Nullable Path noiseCurves) {
    Map<String, Experiment> runs = new TreeMap<>();
    for (String name : claims.stream().map(Validation.Claim::run).distinct().toList()) {
      String curve = NOISE_CURVES.get(name);
      if (curve == null) {
        runs.put(
            name, RunFile.parse(name, resource(name + ".yaml"), RunFile.Request.of()).experiment());
      } else if (noiseCurves != null) {
        String path = noiseCurves.resolve(curve).toAbsolutePath().toString().replace("'", "''");
        String both = "data.detector.asd=['" + path + "', '" + path + "']";
        runs.put(
            name,
            RunFile.parse(name, resource("ligo.yaml"), RunFile.Request.of(both)).experiment());
      }
    }
    return runs;
  }

  private static String resource(String name) {
    return new String(Resources.bytes("/org/relicmc/paper/" + name), StandardCharsets.UTF_8);
  }
}
