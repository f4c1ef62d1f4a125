package org.relicmc.report.plot;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.relicmc.analysis.posterior.Corner;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.density.Variable;
import org.relicmc.report.typeset.MathText;

/** A triangle of the densities of posteriors, with any Fisher forecast and injection. */
public final class CornerFigure implements Figure {
  private static final double BOTTOM = 40;
  private static final double RIGHT = 6;
  private static final double GAP = 5;
  private static final double NOTE_SIZE = 8.5;
  private static final double NOTE_ROW = 12;

  /** The smallest panel that has room for two labelled ticks. */
  private static final double LEAST_SIDE = 62;

  private final CornerPanels panels;
  private final List<String> remarks;
  private final boolean titles;
  private final int count;
  private final double side;
  private final double left;
  private final double top;
  private final Legend legend;

  /** The height of the legend when it stands below, for lack of room above the diagonal; or 0. */
  private final double legendBelow;

  private final List<String> notes = new ArrayList<>();

  /** The figure of one posterior, with lines to print below it. */
  static CornerFigure of(Corner corner, List<String> remarks) {
    List<Variable> all = corner.marginals().stream().map(Marginal::variable).toList();
    return of(new CornerPanels(Map.of("", corner), all, Map.of()), true, remarks);
  }

  /** With {@code titles}, constraints stand above the marginals, and notes below the figure. */
  public static CornerFigure of(CornerPanels panels, boolean titles, List<String> remarks) {
    int count = panels.scales().size();
    double side = count == 1 ? 230 : count == 2 ? 175 : count <= 4 ? 145 : 125;
    return new CornerFigure(panels, titles, remarks, side);
  }

  private CornerFigure(CornerPanels panels, boolean titles, List<String> remarks, double side) {
    this.panels = panels;
    this.titles = titles;
    this.remarks = remarks;
    this.side = side;
    this.count = panels.scales().size();
    Stream<Scale> vertical = panels.scales().stream().skip(1);
    this.left = 10 + vertical.mapToDouble(y -> Axes.labelDistance(y, side, 1)).max().orElse(4);
    this.top = titles && panels.isSingle() ? 24 : 6;
    this.legend = panels.legend();
    // The legend's corner must clear the diagonal, and the titles on it.
    int lastColumn = (int) Math.floor((triangle() - legend.width() - 4) / (side + GAP));
    this.legendBelow =
        legend.height() + top < lastColumn * (side + GAP) ? 0 : legend.heightIn(triangle());
    Stream.concat(remarks.stream(), titles ? panels.notes().stream() : Stream.empty())
        .forEach(note -> notes.addAll(MathText.wrapped(note, NOTE_SIZE, triangle())));
  }

  @Override
  public Figure at(double width) {
    return new CornerFigure(
        panels, titles, remarks, Math.max(LEAST_SIDE, (width - left - RIGHT + GAP) / count - GAP));
  }

  /** The label gives way before the title gets too small to read; the axis below has it too. */
  private MathText title(String label, String constraint) {
    MathText whole = MathText.math(label + " " + constraint, 10);
    String brief = constraint.replaceFirst("^= ", "");
    return whole.width() < 1.4 * side ? whole : MathText.math(brief, 10);
  }

  private double triangle() {
    return count * (side + GAP) - GAP;
  }

  /** The height of the panels in points, which is less than the width when there is only one. */
  private double depth() {
    return count == 1 ? 0.7 * side : triangle();
  }

  @Override
  public double width() {
    return left + triangle() + RIGHT + (count == 1 ? 6 : 0);
  }

  @Override
  public double height() {
    return top + depth() + BOTTOM + legendBelow + notes.size() * NOTE_ROW + 2;
  }

  @Override
  public void draw(Graphics2D graphics, DrawnNumbers drawn) {
    List<Scale> scales = panels.scales();
    for (int row = 0; row < count; row++) {
      for (int column = 0; column <= row; column++) {
        double x = left + column * (side + GAP);
        double y = top + row * (side + GAP);
        Rectangle2D area = new Rectangle2D.Double(x, y, side, Math.min(side, depth()));
        Scale height = row == column ? new Scale("", false, 0, 1.1) : scales.get(row);
        Axes axes = Axes.of(graphics, area, scales.get(column), height, legend, drawn);
        int a = column;
        int b = row;
        if (row == column) {
          axes.inside(clipped -> panels.marginal(clipped, a));
          if (titles && panels.isSingle()) {
            axes.title(title(scales.get(a).label(), panels.constraint(a)));
          }
        } else {
          axes.inside(clipped -> panels.joint(clipped, a, b));
          axes.yAxis(1, column == 0, left - 10);
        }
        axes.xAxis(count == 1 ? 10 : 0, row == count - 1);
      }
    }
    double below = top + depth() + BOTTOM;
    if (legendBelow == 0) {
      legend.draw(graphics, left + triangle() - legend.width(), top);
    } else {
      legend.drawAcross(graphics, left, below, triangle());
    }
    for (int i = 0; i < notes.size(); i++) {
      MathText.of(notes.get(i), NOTE_SIZE)
          .draw(graphics, left, below + legendBelow + (i + 0.4) * NOTE_ROW, 0);
    }
  }
}
