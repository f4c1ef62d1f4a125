package org.relicmc.report.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.Corner;
import org.relicmc.inference.density.Density1D;
import org.relicmc.inference.density.Density2D;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.density.Region;
import org.relicmc.inference.density.Variable;
import org.relicmc.io.text.Labels;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.text.ConstraintText;
import org.relicmc.support.Numbers;

/**
 * What the panels of a corner plot hold. One posterior is drawn in blue with its Fisher forecast,
 * and several each in a colour.
 */
final class CornerPanels {
  private final List<CornerFigure.Layer> layers;
  private final List<String> names;
  private final List<Scale> scales;

  CornerPanels(
      List<CornerFigure.Layer> layers, List<Variable> variables, Map<String, double[]> ranges) {
    this.layers = layers;
    this.names = variables.stream().map(Variable::name).toList();
    this.scales =
        variables.stream().map(variable -> scale(variable, ranges.get(variable.name()))).toList();
  }

  List<Scale> scales() {
    return scales;
  }

  boolean isSingle() {
    return layers.size() == 1;
  }

  private Corner first() {
    return layers.get(0).corner();
  }

  private List<Corner> having(String name) {
    return layers.stream()
        .map(CornerFigure.Layer::corner)
        .filter(corner -> corner.indexOf(name) >= 0)
        .toList();
  }

  private static Marginal marginal(Corner corner, String name) {
    return corner.marginals().get(corner.indexOf(name));
  }

  private static double truth(Corner corner, String name) {
    return corner.truth().find(name).orElse(Double.NaN);
  }

  /** The range of the densities, stretched to an injection that lies near it. */
  private Scale scale(Variable variable, double @Nullable [] range) {
    String label = Labels.safe(variable.label());
    String name = variable.name();
    double[] ends =
        having(name).stream()
            .map(corner -> marginal(corner, name))
            .flatMapToDouble(
                own ->
                    own.density() == null
                        ? DoubleStream.of(variable.toAxis(own.mean()))
                        : Arrays.stream(own.density().axis()))
            .toArray();
    double low = Vectors.min(ends);
    double high = Vectors.max(ends);
    double span = high - low;
    if (range != null) {
      return Scale.between(label, variable.logarithmic(), range[0], range[1]);
    } else if (!(span > 0)) {
      return Scale.between(
          label,
          false,
          marginal(having(name).get(0), name).mean(),
          marginal(having(name).get(0), name).mean());
    }
    double[] near =
        having(name).stream()
            .mapToDouble(corner -> variable.toAxis(truth(corner, name)))
            .filter(at -> at > low - span && at < high + span)
            .toArray();
    return new Scale(
        label,
        variable.logarithmic(),
        Vectors.min(near) < low ? Vectors.min(near) - 0.05 * span : low,
        Vectors.max(near) > high ? Vectors.max(near) + 0.05 * span : high);
  }

  private int forecastIndex(int a) {
    Forecast forecast = first().forecast();
    return forecast == null || !isSingle() ? -1 : forecast.drawable(names.get(a));
  }

  Legend legend() {
    Legend legend = new Legend();
    if (isSingle()) {
      legend.area("Posterior, 68%", Pen.INNER).area("Posterior, 95%", Pen.OUTER);
    } else {
      IntStream.range(0, layers.size())
          .filter(k -> names.stream().anyMatch(name -> layers.get(k).corner().indexOf(name) >= 0))
          .forEach(k -> legend.area(layers.get(k).label(), Pen.inner(k)));
    }
    if (IntStream.range(0, names.size()).anyMatch(a -> forecastIndex(a) >= 0)) {
      legend.line(names.size() == 1 ? "Fisher" : "Fisher, 68% and 95%", Pen.FISHER);
    }
    if (names.stream()
        .anyMatch(name -> having(name).stream().anyMatch(corner -> corner.truth().has(name)))) {
      legend.line("Injection", Pen.TRUTH);
    }
    return legend;
  }

  /** What a reader cannot see for one posterior, because it lies outside the frame. */
  List<String> notes() {
    Forecast forecast = first().forecast();
    List<String> wider = new ArrayList<>();
    List<String> away = new ArrayList<>();
    List<String> missing = new ArrayList<>();
    List<String> injected = new ArrayList<>();
    for (int a = 0; a < names.size() && isSingle(); a++) {
      Scale scale = scales.get(a);
      String label =
          "$" + scale.label().replace("\\ ", "\\,").replace(" ", "{}").replace("\\$", "") + "$";
      int k = forecastIndex(a);
      if (forecast != null && k >= 0) {
        double times = 4 * forecast.sigma(k) / (scale.high() - scale.low());
        if (times > 1) {
          wider.add(Numbers.significant(times, 2) + " in " + label);
        }
        if (Math.abs(scale.share(forecast.centre()[k]) - 0.5) > 0.5) {
          away.add(label);
        }
      } else if (forecast != null) {
        missing.add(label);
      }
      if (Math.abs(scale.share(scale.coordinate(truth(first(), names.get(a)))) - 0.5)
          > 0.5 + 1e-9) {
        injected.add(label);
      }
    }
    Map<String, List<String>> all = new LinkedHashMap<>();
    all.put("The Fisher ±2σ overflows the frame, by a factor of ", wider);
    all.put("The Fisher centre lies outside the frame in ", away);
    all.put("There is no Fisher Gaussian to draw for ", missing);
    all.put("The injection lies outside the frame in ", injected);
    return all.entrySet().stream()
        .filter(note -> !note.getValue().isEmpty())
        .map(note -> note.getKey() + String.join(", ", note.getValue()) + ".")
        .toList();
  }

  /** The constraint on a quantity, if there is only one. */
  Optional<String> constraint(int a) {
    return isSingle()
        ? Optional.of(ConstraintText.latex(marginal(first(), names.get(a))))
        : Optional.empty();
  }

  /**
   * Each curve is scaled to its own peak. For one posterior, shading marks the equal-tailed
   * intervals, or the limit.
   */
  void marginal(Axes axes, int a) {
    for (int k = 0; k < layers.size(); k++) {
      Corner corner = layers.get(k).corner();
      if (corner.indexOf(names.get(a)) >= 0) {
        curve(axes, marginal(corner, names.get(a)), Pen.series(k, 1.4));
      }
    }
    Forecast forecast = first().forecast();
    int k = forecastIndex(a);
    if (forecast != null && k >= 0) {
      double centre = forecast.centre()[k];
      double sigma = forecast.sigma(k);
      double[] axis =
          Vectors.linear(
              Math.max(axes.x().low(), centre - 6 * sigma),
              Math.min(axes.x().high(), centre + 6 * sigma),
              200);
      axes.line(
          Pen.FISHER,
          Vectors.map(axis, axes.x()::value),
          Vectors.map(axis, x -> Math.exp(-Math.pow((x - centre) / sigma, 2) / 2)));
    }
    having(names.get(a)).forEach(corner -> axes.vertical(Pen.TRUTH, truth(corner, names.get(a))));
  }

  private void curve(Axes axes, Marginal marginal, Pen pen) {
    Density1D density = marginal.density();
    if (density == null) {
      axes.vertical(pen, marginal.mean());
      return;
    }
    double peak = Vectors.max(density.density());
    double[] values = Vectors.map(density.axis(), marginal.variable()::fromAxis);
    double[] heights = Vectors.map(density.density(), height -> height / peak);
    if (isSingle()) {
      Marginal.Kind kind = marginal.kind();
      shade(
          axes,
          Pen.OUTER,
          values,
          heights,
          kind == Marginal.Kind.UPPER_LIMIT
              ? values[0]
              : marginal.quantile(kind == Marginal.Kind.LOWER_LIMIT ? 0.05 : 0.025),
          kind == Marginal.Kind.LOWER_LIMIT
              ? values[values.length - 1]
              : marginal.quantile(kind == Marginal.Kind.UPPER_LIMIT ? 0.95 : 0.975));
      if (kind == Marginal.Kind.INTERVAL || kind == Marginal.Kind.UNCONSTRAINED) {
        shade(axes, Pen.INNER, values, heights, marginal.quantile(0.16), marginal.quantile(0.84));
      }
    }
    axes.line(pen, values, heights);
  }

  private static void shade(
      Axes axes, Color color, double[] values, double[] heights, double from, double to) {
    int[] rows =
        IntStream.range(0, values.length)
            .filter(i -> values[i] >= from && values[i] <= to)
            .toArray();
    axes.band(
        color,
        Vectors.select(values, rows),
        new double[rows.length],
        Vectors.select(heights, rows));
  }

  /** The widest posterior lies lowest, so that none hides another. */
  void joint(Axes axes, int a, int b) {
    String x = names.get(a);
    String y = names.get(b);
    IntFunction<Corner> of = k -> layers.get(k).corner();
    List<Integer> drawn =
        IntStream.range(0, layers.size())
            .filter(k -> of.apply(k).indexOf(x) >= 0 && of.apply(k).indexOf(y) >= 0)
            .boxed()
            .sorted(
                Comparator.comparingDouble(k -> -spread(of.apply(k), x) * spread(of.apply(k), y)))
            .toList();
    for (int k : drawn) {
      Corner corner = of.apply(k);
      corner.joints().stream()
          .filter(joint -> joint.column() == corner.indexOf(x) && joint.row() == corner.indexOf(y))
          .forEach(joint -> contours(axes, corner, joint, k));
      if (marginal(corner, x).density() == null) {
        axes.vertical(Pen.series(k, 1.4), marginal(corner, x).mean());
      }
      if (marginal(corner, y).density() == null) {
        axes.horizontal(Pen.series(k, 1.4), marginal(corner, y).mean());
      }
    }
    drawn.forEach(
        k -> {
          axes.vertical(Pen.TRUTH, truth(of.apply(k), x));
          axes.horizontal(Pen.TRUTH, truth(of.apply(k), y));
        });
  }

  private static double spread(Corner corner, String name) {
    Marginal own = marginal(corner, name);
    return own.variable().toAxis(own.quantile(0.975)) - own.variable().toAxis(own.quantile(0.025));
  }

  private void contours(Axes axes, Corner corner, Corner.Joint joint, int layer) {
    for (int k = Density2D.MASSES.size() - 1; k >= 0; k--) {
      Region region = joint.density().tidyRegion(Density2D.MASSES.get(k));
      axes.fill(
          isSingle()
              ? (k == 0 ? Pen.INNER : Pen.OUTER)
              : k == 0 ? Pen.inner(layer) : Pen.outer(layer),
          region);
      axes.outline(Pen.series(layer, 0.5), region);
    }
    if (isSingle()) {
      Density2D.MASSES.forEach(
          mass ->
              corner.ellipse(joint, mass).ifPresent(ellipse -> axes.outline(Pen.FISHER, ellipse)));
    }
  }
}
