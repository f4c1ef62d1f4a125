package org.relicmc.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/**
 * What was measured in a time series.
 *
 * @param power of each output in each cell, as strain, over all the time
 * @param noise the nominal noise there
 * @param parts the first cell of each of a few parts of the band, and then the number of cells
 * @param levels for each block, output and part, the mean of the power over that noise
 */
public record Reduction(
    Outputs outputs,
    Observable observable,
    Cells cells,
    Blocks blocks,
    double[][] power,
    double[][] noise,
    int[] parts,
    List<double[][]> levels) {
  private static final int PARTS = 12;

  /** Accumulates a reduction, block by block. */
  static final class Builder {
    private final Reduction result;
    private final double keptSeconds;

    Builder(Outputs outputs, Observable observable, Cells cells, Blocks blocks) {
      double span = Math.log(cells.band().highHz() / cells.band().lowHz());
      IntUnaryOperator part =
          i -> (int) (PARTS * Math.log(cells.centresHz()[i] / cells.band().lowHz()) / span);
      this.keptSeconds = blocks.keptSeconds();
      int last = cells.size();
      int[] parts =
          IntStream.rangeClosed(0, last)
              .filter(i -> i == 0 || i == last || part.applyAsInt(i) != part.applyAsInt(i - 1))
              .toArray();
      double[][] noise =
          outputs.noise(cells.grid().hz()).stream()
              .map(cells.grid()::mean)
              .toArray(double[][]::new);
      double[][] power = new double[noise.length][last];
      this.result =
          new Reduction(outputs, observable, cells, blocks, power, noise, parts, new ArrayList<>());
    }

    /** Adds a block's power for each output and cell, and returns the number of blocks so far. */
    int add(Blocks.Block block, double[][] powers) {
      double weight = result.blocks.seconds(block) / keptSeconds;
      double[][] level = new double[powers.length][];
      for (int c = 0; c < powers.length; c++) {
        double[] power = powers[c];
        double[] noise = result.noise[c];
        ArrayMath.addScaled(weight, power, result.power[c]);
        level[c] = result.byPart(i -> power[i] / noise[i]);
      }
      result.levels.add(level);
      return result.levels.size();
    }

    Reduction build() {
      return result;
    }
  }

  /** The mean over frequency, in each part of the band, of a value in each cell. */
  public double[] byPart(IntToDoubleFunction ofCell) {
    return Vectors.of(
        parts.length - 1,
        part -> {
          double sum = 0;
          for (int i = parts[part]; i < parts[part + 1]; i++) {
            sum += cells.widthsHz()[i] * ofCell.applyAsDouble(i);
          }
          return sum / widthHz(part);
        });
  }

  double widthHz(int part) {
    return Arrays.stream(cells.widthsHz(), parts[part], parts[part + 1]).sum();
  }

  /** For each output, each block's power over that of all the time, as a mean over the band. */
  public double[] relativeLevels(int output) {
    double[] usual = byPart(i -> power[output][i] / noise[output][i]);
    double[] widths = Vectors.of(usual.length, this::widthHz);
    return levels.stream()
        .mapToDouble(
            level ->
                Vectors.sum(
                        Vectors.of(
                            usual.length, part -> widths[part] * level[output][part] / usual[part]))
                    / Vectors.sum(widths))
        .toArray();
  }

  /** One sentence on the time that was kept, and on why the rest was not. */
  public String account() {
    Timeline timeline = blocks.timeline();
    double span = timeline.spanSeconds();
    double interval = timeline.intervalSeconds();
    double usable = interval * (double) blocks.usableRows();
    Map<String, Double> lost = new LinkedHashMap<>();
    lost.put(
        timeline.zeros() > 0 ? "gaps, with " + timeline.zeros() + " rows of zeros," : "gaps",
        span - interval * (double) timeline.present());
    lost.put("exclude_times", interval * (double) timeline.excluded());
    lost.put(
        "stretches under " + Numbers.brief(interval * (double) blocks.leastRows()) + " s",
        interval * (double) (timeline.present() - timeline.excluded()) - usable);
    lost.put("tapers", usable - blocks.keptSeconds());
    StringJoiner costs = new StringJoiner(", ");
    lost.forEach(
        (cause, seconds) -> {
          if (seconds > interval / 2) {
            costs.add(cause + " cost " + Numbers.significant(100 * seconds / span, 2) + "%");
          }
        });
    return "%s days of the %s count, in samples %s s apart; %s"
        .formatted(
            Numbers.brief(blocks.keptSeconds() / 86_400),
            Numbers.brief(span / 86_400),
            Numbers.brief(interval),
            costs);
  }
}
