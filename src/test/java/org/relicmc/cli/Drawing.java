package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.geom.GeneralPath;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.contentstream.PDFGraphicsStreamEngine;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.graphics.image.PDImage;
import org.apache.pdfbox.pdmodel.graphics.state.PDGraphicsState;
import org.apache.pdfbox.util.Matrix;
import org.apache.pdfbox.util.Vector;
import org.assertj.core.data.Offset;

/**
 * A figure's PDF, read as a person reads it: the legend says which marks are which, and the labels
 * of the ticks turn positions on the page into values. It uses none of the code that drew it.
 */
final class Drawing {
  private static final Pattern POWER = Pattern.compile("(?:(\\d)×)?10\\^(-?\\d+)");
  private static final Pattern FACTOR = Pattern.compile("/10\\^(-?\\d+)$");

  private final List<Ink> inks = new ArrayList<>();
  private final List<Glyph> glyphs = new ArrayList<>();

  /** What tells one kind of mark from another. */
  record Style(int rgb, boolean filled, boolean dashed) {}

  /** A line or an area, in the values of its panel's axes. A dot is one point. */
  record Mark(Style style, double[] x, double[] y) {
    boolean contains(double xValue, double yValue) {
      boolean inside = false;
      for (int i = 0, j = x.length - 1; i < x.length; j = i++) {
        inside ^=
            y[i] > yValue != y[j] > yValue
                && xValue < x[i] + (x[j] - x[i]) * (yValue - y[i]) / (y[j] - y[i]);
      }
      return inside;
    }
  }

  /** One path on the page, with the text that was written between it and the next. */
  private record Ink(
      Style style, double width, List<Point2D> points, Rectangle2D clip, List<Glyph> text) {}

  private record Glyph(
      String text, double x, double y, double advance, double size, boolean upwards) {}

  Drawing(Path pdf) throws IOException {
    try (PDDocument document = Loader.loadPDF(pdf.toFile())) {
      new Reader(document.getPage(0)).processPage(document.getPage(0));
    }
  }

  /** All the text, in the order in which it was written and with no spaces. */
  String text() {
    return spelt(glyphs);
  }

  /** Where the rightmost glyph ends, in points from the page's left edge. */
  double textEnd() {
    return glyphs.stream()
        .filter(g -> !g.upwards)
        .mapToDouble(g -> g.x + g.advance)
        .max()
        .orElseThrow();
  }

  /** The style of the legend's entry that starts with these words. */
  Style legend(String words) {
    return inks.stream()
        .filter(ink -> spelt(ink.text).startsWith(words.replace(" ", "")))
        .findFirst()
        .orElseThrow(() -> new AssertionError("the legend has no '" + words + "'"))
        .style;
  }

  /**
   * A panel, counted from 0 in the order of reading.
   *
   * @param logarithmic which axes are: "", "x", "y" or "xy"
   */
  Panel panel(int index, String logarithmic) {
    List<Ink> frames = new ArrayList<>();
    for (Ink ink : inks) {
      if (ink.style.equals(new Style(0, false, false))
          && ink.points.size() >= 4
          && ink.points.stream().allMatch(p -> isCorner(p, bounds(ink.points)))
          && frames.stream().noneMatch(frame -> frame.points.equals(ink.points))) {
        frames.add(ink);
      }
    }
    return new Panel(frames.get(index), logarithmic.contains("x"), logarithmic.contains("y"));
  }

  /** A frame with what is drawn inside it. */
  final class Panel {
    private final Rectangle2D frame;

    /** The page's length for one point of the figure, in which a frame's line is 0.7 wide. */
    private final double unit;

    private final DoubleUnaryOperator x;
    private final DoubleUnaryOperator y;

    private Panel(Ink frame, boolean logX, boolean logY) {
      this.frame = bounds(frame.points);
      this.unit = frame.width / 0.7;
      this.x = axis(horizontalLabels(), logX, this.frame.getMinX(), this.frame.getWidth());
      this.y = axis(verticalLabels(), logY, this.frame.getMinY(), this.frame.getHeight());
    }

    List<Mark> marks(String legend) {
      return marks(legend(legend)::equals);
    }

    /** The least and the greatest value of the horizontal axis, and then of the upright one. */
    double[] ends() {
      return new double[] {
        x.applyAsDouble(frame.getMinX()),
        x.applyAsDouble(frame.getMaxX()),
        y.applyAsDouble(frame.getMinY()),
        y.applyAsDouble(frame.getMaxY())
      };
    }

    /** The only mark that has the style of a legend's entry. */
    Mark mark(String legend) {
      assertThat(marks(legend)).as(legend).hasSize(1);
      return marks(legend).get(0);
    }

    List<Mark> marks(Predicate<Style> style) {
      return inks.stream()
          .filter(ink -> style.test(ink.style) && same(ink.clip, frame))
          .map(
              ink ->
                  new Mark(
                      ink.style,
                      ink.points.stream().mapToDouble(Point2D::getX).map(x).toArray(),
                      ink.points.stream().mapToDouble(Point2D::getY).map(y).toArray()))
          .toList();
    }

    /** The values by their positions, from the lowest panel of this one's column. */
    private TreeMap<Double, Double> horizontalLabels() {
      TreeMap<Double, Double> labels = new TreeMap<>();
      for (Point2D tick : ticks(p -> p.getY() < frame.getMinY() + unit, true)) {
        List<Glyph> row =
            within(
                frame.getMinX() - 20 * unit, frame.getMaxX() + 20 * unit, tick.getY() - 12 * unit);
        List<Glyph> title = within(frame.getMinX(), frame.getMaxX(), tick.getY() - 29 * unit);
        for (List<Glyph> word : words(row)) {
          Glyph last = word.get(word.size() - 1);
          if (Math.abs((word.get(0).x + last.x + last.advance) / 2 - tick.getX()) < unit) {
            labels.put(tick.getX(), number(word) * factor(title));
          }
        }
      }
      return labels;
    }

    private TreeMap<Double, Double> verticalLabels() {
      List<Glyph> title =
          glyphs.stream()
              .filter(g -> g.upwards && g.y > frame.getMinY() && g.y < frame.getMaxY())
              .filter(g -> g.x < frame.getMinX() && g.x > frame.getMinX() - 80 * unit)
              .toList();
      TreeMap<Double, Double> labels = new TreeMap<>();
      for (Point2D tick : ticks(p -> Math.abs(p.getX() - frame.getMinX()) < unit, false)) {
        for (List<Glyph> word :
            words(within(tick.getX() - 60 * unit, tick.getX(), tick.getY() - 2 * unit))) {
          Glyph last = word.get(word.size() - 1);
          if (Math.abs(last.x + last.advance + 4 * unit - tick.getX()) < unit) {
            labels.put(tick.getY(), number(word) * factor(title));
          }
        }
      }
      return labels;
    }

    /** The feet of the long ticks. Those of x may be on a lower panel, as in a corner plot. */
    private List<Point2D> ticks(Predicate<Point2D> where, boolean ofX) {
      List<Point2D> feet =
          inks.stream()
              .filter(ink -> ink.points.size() == 2 && !same(ink.clip, frame))
              .filter(
                  ink -> {
                    Point2D from = ink.points.get(0);
                    Point2D to = ink.points.get(1);
                    double length = ofX ? to.getY() - from.getY() : to.getX() - from.getX();
                    return Math.abs(length - 4 * unit) < 0.01;
                  })
              .map(ink -> ink.points.get(0))
              .filter(where)
              .filter(
                  p ->
                      ofX
                          ? p.getX() > frame.getMinX() - 0.01 && p.getX() < frame.getMaxX() + 0.01
                          : p.getY() > frame.getMinY() - 0.01 && p.getY() < frame.getMaxY() + 0.01)
              .toList();
      // The nearest row that has labels.
      double row =
          feet.stream()
              .mapToDouble(Point2D::getY)
              .filter(
                  at -> words(within(frame.getMinX(), frame.getMaxX(), at - 12 * unit)).size() > 1)
              .max()
              .orElse(0);
      return feet.stream().filter(p -> !ofX || Math.abs(p.getY() - row) < 0.01).toList();
    }

    /** The level glyphs of a line of text, with its superscripts. */
    private List<Glyph> within(double left, double right, double baseline) {
      return glyphs.stream()
          .filter(g -> !g.upwards && g.x > left && g.x < right)
          .filter(g -> Math.abs(g.y - baseline) < 4.5 * unit)
          .sorted(Comparator.comparingDouble(Glyph::x))
          .toList();
    }

    private List<List<Glyph>> words(List<Glyph> line) {
      List<List<Glyph>> words = new ArrayList<>();
      double end = Double.NEGATIVE_INFINITY;
      for (Glyph glyph : line) {
        if (glyph.x > end + 3 * unit) {
          words.add(new ArrayList<>());
        }
        words.get(words.size() - 1).add(glyph);
        end = glyph.x + glyph.advance;
      }
      return words;
    }
  }

  /**
   * The value at a position, from the first and last labels; the others must agree. With no labels
   * it is the fraction of the frame.
   */
  private static DoubleUnaryOperator axis(
      TreeMap<Double, Double> labels, boolean logarithmic, double start, double length) {
    if (labels.isEmpty()) {
      return position -> (position - start) / length;
    }
    assertThat(labels).as("labelled ticks").hasSizeGreaterThan(1);
    DoubleUnaryOperator scale = value -> logarithmic ? Math.log(value) : value;
    double first = scale.applyAsDouble(labels.firstEntry().getValue());
    double span = scale.applyAsDouble(labels.lastEntry().getValue()) - first;
    DoubleUnaryOperator line =
        at -> first + span * (at - labels.firstKey()) / (labels.lastKey() - labels.firstKey());
    labels.forEach(
        (position, value) ->
            assertThat(line.applyAsDouble(position))
                .as("the tick of %s among %s", value, labels)
                .isCloseTo(scale.applyAsDouble(value), Offset.offset(1e-4 * span)));
    return logarithmic ? line.andThen(Math::exp) : line;
  }

  private static double number(List<Glyph> label) {
    Matcher power = POWER.matcher(spelt(label));
    return Double.parseDouble(
        power.matches()
            ? (power.group(1) == null ? "1" : power.group(1)) + "e" + power.group(2)
            : spelt(label));
  }

  /** The power of ten by which an axis's label says that its values are divided. */
  private static double factor(List<Glyph> title) {
    Matcher factor = FACTOR.matcher(spelt(title));
    return factor.find() ? Double.parseDouble("1e" + factor.group(1)) : 1;
  }

  /** Text without its spaces, and with ^ where it turns smaller. */
  private static String spelt(List<Glyph> text) {
    StringBuilder spelt = new StringBuilder();
    for (int i = 0; i < text.size(); i++) {
      spelt.append(i > 0 && text.get(i).size < 0.9 * text.get(i - 1).size ? "^" : "");
      spelt.append(text.get(i).text);
    }
    return spelt.toString().replace(" ", "").replace('−', '-');
  }

  private static Rectangle2D bounds(List<Point2D> points) {
    Rectangle2D bounds = new Rectangle2D.Double(points.get(0).getX(), points.get(0).getY(), 0, 0);
    points.forEach(bounds::add);
    return bounds;
  }

  private static boolean isCorner(Point2D point, Rectangle2D box) {
    return Math.abs(Math.abs(point.getX() - box.getCenterX()) - box.getWidth() / 2) < 0.01
        && Math.abs(Math.abs(point.getY() - box.getCenterY()) - box.getHeight() / 2) < 0.01;
  }

  private static boolean same(Rectangle2D a, Rectangle2D b) {
    return Point2D.distance(a.getMinX(), a.getMinY(), b.getMinX(), b.getMinY()) < 0.01
        && Point2D.distance(a.getMaxX(), a.getMaxY(), b.getMaxX(), b.getMaxY()) < 0.01;
  }

  /** Collects the page's paths and glyphs. A path of curves is a dot, and is kept as its centre. */
  private final class Reader extends PDFGraphicsStreamEngine {
    private final List<List<Point2D>> pieces = new ArrayList<>();
    private boolean curved;

    Reader(PDPage page) {
      super(page);
    }

    private void paint(boolean filled) throws IOException {
      PDGraphicsState state = getGraphicsState();
      Style style =
          new Style(
              (filled ? state.getNonStrokingColor() : state.getStrokingColor()).toRGB(),
              filled,
              !filled && state.getLineDashPattern().getDashArray().length > 0);
      List<Path2D> clips = state.getCurrentClippingPaths();
      for (List<Point2D> piece : pieces) {
        Rectangle2D box = bounds(piece);
        inks.add(
            new Ink(
                style,
                transformWidth(state.getLineWidth()),
                curved ? List.of(new Point2D.Double(box.getCenterX(), box.getCenterY())) : piece,
                clips.get(clips.size() - 1).getBounds2D(),
                new ArrayList<>()));
      }
      endPath();
    }

    @Override
    protected void showGlyph(Matrix matrix, PDFont font, int code, Vector displacement) {
      double size = Math.hypot(matrix.getScaleX(), matrix.getShearY());
      Glyph glyph =
          new Glyph(
              font.toUnicode(code),
              matrix.getTranslateX(),
              matrix.getTranslateY(),
              displacement.getX() * size,
              size,
              Math.abs(matrix.getShearY()) > size / 2);
      glyphs.add(glyph);
      inks.get(inks.size() - 1).text.add(glyph);
    }

    @Override
    public void appendRectangle(Point2D a, Point2D b, Point2D c, Point2D d) {
      pieces.add(new ArrayList<>(List.of(a, b, c, d)));
    }

    @Override
    public void clip(int windingRule) {
      getGraphicsState().intersectClippingPath(new GeneralPath(bounds(pieces.get(0))));
    }

    @Override
    public void moveTo(float x, float y) {
      pieces.add(new ArrayList<>());
      lineTo(x, y);
    }

    @Override
    public void lineTo(float x, float y) {
      pieces.get(pieces.size() - 1).add(new Point2D.Double(x, y));
    }

    @Override
    public void curveTo(float x1, float y1, float x2, float y2, float x, float y) {
      curved = true;
      lineTo(x, y);
    }

    @Override
    public Point2D getCurrentPoint() {
      return new Point2D.Double();
    }

    @Override
    public void endPath() {
      pieces.clear();
      curved = false;
    }

    @Override
    public void strokePath() throws IOException {
      paint(false);
    }

    @Override
    public void fillPath(int windingRule) throws IOException {
      paint(true);
    }

    @Override
    public void fillAndStrokePath(int windingRule) throws IOException {
      paint(true);
    }

    @Override
    public void closePath() {}

    @Override
    public void drawImage(PDImage image) {}

    @Override
    public void shadingFill(COSName name) {}
  }
}
