package org.relicmc.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/**
 * Warns of a series that is not what the model takes it for: another observable, a line, or a time
 * unlike the others.
 */
public final class SeriesChecks {
  /** Gaussian noise passes this about once in 10^10 tries, and a long series has 10^6. */
  static final double ALARM_SIGMAS = 6.5;

  /**
   * The greatest factor by which the Galaxy's seasons take a channel's power from its usual level.
   */
  private static final double SEASONS = 6;

  /**
   * The least excess, as a ratio, that a smooth signal does not give between neighbouring cells.
   */
  private static final double LINE = 1.1;

  /** The number of Gaussian amplitudes that measure their power to 6%. */
  static final double ENOUGH_AMPLITUDES = 600;

  private static final int MOST_NAMED = 5;
  private static final Comparator<Finding> BY_SIGMAS = Comparator.comparingDouble(Finding::sigmas);

  private final Reduction reduction;

  private final List<String> warnings = new ArrayList<>();

  /** An output's power is {@code ratio} times the usual in a range of frequency or time. */
  private record Finding(double sigmas, double from, double to, double ratio, int output) {}

  private SeriesChecks(Reduction reduction) {
    this.reduction = reduction;
  }

  /**
   * The warnings for a series, given the power that the model expects of each output in each cell.
   *
   * @param seasonal whether the model's power changes over the year
   */
  public static List<String> of(Reduction reduction, List<double[]> expected, boolean seasonal) {
    SeriesChecks checks = new SeriesChecks(reduction);
    Optional<String> level = new LevelCheck(reduction, expected).warning();
    level.ifPresentOrElse(checks.warnings::add, () -> checks.lines(expected));
    checks.times(seasonal ? SEASONS : 1);
    checks.shortStretches();
    return List.copyOf(checks.warnings);
  }

  /** Says that a finding's output has so many times some power. */
  private String excess(Finding finding) {
    String name = reduction.outputs().names().get(finding.output);
    String output = reduction.outputs().paired() ? "the " + name + " detector" : name;
    return output + " has " + Numbers.significant(finding.ratio, 3) + " times";
  }

  /**
   * How many σ a mean of so many squared amplitudes lies from a value that is known this well
   * (Wilson and Hilferty).
   */
  private static double sigmas(double ratio, double amplitudes, double medianOf) {
    double variance = 2 / (9 * Math.max(1, amplitudes));
    double sigma = Math.sqrt(variance * (1 + Math.PI / 2 / medianOf));
    return (Math.cbrt(ratio) - 1) * (1 - variance) / sigma;
  }

  /**
   * A cell is compared with the louder of the groups of cells on its two sides, so that no slope
   * passes for a line.
   */
  private void lines(List<double[]> expected) {
    Cells cells = reduction.cells();
    double seconds = reduction.blocks().keptSeconds();
    double[] amplitudes = Vectors.map(cells.widthsHz(), width -> 2 * width * seconds);
    int size =
        (int) Math.max(3, Math.min(ENOUGH_AMPLITUDES, ENOUGH_AMPLITUDES / Vectors.min(amplitudes)));
    int groups = cells.size() / size;
    List<Finding> found = new ArrayList<>();
    for (int c = 0; c < expected.size() && groups >= 3; c++) {
      double[] ratio = reduction.powerOver(c, expected.get(c));
      double[] median = new double[groups];
      for (int g = 0; g < groups; g++) {
        int end = g == groups - 1 ? ratio.length : (g + 1) * size;
        median[g] = Vectors.median(Arrays.copyOfRange(ratio, g * size, end));
      }
      for (int i = 0; i < ratio.length; i++) {
        int g = Math.min(groups - 1, i / size);
        double left = g > 0 ? median[g - 1] : median[0] * median[0] / median[1];
        double right = g < groups - 1 ? median[g + 1] : median[g] * median[g] / median[g - 1];
        double excess = ratio[i] / Math.max(left, right);
        double sigmas = sigmas(excess, amplitudes[i], size);
        if (excess > LINE && sigmas > ALARM_SIGMAS) {
          found.add(new Finding(sigmas, cells.lowHz(i), cells.highHz(i), excess, c));
        }
      }
    }
    if (!found.isEmpty()) {
      Finding worst = Collections.max(found, BY_SIGMAS);
      String hz = Numbers.brief((worst.from + worst.to) / 2);
      String advice =
          advice(
              SeriesKeys.FREQUENCIES, found, f -> Double.parseDouble(Numbers.significant(f, 13)));
      warnings.add(
          "a narrow line stands out: %s the power of its neighbours at %s Hz, which is %s sigma. Unless it is signal, leave it out with %s"
              .formatted(excess(worst), hz, Numbers.fixed(worst.sigmas, 0), advice));
    }
  }

  /** A block stands out only if its power is off by more than some factor. */
  private void times(double leastFactor) {
    Blocks blocks = reduction.blocks();
    int count = blocks.all().size();
    List<Finding> found = new ArrayList<>();
    for (int c = 0; c < reduction.power().length && count >= 3; c++) {
      int output = c;
      double[] ratio = reduction.powerOver(c, reduction.noise()[c]);
      double[] mean = reduction.byPart(i -> ratio[i]);
      double[] square = reduction.byPart(i -> Math.pow(ratio[i], 2));
      for (int p = 0; p < mean.length; p++) {
        int part = p;
        double[] levels = Vectors.of(count, b -> reduction.levels().get(b)[output][part]);
        double usual = Vectors.median(levels);
        // Where a signal makes the power uneven across a part, fewer of its amplitudes count.
        double widthHz = reduction.widthHz(part) * mean[part] * mean[part] / square[part];
        for (int b = 0; b < count; b++) {
          Blocks.Block block = blocks.all().get(b);
          double amplitudes = 2 * widthHz * blocks.seconds(block);
          double sigmas = Math.abs(sigmas(levels[b] / usual, amplitudes, count));
          boolean far = Math.max(levels[b] / usual, usual / levels[b]) >= leastFactor;
          if (far && sigmas > ALARM_SIGMAS && amplitudes * count > ENOUGH_AMPLITUDES / 10) {
            double from = Math.floor(block.startSeconds());
            double to = Math.ceil(block.startSeconds() + blocks.seconds(block));
            found.add(new Finding(sigmas, from, to, levels[b] / usual, c));
          }
        }
      }
    }
    if (!found.isEmpty()) {
      Finding worst = Collections.max(found, BY_SIGMAS);
      String when = Numbers.exact(worst.from) + " to " + Numbers.exact(worst.to);
      String advice = advice(SeriesKeys.TIMES, found, seconds -> seconds);
      warnings.add(
          "a period stands out: from %s s, %s its usual power in a part of the band, which is %s sigma. The likelihood takes the noise as steady; leave it out with %s"
              .formatted(when, excess(worst), Numbers.fixed(worst.sigmas, 0), advice));
    }
  }

  private void shortStretches() {
    Timeline timeline = reduction.blocks().timeline();
    double usable = (double) reduction.blocks().usableRows();
    double lost = 1 - usable / (double) (timeline.present() - timeline.excluded());
    if (lost > 0.1) {
      warnings.add(
          "%s%% of its data lie in stretches too short for the band's lower end or the segments, and are left out; a higher or coarser band would keep them"
              .formatted(Numbers.fixed(100 * lost, 0)));
    }
  }

  /** The key that leaves out the strongest findings, with those that touch joined. */
  private static String advice(String key, List<Finding> found, DoubleUnaryOperator rounding) {
    List<Finding> joined = new ArrayList<>();
    for (Finding next : found.stream().sorted(Comparator.comparingDouble(Finding::from)).toList()) {
      if (joined.isEmpty() || next.from > joined.get(joined.size() - 1).to * (1 + 1e-12)) {
        joined.add(next);
      } else {
        Finding last = joined.remove(joined.size() - 1);
        double sigmas = Math.max(last.sigmas, next.sigmas);
        joined.add(
            new Finding(sigmas, last.from, Math.max(last.to, next.to), last.ratio, last.output));
      }
    }
    joined.sort(BY_SIGMAS.reversed());
    DoubleFunction<String> text = edge -> Numbers.exact(rounding.applyAsDouble(edge));
    List<String> ranges = new ArrayList<>();
    for (Finding range : joined.subList(0, Math.min(MOST_NAMED, joined.size()))) {
      ranges.add("[" + text.apply(range.from) + ", " + text.apply(range.to) + "]");
    }
    String more = ", which names " + MOST_NAMED + " of " + joined.size();
    return "'%s: %s'%s".formatted(key, ranges, joined.size() > MOST_NAMED ? more : "");
  }
}
