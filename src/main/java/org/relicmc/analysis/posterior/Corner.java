package org.relicmc.analysis.posterior;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.SampleSet.Column;
import org.relicmc.inference.density.Box;
import org.relicmc.inference.density.Density2D;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.density.Region;
import org.relicmc.inference.density.Weights;
import org.relicmc.inference.prior.Values;
import org.relicmc.support.Workers;

/** The densities of a corner plot, with a forecast and any true values to draw over them. */
public record Corner(
    List<Marginal> marginals, List<Joint> joints, @Nullable Forecast forecast, Values truth) {
  /** The most parameters in a corner plot; the pairs grow as the square. */
  public static final int MOST_COLUMNS = 12;

  /** The joint density of the marginals at two indices, {@code column} before {@code row}. */
  public record Joint(int column, int row, Density2D density) {}

  /** The columns to plot, unless the user chooses. */
  public static List<Column> usualColumns(SampleSet samples) {
    return samples.parameters().stream().limit(MOST_COLUMNS).toList();
  }

  /**
   * The corner of some columns, or of the first {@link #MOST_COLUMNS}. A constant column has a
   * marginal but no joint densities.
   */
  public static Corner of(
      Summary summary,
      List<Column> all,
      @Nullable Forecast forecast,
      Values truth,
      Workers workers) {
    List<Column> columns = all.stream().limit(MOST_COLUMNS).toList();
    List<Marginal> marginals = columns.stream().map(summary::marginal).toList();
    List<int[]> pairs = new ArrayList<>();
    for (int a = 0; a < columns.size(); a++) {
      for (int b = a + 1; b < columns.size(); b++) {
        if (marginals.get(a).density() != null && marginals.get(b).density() != null) {
          pairs.add(new int[] {a, b});
        }
      }
    }
    List<Joint> joints = workers.map(pairs.size(), p -> joint(summary, columns, pairs.get(p)));
    return new Corner(marginals, joints, forecast, truth);
  }

  private static Joint joint(Summary summary, List<Column> columns, int[] pair) {
    Column x = columns.get(pair[0]);
    Column y = columns.get(pair[1]);
    Weights weights = summary.samples().weights();
    Density2D density =
        new Density2D(x.variable(), x.values(), y.variable(), y.values(), weights, summary.ess());
    return new Joint(pair[0], pair[1], density);
  }

  /** The axis coordinates that a panel's densities cover. */
  public Box frame(Joint joint) {
    double[] x = Objects.requireNonNull(marginals.get(joint.column()).density()).axis();
    double[] y = Objects.requireNonNull(marginals.get(joint.row()).density()).axis();
    return new Box(x[0], x[x.length - 1], y[0], y[y.length - 1]);
  }

  /** The forecast's ellipse in a panel, in axis coordinates; empty when it has none there. */
  public Optional<Region> ellipse(Joint joint, double mass) {
    if (forecast == null) {
      return Optional.empty();
    }
    int a = forecast.drawable(joint.density().first().name());
    int b = forecast.drawable(joint.density().second().name());
    if (a < 0 || b < 0 || Double.isNaN(forecast.correlation(a, b))) {
      return Optional.empty();
    }
    double[] centre = {forecast.centre()[a], forecast.centre()[b]};
    double[] sigma = {forecast.sigma(a), forecast.sigma(b)};
    return Optional.of(
        Region.ellipse(centre, sigma, forecast.correlation(a, b), mass, frame(joint)));
  }

  /** The index of a quantity among the marginals, or −1. */
  public int indexOf(String name) {
    return marginals.stream().map(marginal -> marginal.variable().name()).toList().indexOf(name);
  }
}
