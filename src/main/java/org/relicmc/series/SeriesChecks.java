package org.relicmc.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/**
 * Warns of a series that is not what the model takes it for: another observable, a line, or a time
 * unlike the others.
 */
public final class SeriesChecks {
  /** Gaussian noise passes this about once in 10^10 tries, and a long series has 10^6. */
  private static final double ALARM_SIGMAS = 6.5;

  /**
   * The least excess, as a ratio, that a smooth signal does not give between neighbouring cells.
   */
  private static final double LINE = 1.1;

  /** The number of Gaussian amplitudes that measure their power to 6%. */
  static final double ENOUGH_AMPLITUDES = 600;

  private static final int MOST_NAMED = 5;

  private final Reduction reduction;

  private record Finding(double sigmas, double[] range, double ratio, int output) {}

  private SeriesChecks(Reduction reduction) {
    this.reduction = reduction;
  }

  /**
   * The warnings for a series, given the power that the model expects of each output in each cell.
   */
  public static List<String> of(Reduction reduction, List<double[]> expected) {
    SeriesChecks checks = new SeriesChecks(reduction);
    Optional<String> level = new LevelCheck(reduction).warning(expected);
    return Stream.of(
            level,
            level.isPresent() ? Optional.<String>empty() : checks.lines(expected),
            checks.times(),
            checks.shortStretches())
        .flatMap(Optional::stream)
        .toList();
  }

  private String name(int output) {
    return reduction.outputs().paired()
        ? "the " + reduction.outputs().names().get(output) + " detector"
        : reduction.outputs().names().get(output);
  }

  /**
   * How many σ a mean of so many squared amplitudes lies from a value that is known this well
   * (Wilson and Hilferty).
   */
  private static double sigmas(double ratio, double amplitudes, double medianOf) {
    double variance = 2 / (9 * Math.max(1, amplitudes));
    return (Math.cbrt(ratio) - 1)
        * (1 - variance)
        / Math.sqrt(variance * (1 + Math.PI / 2 / medianOf));
  }

  /**
   * A cell is compared with the louder of the groups of cells on its two sides, so that no slope
   * passes for a line.
   */
  private Optional<String> lines(List<double[]> expected) {
    Cells cells = reduction.cells();
    double seconds = reduction.blocks().keptSeconds();
    double[] amplitudes = Vectors.map(cells.widthsHz(), width -> 2 * width * seconds);
    int size =
        (int) Math.max(3, Math.min(ENOUGH_AMPLITUDES, ENOUGH_AMPLITUDES / Vectors.min(amplitudes)));
    int groups = cells.size() / size;
    List<Finding> found = new ArrayList<>();
    for (int c = 0; c < expected.size() && groups >= 3; c++) {
      int output = c;
      double[] ratio =
          Vectors.of(cells.size(), i -> reduction.power()[output][i] / expected.get(output)[i]);
      double[] median =
          Vectors.of(
              groups,
              g ->
                  Vectors.median(
                      Arrays.copyOfRange(
                          ratio, g * size, g == groups - 1 ? ratio.length : (g + 1) * size)));
      for (int i = 0; i < ratio.length; i++) {
        int g = Math.min(groups - 1, i / size);
        double left = g > 0 ? median[g - 1] : median[0] * median[0] / median[1];
        double right = g < groups - 1 ? median[g + 1] : median[g] * median[g] / median[g - 1];
        double excess = ratio[i] / Math.max(left, right);
        double sigmas = sigmas(excess, amplitudes[i], size);
        if (excess > LINE && sigmas > ALARM_SIGMAS) {
          found.add(new Finding(sigmas, new double[] {cells.lowHz(i), cells.highHz(i)}, excess, c));
        }
      }
    }
    return strongest(found)
        .map(
            worst ->
                "a narrow line stands out: %s has %s times the power of its neighbours at %s Hz, which is %s sigma. Unless it is signal, leave it out with %s"
                    .formatted(
                        name(worst.output),
                        Numbers.significant(worst.ratio, 3),
                        Numbers.brief(Vectors.mean(worst.range)),
                        Numbers.fixed(worst.sigmas, 0),
                        advice(
                            SeriesKeys.FREQUENCIES,
                            found,
                            edge ->
                                Numbers.exact(Double.parseDouble(Numbers.significant(edge, 13))))));
  }

  private Optional<String> times() {
    Blocks blocks = reduction.blocks();
    int count = blocks.all().size();
    List<Finding> found = new ArrayList<>();
    for (int c = 0; c < reduction.power().length && count >= 3; c++) {
      int output = c;
      IntToDoubleFunction ratio = i -> reduction.power()[output][i] / reduction.noise()[output][i];
      double[] mean = reduction.byPart(ratio);
      double[] square = reduction.byPart(i -> Math.pow(ratio.applyAsDouble(i), 2));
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
          if (sigmas > ALARM_SIGMAS && amplitudes * count > ENOUGH_AMPLITUDES / 10) {
            found.add(
                new Finding(
                    sigmas,
                    new double[] {
                      Math.floor(block.startSeconds()),
                      Math.ceil(block.startSeconds() + blocks.seconds(block))
                    },
                    levels[b] / usual,
                    c));
          }
        }
      }
    }
    return strongest(found)
        .map(
            worst ->
                "a period stands out: from %s to %s s, %s has %s times its usual power in a part of the band, which is %s sigma. The likelihood takes the noise as steady; leave it out with %s"
                    .formatted(
                        Numbers.exact(worst.range[0]),
                        Numbers.exact(worst.range[1]),
                        name(worst.output),
                        Numbers.significant(worst.ratio, 3),
                        Numbers.fixed(worst.sigmas, 0),
                        advice(SeriesKeys.TIMES, found, Numbers::exact)));
  }

  private Optional<String> shortStretches() {
    Timeline timeline = reduction.blocks().timeline();
    double usable = (double) reduction.blocks().usableRows();
    double lost = 1 - usable / (double) (timeline.present() - timeline.excluded());
    return Optional.of(
            "%s%% of its data lie in stretches too short for the band's lower end or the segments, and are left out; a higher or coarser band would keep them"
                .formatted(Numbers.fixed(100 * lost, 0)))
        .filter(unused -> lost > 0.1);
  }

  private static Optional<Finding> strongest(List<Finding> found) {
    return found.stream().max(Comparator.comparingDouble(Finding::sigmas));
  }

  /** The key that leaves out the strongest findings, with those that touch joined. */
  private static String advice(String key, List<Finding> found, DoubleFunction<String> written) {
    List<Finding> joined = new ArrayList<>();
    for (Finding next :
        found.stream().sorted(Comparator.comparingDouble(one -> one.range[0])).toList()) {
      Finding last = joined.isEmpty() ? next : joined.get(joined.size() - 1);
      if (joined.isEmpty() || next.range[0] > last.range[1] * (1 + 1e-12)) {
        joined.add(next);
      } else {
        joined.set(
            joined.size() - 1,
            new Finding(
                Math.max(last.sigmas, next.sigmas),
                new double[] {last.range[0], Math.max(last.range[1], next.range[1])},
                last.ratio,
                last.output));
      }
    }
    String ranges =
        joined.stream()
            .sorted(Comparator.comparingDouble(one -> -one.sigmas))
            .limit(MOST_NAMED)
            .map(
                one -> "[" + written.apply(one.range[0]) + ", " + written.apply(one.range[1]) + "]")
            .collect(Collectors.joining(", "));
    return "'%s: [%s]'".formatted(key, ranges)
        + (joined.size() > MOST_NAMED
            ? ", which names " + MOST_NAMED + " of " + joined.size()
            : "");
  }
}
