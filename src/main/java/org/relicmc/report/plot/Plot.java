package org.relicmc.report.plot;

import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.relicmc.io.folder.OutputFolder;

/**
 * A figure to be made, with the name of its files.
 *
 * @param vector whether it is also written as a PDF
 * @param printedWidth in points, if one is asked for
 */
public record Plot(
    String stem,
    String caption,
    boolean vector,
    Supplier<Figure> figure,
    OptionalDouble printedWidth) {
  /** A journal's column and its page, in points. */
  public static final double COLUMN = 8.6 * 72 / 2.54;

  public static final double PAGE = 17.8 * 72 / 2.54;

  /** Printed at this scale, the labels of ticks have 7 points. */
  private static final double PRINTED = 0.8;

  private static final double LEAST_PRINTED_PIXELS = 1200;

  private static final double PIXELS_PER_POINT = 2.2;
  private static final double MOST_PIXELS = 3000;

  public Plot(String stem, String caption, boolean vector, Supplier<Figure> figure) {
    this(stem, caption, vector, figure, OptionalDouble.empty());
  }

  /** This plot laid out for a printed width, in points. */
  public Plot printed(double width) {
    return new Plot(
        stem, caption, vector, () -> figure.get().at(width / PRINTED), OptionalDouble.of(width));
  }

  /** Draws the figure, and stages its pictures and its numbers. */
  public Picture write(OutputFolder folder) {
    Figure natural = figure.get();
    boolean tooWide = vector && printedWidth.isEmpty() && natural.width() > PAGE / PRINTED;
    Figure drawn = tooWide ? natural.at(PAGE / PRINTED) : natural;
    DrawnNumbers numbers = new DrawnNumbers();
    byte[] png = Rendering.png(drawn, pixelsPerPoint(drawn), numbers);
    folder.write(stem + DrawnNumbers.ENDING, numbers::writeTo);
    drawn.table().ifPresent(table -> folder.writeTable(stem + ".csv", table));
    folder.write(stem + ".png", out -> out.write(png));
    if (vector) {
      folder.write(stem + ".pdf", out -> Rendering.writePdf(drawn, scale(drawn), out));
    }
    return new Picture(caption, png, (int) (1.4 * drawn.width()), Ticks.SIZE * scale(drawn));
  }

  /** The points of the PDF for one of the figure. */
  private double scale(Figure drawn) {
    return printedWidth.orElse(Math.min(PAGE, drawn.width())) / drawn.width();
  }

  private double pixelsPerPoint(Figure figure) {
    double printed = printedWidth.isPresent() ? LEAST_PRINTED_PIXELS / figure.width() : 0;
    double most = MOST_PIXELS / Math.max(figure.width(), figure.height());
    return Math.min(Math.max(PIXELS_PER_POINT, printed), most);
  }
}
