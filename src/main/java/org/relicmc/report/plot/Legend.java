package org.relicmc.report.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.relicmc.report.typeset.MathText;

/** Swatches with their meanings, one below another. */
public final class Legend {
  static final double ROW = 14;

  private static final double SIZE = 9.5;
  private static final double SWATCH = 20;

  private final List<MathText> texts = new ArrayList<>();
  private final List<BiConsumer<Graphics2D, Rectangle2D>> swatches = new ArrayList<>();

  private final Map<Style, String> meanings = new HashMap<>();

  /** What a reader tells marks apart by. The variant is a dashed line, or an open point. */
  record Style(String shape, Color color, boolean variant) {
    static Style line(Pen pen) {
      return new Style("line", pen.color(), pen.dashed());
    }

    static Style area(Color color) {
      return new Style("area", color, false);
    }

    static Style dot(Color color, boolean filled) {
      return new Style("dot", color, !filled);
    }

    static Style limit(Color color) {
      return new Style("limit", color, false);
    }
  }

  /** The text of the first entry in a style; empty if there is none. */
  String textOf(Style style) {
    return meanings.getOrDefault(style, "");
  }

  private Legend add(String text, Style style, BiConsumer<Graphics2D, Rectangle2D> swatch) {
    meanings.putIfAbsent(style, text);
    return add(text, swatch);
  }

  private Legend add(String text, BiConsumer<Graphics2D, Rectangle2D> swatch) {
    texts.add(MathText.of(text, SIZE));
    swatches.add(swatch);
    return this;
  }

  Legend line(String text, Pen pen) {
    return add(text, Style.line(pen), (graphics, box) -> pen.draw(graphics, midline(box)));
  }

  private static Line2D midline(Rectangle2D box) {
    return new Line2D.Double(box.getMinX(), box.getCenterY(), box.getMaxX(), box.getCenterY());
  }

  Legend area(String text, Color color) {
    return add(text, Style.area(color), (graphics, box) -> Pen.fill(graphics, color, box));
  }

  public Legend dot(String text, Color color, boolean filled) {
    return add(
        text,
        Style.dot(color, filled),
        (g, box) -> Axes.marker(g, color, box.getCenterX(), box.getCenterY(), 2.2, filled));
  }

  Legend limit(String text, Color color) {
    return add(
        text,
        Style.limit(color),
        (g, box) -> Axes.arrow(g, color, box.getCenterX(), box.getMinY()));
  }

  /** A line of text alone, which goes on from the entry above. */
  Legend remark(String text) {
    return add(text, (graphics, box) -> {});
  }

  double width() {
    return texts.stream().mapToDouble(text -> SWATCH + 6 + text.width()).max().orElse(0);
  }

  double height() {
    return ROW * texts.size();
  }

  /** How many entries stand one below another, when they fill columns across a width. */
  int rowsIn(double room) {
    int columns = (int) Math.max(1, room / (width() + 10));
    return (texts.size() + columns - 1) / columns;
  }

  void draw(Graphics2D graphics, double left, double top) {
    draw(graphics, left, top, texts.size());
  }

  /** Draws the entries in columns of {@code rows} each, from a top left corner. */
  void draw(Graphics2D graphics, double start, double top, int rows) {
    for (int i = 0; i < texts.size(); i++) {
      int column = i / rows;
      double left = start + column * (width() + 10);
      double middle = top + (i % rows + 0.5) * ROW;
      swatches.get(i).accept(graphics, new Rectangle2D.Double(left, middle - 4, SWATCH, 8));
      texts.get(i).draw(graphics, left + SWATCH + 6, middle, 0);
    }
  }
}
