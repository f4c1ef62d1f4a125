package org.relicmc.report.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import org.relicmc.report.typeset.MathText;

/** Swatches with their meanings, one below another or across a width. */
public final class Legend {
  private static final double ROW = 14;
  private static final double SIZE = 9.5;
  private static final double SWATCH = 20;
  private static final double INDENT = SWATCH + 6;
  private static final double GAP = 8;

  /** Across a width, an entry that is wider than this may span several columns. */
  private static final double WIDEST_COLUMN = 135;

  private final List<Entry> entries = new ArrayList<>();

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

  private record Entry(
      String text, double width, Style style, BiConsumer<Graphics2D, Rectangle2D> swatch) {}

  /** An entry in lines of text, from a row and at a distance in points from the left. */
  private record Placed(Entry entry, List<String> lines, int row, double left) {}

  /** The text of the first entry in a style; empty if there is none. */
  String textOf(Style style) {
    return entries.stream()
        .filter(entry -> entry.style.equals(style))
        .map(Entry::text)
        .findFirst()
        .orElse("");
  }

  /** Adds an entry, unless there is one with this text and style. */
  private Legend add(String text, Style style, BiConsumer<Graphics2D, Rectangle2D> swatch) {
    if (entries.stream().noneMatch(entry -> entry.text.equals(text) && entry.style.equals(style))) {
      entries.add(new Entry(text, INDENT + MathText.of(text, SIZE).width(), style, swatch));
    }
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

  /**
   * The width in points of its widest entry. In that width, the entries stand one below another.
   */
  double width() {
    return entries.stream().mapToDouble(Entry::width).max().orElse(0);
  }

  /** The height in points of the entries one below another. */
  double height() {
    return ROW * entries.size();
  }

  /** The height in points of the entries across a width. */
  double heightIn(double room) {
    return ROW
        * across(room).stream()
            .mapToInt(placed -> placed.row + placed.lines.size())
            .max()
            .orElse(0);
  }

  /**
   * Each entry takes the first columns that are free. One that is wider than the room goes on in
   * further rows.
   */
  private List<Placed> across(double room) {
    int columns = (int) Math.max(1, (room + GAP) / (Math.min(WIDEST_COLUMN, width()) + GAP));
    double pitch = (room + GAP) / columns;
    List<Placed> placed = new ArrayList<>();
    List<Integer> used = new ArrayList<>();
    for (Entry entry : entries) {
      int span = (int) Math.min(columns, Math.ceil((entry.width + GAP) / pitch - 1e-9));
      int row = (int) used.stream().takeWhile(taken -> taken + span > columns).count();
      List<String> lines = MathText.wrapped(entry.text, SIZE, room - INDENT + 1e-6);
      if (row == used.size()) {
        used.add(0);
        used.addAll(Collections.nCopies(lines.size() - 1, columns));
      }
      placed.add(new Placed(entry, lines, row, used.get(row) * pitch));
      used.set(row, used.get(row) + span);
    }
    return placed;
  }

  /** Draws the entries one below another, from a top left corner. */
  void draw(Graphics2D graphics, double left, double top) {
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      draw(graphics, new Placed(entry, List.of(entry.text), i, 0), left, top, width());
    }
  }

  /** Draws the entries across a width, from a top left corner. */
  void drawAcross(Graphics2D graphics, double left, double top, double room) {
    across(room).forEach(placed -> draw(graphics, placed, left, top, room));
  }

  private static void draw(
      Graphics2D graphics, Placed placed, double left, double top, double room) {
    double x = left + placed.left;
    double middle = top + (placed.row + 0.5) * ROW;
    placed.entry.swatch.accept(graphics, new Rectangle2D.Double(x, middle - 4, SWATCH, 8));
    for (int k = 0; k < placed.lines.size(); k++) {
      MathText.of(placed.lines.get(k), SIZE)
          .draw(graphics, x + INDENT, middle + k * ROW, 0, room - INDENT + 1e-6, false);
    }
  }
}
