package org.relicmc.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.BinGrid;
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

  /** A reduction to which no block has been added yet. */
  static Reduction empty(Outputs outputs, Observable observable, Cells cells, Blocks blocks) {
    double low = cells.band().lowHz();
    double span = Math.log(cells.band().highHz() / low);
    IntUnaryOperator part = i -> (int) (PARTS * Math.log(cells.centresHz()[i] / low) / span);
    int last = cells.size();
    IntPredicate isEdge = i -> i == 0 || i == last || part.applyAsInt(i) != part.applyAsInt(i - 1);
    int[] parts = IntStream.rangeClosed(0, last).filter(isEdge).toArray();
    BinGrid grid = cells.grid();
    double[][] noise = outputs.noise(grid.hz()).stream().map(grid::mean).toArray(double[][]::new);
    double[][] power = new double[noise.length][last];
    return new Reduction(
        outputs, observable, cells, blocks, power, noise, parts, new ArrayList<>());
  }

  /** Adds a block's power for each output and cell, weighted by its fraction of the time. */
  void add(double weight, double[][] powers) {
    double[][] level = new double[powers.length][];
    for (int c = 0; c < powers.length; c++) {
      int output = c;
      ArrayMath.addScaled(weight, powers[c], power[c]);
      level[c] = byPart(i -> powers[output][i] / noise[output][i]);
    }
    levels.add(level);
  }

  /** An output's power in each cell, divided by a reference. */
  double[] powerOver(int output, double[] reference) {
    return Vectors.of(cells.size(), i -> power[output][i] / reference[i]);
  }

  /** The mean over frequency, in each part of the band, of a value in each cell. */
  public double[] byPart(IntToDoubleFunction ofCell) {
    double[] means = new double[parts.length - 1];
    for (int part = 0; part < means.length; part++) {
      for (int i = parts[part]; i < parts[part + 1]; i++) {
        means[part] += cells.widthsHz()[i] * ofCell.applyAsDouble(i);
      }
      means[part] /= widthHz(part);
    }
    return means;
  }

  double widthHz(int part) {
    return Arrays.stream(cells.widthsHz(), parts[part], parts[part + 1]).sum();
  }

  /** For each output, each block's power over that of all the time, as a mean over the band. */
  public double[] relativeLevels(int output) {
    double[] usual = byPart(i -> power[output][i] / noise[output][i]);
    double[] widths = Vectors.of(usual.length, this::widthHz);
    return levels.stream()
        .map(level -> Vectors.of(usual.length, p -> widths[p] * level[output][p] / usual[p]))
        .mapToDouble(terms -> Vectors.sum(terms) / Vectors.sum(widths))
        .toArray();
  }

  /** One sentence on the time that was kept, and on why the rest was not. */
  public String account() {
    Timeline timeline = blocks.timeline();
    double span = timeline.spanSeconds();
    double interval = timeline.intervalSeconds();
    double usable = interval * (double) blocks.usableRows();
    Map<String, Double> lost = new LinkedHashMap<>();
    String gaps =
        timeline.zeros() > 0 ? "gaps, with " + timeline.zeros() + " rows of zeros," : "gaps";
    lost.put(gaps, span - interval * (double) timeline.present());
    lost.put("exclude_times", interval * (double) timeline.excluded());
    lost.put(
        "stretches under " + timeline.brief((double) blocks.leastRows()) + " s",
        interval * (double) (timeline.present() - timeline.excluded()) - usable);
    lost.put("tapers", usable - blocks.keptSeconds());
    lost.values().removeIf(seconds -> !(seconds > interval / 2));
    StringJoiner costs = new StringJoiner(", ");
    lost.forEach(
        (cause, s) -> costs.add(cause + " cost " + Numbers.significant(100 * s / span, 2) + "%"));
    String kept = Numbers.brief(blocks.keptSeconds() / 86_400);
    return "%s days of the %s count, in samples %s s apart; %s"
        .formatted(kept, Numbers.brief(span / 86_400), Numbers.brief(interval), costs);
  }
}
