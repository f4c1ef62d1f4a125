package org.relicmc.analysis.detection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.relicmc.analysis.Experiment;
import org.relicmc.data.DataSet;
import org.relicmc.data.Measurement;
import org.relicmc.data.Observation;
import org.relicmc.data.Survey;
import org.relicmc.model.Instrument;
import org.relicmc.model.Model;
import org.relicmc.model.NoiseFactor;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Knots;
import org.relicmc.numerics.Roots;

/**
 * How well the shape of the noise must be known for a detection to stand. Each noise of every
 * instrument whose own power is measured is given a further factor, a cubic spline with three knots
 * a decade whose logarithm at each has the prior N(0, ε).
 *
 * @param epsilon the ε at which the marginal SNR falls to the threshold; infinite if it is still
 *     above that at ε = 1
 * @param shapeFree whether the run already fits some factor on those noises
 * @param takesFactors whether the run file could give each of those noises a factor
 */
public record NoiseTolerance(double epsilon, boolean shapeFree, boolean takesFactors) {
  private static final int KNOTS_A_DECADE = 3;

  /** No noise is known this well, so a detection at the very threshold is given this ε. */
  private static final double LEAST = 1e-9;

  /** Segments are joined up to this width in ln f, which changes ε by about 0.1%. */
  private static final double JOINED_LOG_WIDTH = 0.01;

  /** Whether some ε up to 1 undoes the detection. */
  public boolean limited() {
    return Double.isFinite(epsilon);
  }

  /**
   * The tolerance of a truth's background, whose marginal SNR is above a threshold. It is empty if
   * no data set measures a channel's own power.
   *
   * @param data gives the data of the set at an index
   */
  static Optional<NoiseTolerance> of(
      Experiment experiment, Truth truth, double threshold, IntFunction<Observation> data) {
    List<DataSet> sets = experiment.dataSets();
    List<DataSet> autoPowers = sets.stream().filter(NoiseTolerance::measuresAutoPower).toList();
    if (autoPowers.isEmpty()) {
      return Optional.empty();
    }
    AmplitudeFisher fisher = new AmplitudeFisher(experiment, truth.signal().sought(), truth);
    Map<Integer, List<NoiseFactor>> added = new HashMap<>();
    int knots = 0;
    for (List<Survey> surveys : byDetector(autoPowers, truth.model())) {
      Knots even = evenKnots(surveys);
      List<NoiseFactor> factors = new ArrayList<>();
      int sources = truth.model().counterpart(surveys.get(0).instrument()).rigid().sources().size();
      for (int source = 0; source < sources; source++, knots += even.size()) {
        factors.add(NoiseFactor.through(even, source, fisher.nextIndex() + knots));
      }
      surveys.forEach(survey -> added.put(survey.instrument().index(), factors));
    }
    Function<Instrument, List<NoiseFactor>> factors =
        one ->
            Stream.concat(
                    one.factors().stream(), added.getOrDefault(one.index(), List.of()).stream())
                .toList();
    double[][] information = new double[fisher.size() + knots][fisher.size() + knots];
    for (int d = 0; d < sets.size(); d++) {
      if (!measuresAutoPower(sets.get(d))) {
        fisher.add(data.apply(d), information);
      } else {
        int index = d;
        fisher.add(
            joined(sets.get(d), truth).orElseGet(() -> data.apply(index)), factors, information);
      }
    }
    List<Instrument> instruments =
        autoPowers.stream().map(set -> set.survey().orElseThrow().instrument()).toList();
    boolean shapeFree =
        instruments.stream()
            .flatMap(one -> one.factors().stream())
            .flatMapToInt(one -> Arrays.stream(one.inputs()))
            .mapToObj(experiment.model().names()::get)
            .anyMatch(experiment.space().names()::contains);
    boolean takesFactors = instruments.stream().allMatch(Instrument::takesFactors);
    double epsilon =
        crossing(logEpsilon -> fisher.snr(information, Math.exp(logEpsilon)) - threshold);
    return Optional.of(new NoiseTolerance(epsilon, shapeFree, takesFactors))
        .filter(found -> !Double.isNaN(epsilon));
  }

  /** The ε at which a falling function of ln ε passes 0. */
  private static double crossing(DoubleUnaryOperator margin) {
    double atOne = margin.applyAsDouble(0);
    if (!(atOne < 0)) {
      return atOne >= 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    }
    double least = Math.log(LEAST);
    return margin.applyAsDouble(least) > 0 ? Math.exp(Roots.between(margin, least, 0)) : LEAST;
  }

  private static boolean measuresAutoPower(DataSet set) {
    return set.survey().isPresent() && !set.autoPowerChannels().isEmpty();
  }

  /** The surveys, in groups that see one noise: of one site, and with the same parameters. */
  private static Collection<List<Survey>> byDetector(List<DataSet> sets, Model model) {
    Map<List<Object>, List<Survey>> groups = new LinkedHashMap<>();
    for (DataSet set : sets) {
      Survey survey = set.survey().orElseThrow();
      Instrument instrument = model.counterpart(survey.instrument());
      List<String> sites =
          set.autoPowerChannels().stream().map(instrument.detector()::site).distinct().toList();
      List<Object> key =
          List.of(
              sites,
              Arrays.toString(instrument.rigid().inputs()),
              instrument.rigid().sources().size());
      groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(survey);
    }
    return groups.values();
  }

  private static Knots evenKnots(List<Survey> surveys) {
    Band band = Band.spanning(surveys.stream().map(Survey::band).toList());
    // A band of whole decades must not gain a knot by a rounding.
    double steps = Math.ceil(KNOTS_A_DECADE * Math.log10(band.highHz() / band.lowHz()) - 1e-9);
    return Knots.of(band.grid((int) Math.max(1, steps) + 1), true);
  }

  /** A set's forecast on wider segments, if its own are far finer than anything that they see. */
  private static Optional<Observation> joined(DataSet set, Truth truth) {
    Survey survey = set.survey().orElseThrow();
    double sharpest = truth.sharpestLogWidth(survey.band());
    Instrument instrument = truth.model().counterpart(survey.instrument());
    return survey
        .segments()
        .flatMap(
            fine ->
                Optional.of(fine.joined(Math.min(JOINED_LOG_WIDTH, sharpest / 10), instrument))
                    .filter(wide -> wide.size() < fine.size() / 4))
        .flatMap(set.measurement()::on)
        .flatMap(Measurement::simulator)
        .map(simulator -> simulator.forForecast(truth));
  }
}
