package org.relicmc.analysis.detection;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.Snr;
import org.relicmc.data.DataSet;
import org.relicmc.data.Survey;
import org.relicmc.detector.Channel;
import org.relicmc.detector.Detector;
import org.relicmc.model.Instrument;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Normal;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * How well the whole signal, foregrounds included, can be detected.
 *
 * @param snr of all data sets together, with the signal counted as noise too
 * @param weakSignalSnr that SNR with the signal left out of the noise
 * @param byComponent each component's SNR, with all of them counted as noise
 * @param single what one interferometer sees; absent when the run names no detector
 */
public record Detectability(
    double snr,
    double weakSignalSnr,
    double[] byDataSet,
    Map<String, Double> byComponent,
    double threshold,
    TimeToDetect time,
    @Nullable Peak single) {
  public static final double DEFAULT_FALSE_ALARM = 0.05;
  public static final double DEFAULT_DETECTION = 0.95;

  /** The paper's SNR of a single interferometer, √(R S_h / S_n), where it is greatest. */
  public record Peak(double ratio, double hz) {}

  /**
   * The value of a parameter at which a signal becomes detectable.
   *
   * @param value NaN when there is none
   * @param detectedAbove whether greater values are the detectable ones; with no limit, whether all
   *     are
   */
  public record Limit(double value, boolean detectedAbove) {
    /** Where the signal is detectable: above, below, always or never. */
    public String side() {
      if (Double.isNaN(value)) {
        return detectedAbove ? "always" : "never";
      }
      return detectedAbove ? "above" : "below";
    }
  }

  /** The SNR at which a signal is found at this rate, for this rate of false alarms. */
  public static double threshold(double falseAlarmRate, double detectionRate) {
    return Normal.quantile(detectionRate) - Normal.quantile(falseAlarmRate);
  }

  /** The threshold for the default rates, 3.29. */
  public static double defaultThreshold() {
    return threshold(DEFAULT_FALSE_ALARM, DEFAULT_DETECTION);
  }

  /** The detectability of the injection. */
  public static Detectability of(Experiment experiment, double threshold) {
    Truth truth = experiment.truth();
    Signal signal = truth.signal();
    Snr snr = experiment.snr(truth);
    double whole = snr.whole();
    Map<String, Double> byComponent = new LinkedHashMap<>();
    signal.parts().forEach(part -> byComponent.put(part.name(), snr.of(signal.only(part))));
    double weak = experiment.snr(truth.under(signal.none())).of(signal);
    TimeToDetect time = TimeToDetect.of(experiment, whole, threshold);
    Peak single = singleDetector(experiment).map(peak -> peak.apply(signal, truth)).orElse(null);
    return new Detectability(
        whole, weak, snr.byDataSet(signal), byComponent, threshold, time, single);
  }

  /** The SNR of the injection that all data sets gather up to each of their frequencies. */
  public static Table growth(Experiment experiment) {
    Signal signal = experiment.truth().signal();
    Table all = growth(experiment, signal);
    Table background = signal.mixed() ? growth(experiment, signal.background()) : null;
    return background == null
        ? all
        : all.with("background_snr_below", background.column("snr_below"));
  }

  private static Table growth(Experiment experiment, Signal sought) {
    Truth truth = experiment.truth();
    TreeMap<Double, Double> byFrequency = new TreeMap<>();
    for (DataSet set : experiment.ofSky().dataSets()) {
      double[] hz = set.measurement().hz();
      double[] squared = set.squaredSnr(sought, truth.model(), truth.array()).orElseThrow();
      IntStream.range(0, hz.length).forEach(i -> byFrequency.merge(hz[i], squared[i], Double::sum));
    }
    double[] sums = byFrequency.values().stream().mapToDouble(Double::doubleValue).toArray();
    Arrays.setAll(sums, i -> sums[i] + (i == 0 ? 0 : sums[i - 1]));
    double[] hz = byFrequency.keySet().stream().mapToDouble(Double::doubleValue).toArray();
    return new Table().with("frequency", hz).with("snr_below", Vectors.map(sums, Math::sqrt));
  }

  /** The peak of the first detector's plain interferometer, for a signal at some values. */
  private static Optional<BiFunction<Signal, Truth, Peak>> singleDetector(Experiment experiment) {
    Stream<Survey> surveys = experiment.dataSets().stream().flatMap(set -> set.survey().stream());
    return surveys.findFirst().map(survey -> peakOf(survey, experiment.truth().model()));
  }

  private static BiFunction<Signal, Truth, Peak> peakOf(Survey survey, Model model) {
    Instrument instrument = model.counterpart(survey.instrument());
    double[] hz = survey.band().grid(4000);
    Detector detector = instrument.detector();
    Channel channel = detector.channel(detector.channels().get(0), hz);
    return (signal, truth) -> {
      double[] ratio = truth.under(signal).omega(hz);
      double[] noise = instrument.noisePower(channel, hz, truth.array());
      for (int i = 0; i < hz.length; i++) {
        double strainPowerPerOmega = signal.cosmology().strainPowerPerOmega(hz[i]);
        ratio[i] = channel.response()[i] * ratio[i] * strainPowerPerOmega / noise[i];
      }
      int best = Vectors.indexOfMax(ratio);
      return new Peak(Math.sqrt(ratio[best]), hz[best]);
    };
  }

  /** Where the SNR of the parameter's component reaches the threshold. */
  public static Limit limit(Experiment experiment, String name, double threshold) {
    return solve(
        experiment, name, (component, truth) -> experiment.snr(truth).of(component) / threshold);
  }

  /** Where a single interferometer first sees the parameter's component above its noise. */
  public static Optional<Limit> singleDetectorLimit(Experiment experiment, String name) {
    return singleDetector(experiment)
        .map(peak -> solve(experiment, name, peak.andThen(Peak::ratio)));
  }

  /** The crossing of 1 nearest to the injection. */
  private static Limit solve(
      Experiment experiment, String name, BiFunction<Signal, Truth, Double> ratio) {
    Truth given = experiment.truth();
    Signal component =
        given.signal().dependingOn(given.model().indexOf(name)).orElse(given.signal());
    ThresholdSearch search = new ThresholdSearch(experiment, name, given);
    List<DetectableRanges.Range> ranges = search.above(truth -> ratio.apply(component, truth));
    return ranges.stream()
        .flatMap(range -> Stream.of(new Limit(range.low(), true), new Limit(range.high(), false)))
        .filter(limit -> Double.isFinite(limit.value()))
        .min(Comparator.comparingDouble(limit -> search.distance(limit.value())))
        .orElse(new Limit(Double.NaN, !ranges.isEmpty()));
  }
}
