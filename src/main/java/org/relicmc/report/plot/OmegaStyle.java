package org.relicmc.report.plot;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.detection.DetectorCurve;
import org.relicmc.analysis.posterior.OmegaBand;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Curve;

/**
 * What a user chooses of the plot of Ω(f).
 *
 * @param littleH whether the axis is h²Ω
 * @param heights the ends of that axis, in its own quantity
 * @param threshold the SNR of the sensitivities
 * @param hidden the names of the layers that are left out
 * @param labels the legend's text for some of {@link #labelled}
 * @param samples the most samples from which a band is computed
 */
public record OmegaStyle(
    boolean littleH,
    Optional<Band> frequencies,
    Optional<double[]> heights,
    double threshold,
    Set<String> hidden,
    Map<String, String> labels,
    List<DetectorCurve> detectors,
    int samples) {
  /** The layer that is drawn only on request. */
  public static final String NOISE = "noise";

  /** The style of a run's own plot. */
  public static OmegaStyle usual() {
    OmegaBand.Request band = OmegaBand.Request.usual();
    return new OmegaStyle(
        false,
        Optional.empty(),
        Optional.empty(),
        band.threshold(),
        Set.of(NOISE),
        Map.of(),
        List.of(),
        band.samples());
  }

  /** The names under which an experiment's curves can be given other labels. */
  public static Set<String> labelled(Experiment experiment) {
    Set<String> names = new LinkedHashSet<>(OmegaBand.components(experiment.signal()).keySet());
    names.addAll(List.of("background", "injection", "sensitivity", NOISE));
    for (int d = 0; d < experiment.dataSets().size(); d++) {
      names.add(experiment.numbered("sensitivity", d));
      names.add(experiment.numbered(NOISE, d));
    }
    return names;
  }

  /**
   * The frequencies of a run's band: the chosen ones, or else those of its data and of the other
   * detectors.
   */
  public Band span(Band data) {
    Stream<Band> others =
        detectors.stream().flatMap(detector -> detector.pieces().stream()).map(Curve::band);
    return frequencies.orElseGet(
        () -> Band.spanning(Stream.concat(Stream.of(data), others).toList()));
  }

  OmegaBand.Request request() {
    return new OmegaBand.Request(this::span, samples, threshold);
  }

  /** The text that the user chose for a name, or else the usual one. */
  String label(String name, String usual) {
    return labels.getOrDefault(name, usual);
  }
}
