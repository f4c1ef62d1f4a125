package org.relicmc.report.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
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

/** The panels of a corner plot: one posterior in blue with its forecast, or several in colours. */
public final class CornerPanels {
  private final List<String> labels;
  private final List<Corner> corners;
  private final List<String> names;
  private final List<Scale> scales;

  /** The forecast to draw, which only a single posterior has. */
  private final @Nullable Forecast forecast;

  /** Takes the posteriors by label and in order, and the chosen ends of any axes by name. */
  public CornerPanels(
      Map<String, Corner> layers, List<Variable> variables, Map<String, double[]> ranges) {
    this.labels = List.copyOf(layers.keySet());
    this.corners = List.copyOf(layers.values());
    this.forecast = isSingle() ? corners.get(0).forecast() : null;
    this.names = variables.stream().map(Variable::name).toList();
    this.scales =
        variables.stream().map(variable -> scale(variable, ranges.get(variable.name()))).toList();
  }

  List<Scale> scales() {
    return scales;
  }

  boolean isSingle() {
    return corners.size() == 1;
  }

  private List<Corner> having(String name) {
    return corners.stream().filter(corner -> corner.indexOf(name) >= 0).toList();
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
    if (range != null) {
      return Scale.between(label, variable.logarithmic(), range[0], range[1]);
    }
    double[] ends = having(name).stream().flatMapToDouble(c -> grid(c, variable)).toArray();
    double low = Vectors.min(ends);
    double high = Vectors.max(ends);
    double span = high - low;
    if (!(span > 0)) {
      double constant = marginal(having(name).get(0), name).mean();
      return Scale.between(label, false, constant, constant);
    }
    DoubleStream truths = having(name).stream().mapToDouble(c -> variable.toAxis(truth(c, name)));
    double[] near = truths.filter(at -> at > low - span && at < high + span).toArray();
    double from = Vectors.min(near) < low ? Vectors.min(near) - 0.05 * span : low;
    double to = Vectors.max(near) > high ? Vectors.max(near) + 0.05 * span : high;
    return new Scale(label, variable.logarithmic(), from, to);
  }

  /** The axis coordinates of a marginal's density, or of its one value. */
  private static DoubleStream grid(Corner corner, Variable variable) {
    Density1D density = marginal(corner, variable.name()).density();
    double mean = variable.toAxis(marginal(corner, variable.name()).mean());
    return density == null ? DoubleStream.of(mean) : Arrays.stream(density.axis());
  }

  Legend legend() {
    Legend legend = new Legend();
    if (isSingle()) {
      legend.area("Posterior, 68%", Pen.INNER).area("Posterior, 95%", Pen.OUTER);
    } else {
      IntStream.range(0, corners.size())
          .filter(k -> names.stream().anyMatch(name -> corners.get(k).indexOf(name) >= 0))
          .forEach(k -> legend.area(labels.get(k), Pen.inner(k)));
    }
    if (forecast != null && names.stream().mapToInt(forecast::drawable).anyMatch(k -> k >= 0)) {
      legend.line(names.size() == 1 ? "Fisher" : "Fisher, 68% and 95%", Pen.FISHER);
    }
    Predicate<String> injected = name -> having(name).stream().anyMatch(c -> c.truth().has(name));
    if (names.stream().anyMatch(injected)) {
      legend.line("Injection", Pen.TRUTH);
    }
    return legend;
  }

  /** What a reader cannot see for one posterior, because it lies outside the frame. */
  List<String> notes() {
    List<String> wider = new ArrayList<>();
    List<String> away = new ArrayList<>();
    List<String> missing = new ArrayList<>();
    List<String> injected = new ArrayList<>();
    for (int a = 0; a < names.size() && isSingle(); a++) {
      Scale scale = scales.get(a);
      String label =
          "$" + scale.label().replace("\\ ", "\\,").replace(" ", "{}").replace("\\$", "") + "$";
      int k = forecast == null ? -1 : forecast.drawable(names.get(a));
      if (forecast != null && k >= 0) {
        double times = 4 * forecast.sigma(k) / (scale.high() - scale.low());
        if (times > 1) {
          wider.add(Numbers.significant(times, 2) + " in " + label);
        }
        if (Math.abs(scale.fraction(forecast.centre()[k]) - 0.5) > 0.5) {
          away.add(label);
        }
      } else if (forecast != null) {
        missing.add(label);
      }
      if (Math.abs(scale.fraction(scale.coordinate(truth(corners.get(0), names.get(a)))) - 0.5)
          > 0.5 + 1e-9) {
        injected.add(label);
      }
    }
    List<String> notes = new ArrayList<>();
    note(notes, "The Fisher ±2σ overflows the frame, by a factor of ", wider);
    note(notes, "The Fisher centre lies outside the frame in ", away);
    note(notes, "There is no Fisher Gaussian to draw for ", missing);
    note(notes, "The injection lies outside the frame in ", injected);
    return notes;
  }

  private static void note(List<String> notes, String opening, List<String> items) {
    if (!items.isEmpty()) {
      notes.add(opening + String.join(", ", items) + ".");
    }
  }

  /** The first posterior's constraint on a quantity, in LaTeX. */
  String constraint(int a) {
    return ConstraintText.latex(marginal(corners.get(0), names.get(a)));
  }

  /** Draws curves scaled to their peaks. A lone one is shaded in its intervals, or to its limit. */
  void marginal(Axes axes, int a) {
    for (int k = 0; k < corners.size(); k++) {
      Corner corner = corners.get(k);
      if (corner.indexOf(names.get(a)) >= 0) {
        curve(axes, layerName(k), marginal(corner, names.get(a)), Pen.series(k, 1.4));
      }
    }
    int k = forecast == null ? -1 : forecast.drawable(names.get(a));
    if (forecast != null && k >= 0) {
      double centre = forecast.centre()[k];
      double sigma = forecast.sigma(k);
      double from = Math.max(axes.x().low(), centre - 6 * sigma);
      double[] axis = Vectors.linear(from, Math.min(axes.x().high(), centre + 6 * sigma), 200);
      double[] gaussian = Vectors.map(axis, x -> Math.exp(-Math.pow((x - centre) / sigma, 2) / 2));
      axes.named("Fisher").line(Pen.FISHER, Vectors.map(axis, axes.x()::value), gaussian);
    }
    having(names.get(a)).forEach(corner -> axes.vertical(Pen.TRUTH, truth(corner, names.get(a))));
  }

  private String layerName(int layer) {
    return isSingle() ? "Posterior" : labels.get(layer);
  }

  private void curve(Axes axes, String name, Marginal marginal, Pen pen) {
    Density1D density = marginal.density();
    if (density == null) {
      axes.named(name).vertical(pen, marginal.mean());
      return;
    }
    double peak = Vectors.max(density.density());
    double[] values = Vectors.map(density.axis(), marginal.variable()::fromAxis);
    double[] heights = Vectors.map(density.density(), height -> height / peak);
    if (isSingle()) {
      Marginal.Kind kind = marginal.kind();
      boolean upper = kind == Marginal.Kind.UPPER_LIMIT;
      boolean lower = kind == Marginal.Kind.LOWER_LIMIT;
      double from = upper ? values[0] : marginal.quantile(lower ? 0.05 : 0.025);
      double to = lower ? values[values.length - 1] : marginal.quantile(upper ? 0.95 : 0.975);
      shade(axes, Pen.OUTER, values, heights, from, to);
      if (kind == Marginal.Kind.INTERVAL || kind == Marginal.Kind.UNCONSTRAINED) {
        shade(axes, Pen.INNER, values, heights, marginal.quantile(0.16), marginal.quantile(0.84));
      }
    }
    axes.named(name).line(pen, values, heights);
  }

  private static void shade(
      Axes axes, Color color, double[] values, double[] heights, double from, double to) {
    IntPredicate inside = i -> values[i] >= from && values[i] <= to;
    int[] rows = IntStream.range(0, values.length).filter(inside).toArray();
    double[] xs = Vectors.select(values, rows);
    axes.band(color, xs, new double[rows.length], Vectors.select(heights, rows));
  }

  /** The widest posterior lies lowest, so that none hides another. */
  void joint(Axes axes, int a, int b) {
    String x = names.get(a);
    String y = names.get(b);
    List<Integer> drawn = new ArrayList<>(IntStream.range(0, corners.size()).boxed().toList());
    drawn.removeIf(k -> corners.get(k).indexOf(x) < 0 || corners.get(k).indexOf(y) < 0);
    drawn.sort(Comparator.comparing(k -> -spread(corners.get(k), x) * spread(corners.get(k), y)));
    for (int k : drawn) {
      Corner corner = corners.get(k);
      corner.joints().stream()
          .filter(joint -> joint.column() == corner.indexOf(x) && joint.row() == corner.indexOf(y))
          .forEach(joint -> contours(axes, corner, joint, k));
      if (marginal(corner, x).density() == null) {
        axes.named(layerName(k)).vertical(Pen.series(k, 1.4), marginal(corner, x).mean());
      }
      if (marginal(corner, y).density() == null) {
        axes.named(layerName(k)).horizontal(Pen.series(k, 1.4), marginal(corner, y).mean());
      }
    }
    for (int k : drawn) {
      axes.vertical(Pen.TRUTH, truth(corners.get(k), x));
      axes.horizontal(Pen.TRUTH, truth(corners.get(k), y));
    }
  }

  private static double spread(Corner corner, String name) {
    Marginal marginal = marginal(corner, name);
    Variable variable = marginal.variable();
    return variable.toAxis(marginal.quantile(0.975)) - variable.toAxis(marginal.quantile(0.025));
  }

  private void contours(Axes axes, Corner corner, Corner.Joint joint, int layer) {
    for (int k = Density2D.MASSES.size() - 1; k >= 0; k--) {
      Region region = joint.density().tidyRegion(Density2D.MASSES.get(k));
      Color inner = isSingle() ? Pen.INNER : Pen.inner(layer);
      Color outer = isSingle() ? Pen.OUTER : Pen.outer(layer);
      axes.named(withMass(layerName(layer), Density2D.MASSES.get(k)))
          .fill(k == 0 ? inner : outer, Pen.series(layer, 0.5), region);
    }
    for (double mass : isSingle() ? Density2D.MASSES : List.<Double>of()) {
      corner
          .ellipse(joint, mass)
          .ifPresent(ellipse -> axes.named(withMass("Fisher", mass)).outline(Pen.FISHER, ellipse));
    }
  }

  private static String withMass(String name, double mass) {
    return name + " " + Math.round(100 * mass) + "%";
  }
}
