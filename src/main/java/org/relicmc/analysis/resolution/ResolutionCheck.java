package org.relicmc.analysis.resolution;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.data.DataSet;
import org.relicmc.data.Measurement;
import org.relicmc.data.Segments;
import org.relicmc.data.Survey;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

/**
 * Checks the SNRs and the Fisher errors at one point against finer sampling of the spectrum.
 *
 * <p>Two things can go wrong, and neither shows the other. The integral over the band may differ
 * from its sum over the centres. Or each segment's mean may differ from its centre, as for a ripple
 * that is aliased, while the sum stays as it is.
 */
public final class ResolutionCheck {

  private static final int MOST_POINTS = 12;

  private final Experiment experiment;
  private final String where;
  private final Probe probe;

  private ResolutionCheck(Experiment experiment, Truth truth, String where, double leastSnr) {
    Model model = truth.model();
    this.experiment = experiment;
    this.where = where;
    List<FreeParameter> free =
        experiment.space().free().stream()
            .filter(p -> model.names().contains(p.name()))
            .map(
                p ->
                    new FreeParameter(
                        p.name(), model.indexOf(p.name()), p.prior(), p.logarithmic()))
            .toList();
    this.probe = new Probe(truth, free, leastSnr);
  }

  /** What is unresolved at the injection, if there is one. */
  public static List<Unresolved> ofInjection(Experiment experiment) {
    return experiment.injected()
        ? new ResolutionCheck(experiment, experiment.truth(), Unresolved.AT_INJECTION, 0).run()
        : List.of();
  }

  /**
   * What is known to be unresolved, and then what more is at up to a dozen of some points. An SNR
   * below 1 does not count there.
   *
   * @param points each under the words that say where it is
   */
  public static List<Unresolved> adding(
      List<Unresolved> known, Experiment experiment, Map<String, Truth> points) {
    List<Unresolved> found = new ArrayList<>();
    for (var point : points.entrySet().stream().limit(MOST_POINTS).toList()) {
      for (Unresolved next :
          new ResolutionCheck(experiment, point.getValue(), point.getKey(), 1).run()) {
        if (Stream.concat(known.stream(), found.stream()).noneMatch(next::isCoveredBy)) {
          found.removeIf(earlier -> earlier.isCoveredBy(next));
          found.add(next);
        }
      }
    }
    return Stream.concat(known.stream(), found.stream()).toList();
  }

  private List<Unresolved> run() {
    List<DataSet> sets = experiment.dataSets();
    List<Unresolved> found = new ArrayList<>();
    Map<Integer, Information> parts = new TreeMap<>();
    try {
      for (int d : experiment.where(set -> set.band().isPresent())) {
        if (sets.get(d).measurement().snr().isPresent()) {
          parts.put(d, probe.information(sets.get(d).measurement(), probe.truth()));
        } else {
          byLikelihood(d).ifPresent(found::add);
        }
      }
      Information total =
          parts.values().stream()
              .reduce(Information.none(probe.free().size()), (sum, part) -> sum.plus(1, part));
      // Data that see another quantity than Ω check their sampling of it themselves.
      parts.keySet().removeIf(d -> !sets.get(d).seesOmega());
      parts.forEach((d, part) -> found.addAll(check(d, part, total)));
    } catch (InputException e) {
      // These values give no data, as with no signal to filter for. A command that needs them says
      // so.
      return found;
    }
    return found;
  }

  private List<Unresolved> check(int index, Information part, Information total) {
    DataSet set = experiment.dataSets().get(index);
    Measurement design = set.measurement();
    double logWidth = probe.logWidth(set.band().orElseThrow());
    BiFunction<Unresolved.Cause, Optional<Information>, Optional<Unresolved>> judged =
        (cause, gain) ->
            gain.flatMap(
                    added ->
                        total.changedBy(
                            total.plus(1, added),
                            probe.free(),
                            p ->
                                cause.wrong()
                                    || probe.truth().signal().sought().dependsOn(p.index()),
                            probe.leastSnr(),
                            1))
                .map(change -> new Unresolved(index, cause, where, change, OptionalDouble.empty()));
    Optional<Segments> given =
        set.survey().flatMap(Survey::segments).filter(segments -> design.on(segments).isPresent());
    if (set.survey().isEmpty()) {
      return judged
          .apply(
              Unresolved.Cause.ROWS,
              probe
                  .averaged(design.hz(), spacings(design.hz()), logWidth)
                  .map(mean -> probe.information(design, mean).plus(-1, part)))
          .stream()
          .toList();
    } else if (given.isEmpty()) {
      return judged
          .apply(
              Unresolved.Cause.NODES,
              design
                  .withLogStep(logWidth / 2)
                  .filter(unused -> logWidth < Probe.NARROW_LOG_WIDTH)
                  .map(finer -> probe.information(finer, probe.truth()).plus(-1, part)))
          .stream()
          .toList();
    }
    Segmentation segments =
        new Segmentation(probe, design, set.survey().get(), given.get(), logWidth);
    boolean chosen = set.stored().isEmpty() || set.reduction().isPresent();
    boolean means = given.get().grid().averages();
    Optional<Unresolved> coarse =
        means
            ? judged
                .apply(Unresolved.Cause.NODES, segments.byFinerNodes(part))
                .or(
                    () ->
                        chosen
                            ? judged.apply(Unresolved.Cause.MEANS, segments.byIntegral())
                            : Optional.empty())
            : judged
                .apply(Unresolved.Cause.CENTRES, segments.byIntegral())
                .or(() -> judged.apply(Unresolved.Cause.ALIAS, segments.byMeans(part)));
    return Stream.concat(
            coarse
                .map(
                    found ->
                        new Unresolved(
                            index,
                            found.cause(),
                            where,
                            found.change(),
                            segments.sufficientWidth(total.plus(-1, part))))
                .stream(),
            judged
                .apply(
                    Unresolved.Cause.REMAINDER, chosen ? segments.byRemainder() : Optional.empty())
                .stream())
        .toList();
  }

  /** For data with no SNR: whether means over their bins change ln L by more than 1. */
  private Optional<Unresolved> byLikelihood(int index) {
    DataSet set = experiment.dataSets().get(index);
    double[] hz = set.measurement().hz();
    ToDoubleFunction<Truth> logLikelihood =
        at ->
            LikelihoodTerm.product(set.forForecast(probe.truth()).likelihood(at.model()))
                .at(at.array());
    return probe
        .averaged(hz, spacings(hz), probe.logWidth(set.band().orElseThrow()))
        .map(
            mean ->
                new Unresolved.Change(
                    "ln L",
                    logLikelihood.applyAsDouble(probe.truth()),
                    logLikelihood.applyAsDouble(mean)))
        .filter(change -> Math.abs(change.finer() - change.modelled()) > 1)
        .map(
            change ->
                new Unresolved(
                    index, Unresolved.Cause.ROWS, where, change, OptionalDouble.empty()));
  }

  /** The distance from each row to its nearest neighbour, which a notch does not widen. */
  private static double[] spacings(double[] hz) {
    return Vectors.of(
        hz.length,
        i ->
            Math.min(
                hz[i] - (i == 0 ? 0 : hz[i - 1]), i + 1 == hz.length ? hz[i] : hz[i + 1] - hz[i]));
  }
}
