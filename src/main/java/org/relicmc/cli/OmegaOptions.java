package org.relicmc.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.detection.DetectorCurve;
import org.relicmc.analysis.finished.FinishedRun;
import org.relicmc.formula.Expression;
import org.relicmc.io.runfile.DetectorCurves;
import org.relicmc.numerics.Band;
import org.relicmc.report.plot.OmegaPlot;
import org.relicmc.report.plot.OmegaStyle;
import org.relicmc.report.plot.Plot;
import org.relicmc.signal.Cosmology;
import org.relicmc.signal.SignalPart;
import org.relicmc.support.InputException;
import org.relicmc.support.Suggestions;
import org.relicmc.support.Unit;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What a user chooses of the plot of Ω(f). */
final class OmegaOptions {
  /** With so many, the ends of a 95% band have an error of 0.04σ. */
  private static final int SAMPLES = 4000;

  private static final int MOST_DETECTORS = 12;
  private static final double WIDEST = 1e100;

  @Spec private CommandSpec spec;

  @Option(
      names = "--quantity",
      paramLabel = "NAME",
      description = "The axis of the spectrum: omega (the default) or h2-omega.")
  private String quantity = "omega";

  @Option(
      names = "--frequency-range",
      paramLabel = "LOW:HIGH",
      description = "The ends of the spectrum's frequencies, as in 0.1mHz:1Hz.")
  private String frequencies = "";

  @Option(
      names = "--omega-range",
      paramLabel = "LOW:HIGH",
      description = "The ends of the spectrum's axis, in its --quantity.")
  private String heights = "";

  @Option(names = "--noise", description = "Draw the noise of each detector under the spectrum.")
  private boolean noise;

  @Option(
      names = DetectorCurves.OPTION,
      paramLabel = "WHAT",
      description =
          "Draw another detector's sensitivity: lisa, taiji, tianqin, lisa-taiji, bbo, a run's file"
              + " or folder, or '{file: FILE, quantity: h2-omega}'. It may be repeated.")
  private List<String> detectors = new ArrayList<>();

  @Option(
      names = "--hide",
      split = ",",
      paramLabel = "LAYER",
      description =
          "Leave layers out of the spectrum, such as data, components, injection, sensitivity or"
              + " bound.")
  private List<String> hidden = new ArrayList<>();

  @Mixin private ThresholdOptions rates;

  private List<Path> inputs = List.of();

  /** The names in the spectrum that {@code --label} can take. */
  Set<String> labelled(List<FinishedRun> runs) {
    Set<String> names =
        new LinkedHashSet<>(detectors.stream().filter(text -> !text.contains("{")).toList());
    experiments(runs).forEach(experiment -> names.addAll(OmegaStyle.labelled(experiment)));
    return names;
  }

  private static List<Experiment> experiments(List<FinishedRun> runs) {
    return runs.stream()
        .filter(run -> run.omega().isPresent())
        .map(run -> run.setup().orElseThrow().experiment())
        .toList();
  }

  /** The files that {@link #plot} has read. */
  List<Path> inputs() {
    return inputs;
  }

  /**
   * Checks the options, and gives the plot of one run or of several; empty if none has a spectrum.
   */
  Optional<Plot> plot(List<FinishedRun> runs, Map<String, String> labels, OutputOptions output) {
    List<Experiment> experiments = experiments(runs);
    if (experiments.isEmpty()) {
      spec.options().stream()
          .filter(option -> !option.originalStringValues().isEmpty())
          .findFirst()
          .ifPresent(
              option -> {
                throw new InputException(
                    option.longestName()
                        + " has no effect, since these chains have no Ω(f) to draw");
              });
      return Optional.empty();
    }
    OmegaStyle style = style(experiments.get(0).signal().cosmology(), labels, output);
    experiments.stream()
        .flatMap(run -> beyondData(run, style))
        .distinct()
        .forEach(output.console()::warn);
    if (noise
        && experiments.stream()
            .allMatch(run -> run.where(set -> set.survey().isPresent()).length == 0)) {
      output.console().warn("--noise draws nothing, since no data set here has a 'detector'");
    }
    if (!style.littleH()
        && experiments.stream()
                .map(run -> run.signal().cosmology().littleHSquared())
                .distinct()
                .count()
            > 1) {
      output
          .console()
          .note(
              "The runs differ in H0, and each Ω is for its own; --quantity h2-omega puts them on"
                  + " one scale.");
    }
    return Optional.of(
        runs.size() > 1
            ? OmegaPlot.compared(runs, style)
            : OmegaPlot.of(experiments.get(0).signal(), runs.get(0).omega().orElseThrow(), style));
  }

  /**
   * What the components say against their use across the axis, and did not say of the data's bands.
   */
  private static Stream<String> beyondData(Experiment experiment, OmegaStyle style) {
    Band observed =
        Band.spanning(experiment.dataSets().stream().flatMap(set -> set.band().stream()).toList());
    Band drawn = style.span(observed);
    return experiment.signal().parts().stream()
        .map(SignalPart::spectrum)
        .filter(spectrum -> !observed.covers(drawn))
        .flatMap(
            spectrum ->
                Stream.concat(spectrum.refusal(drawn).stream(), spectrum.caveats(drawn).stream())
                    .filter(Predicate.not(spectrum.caveats(observed)::contains)))
        .map(cause -> "the plot of Ω goes beyond the data, and there " + cause);
  }

  private OmegaStyle style(Cosmology cosmology, Map<String, String> labels, OutputOptions output) {
    requireAmong("--quantity", List.of(quantity), List.of("omega", "h2-omega"));
    requireAmong("--hide", hidden, OmegaPlot.layers());
    OutputOptions.within("the number of other sensitivities", detectors.size(), 0, MOST_DETECTORS);
    Optional<Band> band = ends("--frequency-range", frequencies, Unit.HERTZ).map(Band::of);
    Optional<double[]> range = ends("--omega-range", heights, Unit.NONE);
    Set<String> left = new HashSet<>(hidden);
    if (!noise) {
      left.add(OmegaStyle.NOISE);
    }

    double threshold = rates.threshold();
    DetectorCurves reader =
        new DetectorCurves(output.storedRun(false), threshold, cosmology, output.console()::warn);
    List<DetectorCurve> curves = new ArrayList<>();
    for (String text : detectors) {
      DetectorCurve curve = reader.read(text);
      if (band.isPresent()
          && curve.pieces().stream().noneMatch(piece -> piece.band().overlaps(band.get()))) {
        output
            .console()
            .warn("the sensitivity '" + text + "' lies outside --frequency-range, and is left out");
      } else {
        curves.add(new DetectorCurve(labels.getOrDefault(text, curve.label()), curve.pieces()));
      }
    }
    inputs = reader.inputs();
    return new OmegaStyle(
        quantity.equals("h2-omega"), band, range, threshold, left, labels, curves, SAMPLES);
  }

  private static void requireAmong(String option, List<String> given, List<String> choices) {
    given.stream()
        .filter(text -> !choices.contains(text))
        .findFirst()
        .ifPresent(
            text -> {
              throw new InputException(
                  option + ": unknown value '" + text + "'" + Suggestions.offer(text, choices));
            });
  }

  /** The two ends of a logarithmic axis; empty if the option is not given. */
  private static Optional<double[]> ends(String option, String text, Unit unit) {
    if (text.isEmpty()) {
      return Optional.empty();
    }
    try {
      double[] ends =
          Stream.of(text.split("[:,]", -1))
              .mapToDouble(end -> Expression.quantity(end, unit))
              .toArray();
      if (ends.length == 2 && ends[0] >= 1 / WIDEST && ends[0] < ends[1] && ends[1] <= WIDEST) {
        return Optional.of(ends);
      }
      throw new InputException(
          option
              + ": write LOW:HIGH, with LOW below HIGH and both from 1e-100 to 1e100, since the"
              + " axis is logarithmic");
    } catch (IllegalArgumentException e) {
      throw new InputException(option + " " + text + ": " + e.getMessage());
    }
  }
}
