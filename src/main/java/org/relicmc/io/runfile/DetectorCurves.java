package org.relicmc.io.runfile;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.relicmc.analysis.detection.DetectorCurve;
import org.relicmc.input.CurveQuantity;
import org.relicmc.io.yaml.YamlReader;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Cosmology;
import org.relicmc.support.InputException;
import org.relicmc.support.Numbers;
import org.relicmc.support.Suggestions;

/** Reads the sensitivity that an option names: a mission, a run, or the file of a curve. */
public final class DetectorCurves {
  public static final String OPTION = "--sensitivity";

  private static final String ALONE = "estimator: single, channels: [A, E], ";
  private static final String PAIRED = "estimator: cross-spectrum, ";
  private static final String MILLIHERTZ = "band: [0.03 mHz, 0.3 Hz], segment_width: 0.01 mHz";

  /** How a mission is observed, for four years. */
  private record Mission(String label, String detector, String keys) {}

  private static final Map<String, Mission> MISSIONS =
      new TreeMap<>(
          Map.of(
              "lisa", new Mission("LISA", "lisa", ALONE + MILLIHERTZ),
              "taiji", new Mission("Taiji", "taiji", ALONE + MILLIHERTZ),
              "tianqin",
                  new Mission(
                      "TianQin",
                      "tianqin",
                      ALONE + "band: [0.1 mHz, 1 Hz], segment_width: 0.05 mHz"),
              "lisa-taiji",
                  new Mission(
                      "LISA–Taiji (p)",
                      "{name: lisa-taiji, orientation: p}",
                      PAIRED + "band: [0.03 mHz, 50 mHz], segment_width: 0.01 mHz"),
              "bbo",
                  new Mission(
                      "BBO", "bbo", PAIRED + "band: [1 mHz, 10 Hz], segment_width: 0.5 mHz")));

  private final RunFile.Request request;
  private final double threshold;
  private final Cosmology cosmology;
  private final Consumer<String> warnings;
  private final List<Path> inputs = new ArrayList<>();

  /** Takes the SNR of the curves that are computed, and the cosmology of a file that gives Ω. */
  public DetectorCurves(
      RunFile.Request request, double threshold, Cosmology cosmology, Consumer<String> warnings) {
    this.request = request;
    this.threshold = threshold;
    this.cosmology = cosmology;
    this.warnings = warnings;
  }

  /** The files that have been read. */
  public List<Path> inputs() {
    return List.copyOf(inputs);
  }

  /** Reads a mission's name, a run's file or folder, or a map with the keys of a curve's file. */
  public DetectorCurve read(String text) {
    if (text.strip().startsWith("{")) {
      return file(text);
    }
    Mission mission = MISSIONS.get(text.toLowerCase(Locale.ROOT));
    if (mission != null) {
      String run =
          "{signal: {model: power-law, reference_frequency: 1 mHz}, injection: {omega_ref: 0,"
              + " alpha: 0}, data: {source: noise-free, duration: 4 yr, detector: %s, %s}}";
      return computed(
          mission.label + ", 4 yr",
          RunFile.parse(OPTION, run.formatted(mission.detector, mission.keys), request));
    }
    File named = new File(text);
    if (!named.exists()) {
      throw new InputException(
          "%s: '%s' is no file, folder or mission%s"
              .formatted(OPTION, text, Suggestions.offer(text, MISSIONS.keySet())));
    } else if (named.isFile() && !text.matches("(?i).*\\.(ya?ml|json)")) {
      throw new InputException(
          "%s: say what the curve holds, as in '{file: %s, quantity: h2-omega}', or with 'quantity: omega'"
              .formatted(OPTION, text));
    }
    Path path = named.toPath();
    RunFile run = RunFile.read(named.isDirectory() ? path.resolve("run.yaml") : path, request);
    inputs.addAll(run.inputs());
    return computed(stem(path), run);
  }

  private DetectorCurve computed(String name, RunFile run) {
    DetectorCurve curve =
        DetectorCurve.of(name + ", SNR " + Numbers.brief(threshold), run.experiment(), threshold);
    if (curve.pieces().isEmpty()) {
      throw run.error(
          "none of its data sets has a model of its noise, so it has no sensitivity to draw");
    }
    return curve;
  }

  private DetectorCurve file(String text) {
    RunFileContext context =
        new RunFileContext(Path.of(OPTION), request.directory(), request.effort());
    Section keys = new Section(YamlReader.option(OPTION, text), "", context);
    boolean plain = keys.choice("quantity", List.of("omega", "h2-omega"), null).equals("omega");
    List<Curve> curves =
        keys.files("file").curves(plain ? CurveQuantity.OMEGA : CurveQuantity.H2_OMEGA);
    String label =
        keys.has("label") ? keys.text("label") : stem(List.copyOf(context.inputs).get(1));
    keys.finish();
    context.warnings.forEach(warnings);
    inputs.addAll(context.inputs);
    double factor = plain ? cosmology.littleHSquared() : 1;
    return new DetectorCurve(
        label,
        curves.stream()
            .map(
                c ->
                    new Curve(c.source(), c.frequencyHz(), Vectors.map(c.value(), v -> factor * v)))
            .toList());
  }

  private static String stem(Path path) {
    String name = String.valueOf(path.toAbsolutePath().normalize().getFileName());
    return Files.isDirectory(path) ? name : name.replaceFirst("\\.\\w+$", "");
  }
}
