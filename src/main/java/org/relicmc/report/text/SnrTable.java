package org.relicmc.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.detection.Background;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.analysis.detection.DetectableRanges;
import org.relicmc.analysis.detection.SnrGrid;
import org.relicmc.analysis.detection.SnrResult;
import org.relicmc.analysis.detection.TimeToDetect;
import org.relicmc.data.DataSet;
import org.relicmc.data.PairSnr;
import org.relicmc.inference.density.Variable;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalPart;
import org.relicmc.support.Numbers;
import org.relicmc.support.Unit;
import org.relicmc.support.Words;

/** Detectability in tables and sentences. With foregrounds, all of it is of the background. */
public final class SnrTable {
  private static final int MOST_RANGES = 6;

  private static final int MOST_PAIRS = 45;

  /** A smaller fraction of SNR² is printed as zero. */
  private static final double LEAST_FRACTION = 5e-5;

  private SnrTable() {}

  /** What a detection is of. */
  public static String subject(Signal signal) {
    return signal.mixed()
        ? "the background"
        : signal.foregrounds().parts().isEmpty() ? "the signal" : "the foreground";
  }

  /** What the limit on a parameter, or else the SNR, is of. */
  public static String subject(Signal signal, @Nullable DetectableRanges ranges) {
    return ranges == null || ranges.sought().parts().size() == signal.sought().parts().size()
        ? subject(signal)
        : Words.list(ranges.sought().parts().stream().map(SignalPart::name).toList());
  }

  static String marginalised(List<String> unknown) {
    return "with " + Words.list(unknown) + " marginalised";
  }

  public static TextTable of(SnrResult result) {
    Signal signal = result.experiment().truth().signal();
    Detectability now = result.now();
    Background background = result.background();
    SnrResult.Solution solution = result.solution();
    TextTable table = new TextTable("quantity", "value");
    if (now != null && background != null) {
      addSnrs(table, result.experiment(), now, background);
      Detectability.Peak peak = now.single();
      if (peak != null && result.comparesWithSingle()) {
        table.add(
            "single detector, peak of √(R S_h / S_n)",
            Numbers.brief(peak.ratio()) + " at " + Numbers.brief(peak.hz()) + " Hz");
      }
      table.add(
          "time to detection" + (background.unknown().isEmpty() ? "" : ", all else known"),
          Double.isNaN(background.snr())
              ? "-"
              : result.experiment().dataSets().stream().allMatch(DataSet::seesOmega)
                  ? duration(background.time())
                  : "none is given: the B modes have no duration, so try other values of their"
                      + " noise");
    }
    table.add("threshold", Numbers.significant(result.threshold(), 4));
    if (solution != null) {
      DetectableRanges ranges = solution.ranges();
      String subject = signal.parts().size() > 1 ? ", for " + subject(signal, ranges) : "";
      table.add("limit on " + result.solved() + subject, describe(ranges.known()));
      if (!ranges.unknown().isEmpty() && ranges.marginal().isPresent()) {
        table.add("  " + marginalised(ranges.unknown()), describe(ranges.marginal().get()));
      }
      Detectability.Limit single = solution.single();
      if (single != null && result.comparesWithSingle()) {
        table.add(
            "the nearest limit for a single detector",
            Double.isNaN(single.value())
                ? "none: " + single.side() + " detectable"
                : "detectable " + single.side() + " " + Numbers.significant(single.value(), 5));
      }
    }
    return table;
  }

  private static void addSnrs(
      TextTable table, Experiment experiment, Detectability now, Background background) {
    Signal signal = experiment.truth().signal();
    BiConsumer<String, Double> add = (name, snr) -> table.add(name, Numbers.significant(snr, 5));
    add.accept(
        signal.foregrounds().parts().isEmpty() ? "SNR" : "SNR of " + subject(signal),
        background.snr());
    if (!background.unknown().isEmpty()) {
      add.accept("  " + marginalised(background.unknown()), background.marginalSnr());
    }
    for (int d = 0; d < background.byDataSet().length && background.byDataSet().length > 1; d++) {
      add.accept("  data set " + (d + 1), background.byDataSet()[d]);
    }
    Function<SignalPart, Double> snrOf =
        part -> now.byComponent().getOrDefault(part.name(), Double.NaN);
    if (signal.sought().parts().size() > 1) {
      signal.sought().parts().forEach(part -> add.accept("  " + part.name(), snrOf.apply(part)));
    }
    if (signal.mixed()) {
      for (SignalPart part : signal.foregrounds().parts()) {
        add.accept("SNR of the foreground " + part.name(), snrOf.apply(part));
      }
    } else {
      add.accept("SNR with the signal left out of the noise", now.weakSignalSnr());
    }
  }

  /** For each network, its pairs from the one that adds most. */
  public static List<TextTable> pairs(SnrResult result) {
    List<TextTable> tables = new ArrayList<>();
    for (int d = 0; d < result.pairs().size(); d++) {
      List<PairSnr> pairs =
          result.pairs().get(d).stream()
              // In single precision, pairs that differ only by rounding keep their order.
              .sorted(Comparator.comparingDouble(pair -> -(float) pair.fraction()))
              .toList();
      String title = "pair" + (result.pairs().size() > 1 ? " of data set " + (d + 1) : "");
      TextTable table = new TextTable(title, "its SNR by itself", "share of the network's SNR²");
      for (PairSnr pair : pairs.stream().limit(MOST_PAIRS).toList()) {
        String name = pair.first() + "-" + pair.second();
        table.add(name, Numbers.significant(pair.alone(), 5), percent(pair.fraction()));
      }
      if (pairs.size() > MOST_PAIRS) {
        double rest = pairs.stream().skip(MOST_PAIRS).mapToDouble(PairSnr::fraction).sum();
        table.add(pairs.size() - MOST_PAIRS + " more, in snr.json", "", percent(rest));
      }
      if (!pairs.isEmpty()) {
        tables.add(table);
      }
    }
    return tables;
  }

  /** What a negative share means, if there is one. */
  public static List<String> negativeFractions(SnrResult result) {
    Stream<PairSnr> pairs = result.pairs().stream().flatMap(List::stream);
    return pairs.anyMatch(pair -> pair.fraction() < -LEAST_FRACTION)
        ? List.of(
            "A share is negative where the signal is so loud that the pair serves to cancel the"
                + " scatter of others. Leaving it out would not raise the SNR.")
        : List.of();
  }

  private static String percent(double fraction) {
    return Double.isNaN(fraction) ? "none" : Numbers.fixed(100 * fraction, 2) + "%";
  }

  /** A row for each point of a grid. */
  public static TextTable of(SnrGrid grid) {
    Variable solved = grid.solved();
    List<String> header = new ArrayList<>(grid.grid().names());
    header.add(solved == null ? "SNR" : solved.name());
    if (!grid.unknown().isEmpty()) {
      header.add(marginalised(grid.unknown()));
    }
    TextTable table = new TextTable(header, new ArrayList<>());
    for (SnrGrid.Point point : grid.points()) {
      List<String> row = new ArrayList<>();
      Arrays.stream(point.coordinates()).forEach(value -> row.add(Numbers.brief(value)));
      for (boolean marginal : List.of(false, true)) {
        row.add(
            solved == null
                ? Numbers.significant(point.snr(marginal), 5)
                : describe(point.ranges(marginal)));
      }
      table.rows().add(row.subList(0, header.size()));
    }
    return table;
  }

  private static String duration(TimeToDetect time) {
    if (Double.isInfinite(time.factor())) {
      return "never";
    } else if (Double.isNaN(time.factor())) {
      return "none is given: a longer array reaches lower frequencies, so try other durations";
    } else if (Double.isNaN(time.seconds())) {
      return Numbers.brief(time.factor()) + " times as long as observed";
    }
    String years = Numbers.brief(time.seconds() / Unit.YEAR_SECONDS);
    return Numbers.brief(time.seconds()) + " s (" + years + " yr)";
  }

  private static String describe(List<DetectableRanges.Range> ranges) {
    if (ranges.isEmpty()) {
      return "none: never detectable";
    } else if (Double.isInfinite(ranges.get(0).low()) && Double.isInfinite(ranges.get(0).high())) {
      return "none: always detectable";
    }
    List<String> parts = new ArrayList<>();
    for (DetectableRanges.Range range : ranges.subList(0, Math.min(MOST_RANGES, ranges.size()))) {
      String low = Numbers.significant(range.low(), 5);
      String high = Numbers.significant(range.high(), 5);
      parts.add(
          Double.isInfinite(range.low())
              ? "below " + high
              : Double.isInfinite(range.high()) ? "above " + low : "from " + low + " to " + high);
    }
    if (ranges.size() > MOST_RANGES) {
      parts.add("in " + (ranges.size() - MOST_RANGES) + " more range(s)");
    }
    return "detectable " + Words.list(parts);
  }
}
