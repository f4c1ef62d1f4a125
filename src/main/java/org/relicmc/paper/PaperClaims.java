package org.relicmc.paper;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.support.Resources;

/** The numbers that the paper prints, and the runs that describe them, as packaged in the jar. */
public final class PaperClaims {
  private static final String FOLDER = "/org/relicmc/paper/";
  private static final List<String> PARAMETERS = List.of("r", "beta", "alpha_t");

  /** For each run of a ground pair, the noise curve that it needs. */
  private static final Map<String, String> NOISE_CURVES =
      Map.of(
          "ligo-s6",
          "s6.txt",
          "ligo-o1",
          "o1.txt",
          "ligo-advanced",
          "aLIGO_ZERO_DET_high_P_asd.txt");

  private PaperClaims() {}

  public static List<Validation.Claim> claims() {
    return resource("claims.csv")
        .lines()
        .filter(line -> !line.startsWith("#"))
        .skip(1)
        .map(line -> line.split(",", -1))
        .map(PaperClaims::claim)
        .toList();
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
  public static Map<String, RunFile> runs(
      List<Validation.Claim> claims, @Nullable Path noiseCurves) {
    Map<String, RunFile> runs = new TreeMap<>();
    for (String name : claims.stream().map(Validation.Claim::run).distinct().toList()) {
      String curve = NOISE_CURVES.get(name);
      if (curve == null) {
        runs.put(name, RunFile.parse(name, resource(name + ".yaml"), RunFile.Request.of()));
      } else if (noiseCurves != null) {
        String quoted =
            "'" + noiseCurves.resolve(curve).toAbsolutePath().toString().replace("'", "''") + "'";
        runs.put(
            name,
            RunFile.parse(
                name,
                resource("ligo.yaml"),
                RunFile.Request.of("data.detector.asd=[" + quoted + ", " + quoted + "]")));
      }
    }
    return runs;
  }

  private static String resource(String name) {
    return new String(Resources.bytes(FOLDER + name), StandardCharsets.UTF_8);
  }
}
